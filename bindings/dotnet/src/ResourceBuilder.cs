using System;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>
    /// An operator, a crew or a tool of an <see cref="InstanceBuilder"/>. Each setter returns it, so calls can be
    /// chained.
    /// </summary>
    public sealed class ResourceBuilder
    {
        internal ResourceBuilder(InstanceBuilder owner, int index)
        {
            Owner = owner;
            Index = index;
        }

        /// <summary>Its place among the resources, in the order of adding, from 0.</summary>
        public int Index { get; }

        internal InstanceBuilder Owner { get; }

        /// <summary>Sets how much of it can be held at once.</summary>
        public ResourceBuilder SetCapacity(long capacity) =>
            Edit((own, error) => Native.shopfront_builder_set_capacity(own, Index, capacity, error));

        /// <summary>Opens it only in these shifts, which repeat every week.</summary>
        public ResourceBuilder SetShifts(params Shift[] shifts)
        {
            PlantClock clock = PlantClock.Required(Owner.Clock);
            return SetShifts(Shift.Period(clock), Shift.Spans(shifts, clock));
        }

        /// <summary>Opens it only in the spans of each period, counted from tick 0.</summary>
        public ResourceBuilder SetShifts(long period, params Interval[] open)
        {
            int count = Call.NotNull(open, nameof(open)).Length;
            return Edit((own, error) =>
                Native.shopfront_builder_set_resource_shifts(own, Index, period, open, count, error));
        }

        /// <summary>Opens it for a span beyond its shifts. Downtime wins over both.</summary>
        public ResourceBuilder AddOvertime(long start, long end) =>
            Edit((own, error) => Native.shopfront_builder_add_resource_overtime(own, Index, start, end, error));

        /// <summary>Opens it for a span beyond its shifts. Downtime wins over both.</summary>
        public ResourceBuilder AddOvertime(DateTime start, DateTime end) =>
            AddOvertime(Owner.Ticks(start), Owner.Ticks(end));

        /// <summary>Closes it for a span, such as a holiday.</summary>
        public ResourceBuilder AddDowntime(long start, long end) =>
            Edit((own, error) => Native.shopfront_builder_add_resource_downtime(own, Index, start, end, error));

        /// <summary>Closes it for a span, such as a holiday.</summary>
        public ResourceBuilder AddDowntime(DateTime start, DateTime end) =>
            AddDowntime(Owner.Ticks(start), Owner.Ticks(end));

        private ResourceBuilder Edit(Func<BuilderHandle, IntPtr, Status> call)
        {
            Owner.Edit(call);
            return this;
        }
    }
}
