using System;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>
    /// A machine of an <see cref="InstanceBuilder"/>. Each setter returns it, so calls can be chained.
    /// </summary>
    public sealed class MachineBuilder
    {
        internal MachineBuilder(InstanceBuilder owner, int index)
        {
            Owner = owner;
            Index = index;
        }

        /// <summary>Its place among the machines, in the order of adding, from 0.</summary>
        public int Index { get; }

        internal InstanceBuilder Owner { get; }

        /// <summary>Opens it only in these shifts, which repeat every week.</summary>
        public MachineBuilder SetShifts(params Shift[] shifts)
        {
            PlantClock clock = PlantClock.Required(Owner.Clock);
            return SetShifts(Shift.Period(clock), Shift.Spans(shifts, clock));
        }

        /// <summary>Opens it only in the spans of each period, counted from tick 0.</summary>
        /// <remarks>
        /// Spans may overlap and come in any order. Each starts in the period, and may run past its end.
        /// </remarks>
        public MachineBuilder SetShifts(long period, params Interval[] open)
        {
            int count = Call.NotNull(open, nameof(open)).Length;
            return Edit((own, error) => Native.shopfront_builder_set_shifts(own, Index, period, open, count, error));
        }

        /// <summary>Closes it for a span. Spans may overlap and come in any order.</summary>
        public MachineBuilder AddDowntime(long start, long end) =>
            Edit((own, error) => Native.shopfront_builder_add_downtime(own, Index, start, end, error));

        /// <summary>Closes it for a span. Spans may overlap and come in any order.</summary>
        public MachineBuilder AddDowntime(DateTime start, DateTime end) =>
            AddDowntime(Owner.Ticks(start), Owner.Ticks(end));

        /// <summary>Sets the open time that a change between two families takes. One not set takes none.</summary>
        public MachineBuilder SetSetup(string from, string to, long duration)
        {
            byte[] before = Call.Utf8(from, nameof(from)), after = Call.Utf8(to, nameof(to));
            return Edit((own, error) => Native.shopfront_builder_set_setup(own, Index, before, after, duration, error));
        }

        /// <summary>Sets the open time that a change between two families takes. One not set takes none.</summary>
        public MachineBuilder SetSetup(string from, string to, TimeSpan duration) =>
            SetSetup(from, to, Owner.Ticks(duration));

        /// <summary>Sets the time before which it does no free work and no setup.</summary>
        public MachineBuilder SetReady(long ready) =>
            Edit((own, error) => Native.shopfront_builder_set_ready(own, Index, ready, error));

        /// <summary>Sets the time before which it does no free work and no setup.</summary>
        public MachineBuilder SetReady(DateTime ready) => SetReady(Owner.Ticks(ready));

        /// <summary>Sets the family that it is set up for when its free work begins.</summary>
        public MachineBuilder SetInitialFamily(string family) =>
            Edit((own, error) =>
                Native.shopfront_builder_set_initial_family(own, Index, Call.Utf8(family, nameof(family)), error));

        /// <summary>Opens it for a span beyond its shifts. Downtime wins over both.</summary>
        public MachineBuilder AddOvertime(long start, long end) =>
            Edit((own, error) => Native.shopfront_builder_add_overtime(own, Index, start, end, error));

        /// <summary>Opens it for a span beyond its shifts. Downtime wins over both.</summary>
        public MachineBuilder AddOvertime(DateTime start, DateTime end) =>
            AddOvertime(Owner.Ticks(start), Owner.Ticks(end));

        /// <summary>Sets what a tick of its work or setup costs. It is 1 by default.</summary>
        public MachineBuilder SetRate(long rate) =>
            Edit((own, error) => Native.shopfront_builder_set_rate(own, Index, rate, error));

        /// <summary>Makes every operation on it hold one of these resources.</summary>
        public MachineBuilder AddNeed(params ResourceBuilder[] from) => AddNeed(1, from);

        /// <summary>Makes every operation on it hold an amount of one of these resources.</summary>
        public MachineBuilder AddNeed(long amount, params ResourceBuilder[] from)
        {
            int[] indexes = Owner.IndexesOf(from, nameof(from));
            return Edit((own, error) =>
                Native.shopfront_builder_add_machine_need(own, Index, indexes, indexes.Length, amount, error));
        }

        /// <summary>Makes every setup on it hold one of these resources.</summary>
        public MachineBuilder AddSetupNeed(params ResourceBuilder[] from) => AddSetupNeed(1, from);

        /// <summary>Makes every setup on it hold an amount of one of these resources.</summary>
        public MachineBuilder AddSetupNeed(long amount, params ResourceBuilder[] from)
        {
            int[] indexes = Owner.IndexesOf(from, nameof(from));
            return Edit((own, error) =>
                Native.shopfront_builder_add_setup_need(own, Index, indexes, indexes.Length, amount, error));
        }

        /// <summary>Says whether it does any number of operations at once, as a subcontractor does.</summary>
        public MachineBuilder SetUnlimited(bool unlimited) =>
            Edit((own, error) => Native.shopfront_builder_set_unlimited(own, Index, unlimited ? 1 : 0, error));

        /// <summary>Makes it work in loads of one family, whose sizes add up to at most this.</summary>
        public MachineBuilder SetBatch(long batch) =>
            Edit((own, error) => Native.shopfront_builder_set_batch(own, Index, batch, error));

        /// <summary>Says that a family is not to follow another directly. Each time adds 1 to the overrun.</summary>
        public MachineBuilder AddForbidden(string from, string to) =>
            Edit((own, error) =>
                Native.shopfront_builder_add_forbidden(
                    own, Index, Call.Utf8(from, nameof(from)), Call.Utf8(to, nameof(to)), error));

        private MachineBuilder Edit(Func<BuilderHandle, IntPtr, Status> call)
        {
            Owner.Edit(call);
            return this;
        }
    }
}
