using System;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>
    /// An operation of an <see cref="InstanceBuilder"/>. Each setter returns it, so calls can be chained.
    /// </summary>
    public sealed class OperationBuilder
    {
        internal OperationBuilder(InstanceBuilder owner, int index)
        {
            Owner = owner;
            Index = index;
        }

        /// <summary>Its place among the operations of all jobs, in the order of adding, from 0.</summary>
        public int Index { get; }

        internal InstanceBuilder Owner { get; }

        /// <summary>Names it, for people to read. Names may repeat.</summary>
        public OperationBuilder SetName(string name) =>
            Edit((own, error) =>
                Native.shopfront_builder_set_operation_name(own, Index, Call.Utf8(name, nameof(name)), error));

        /// <summary>Gives it a setup family other than its job's.</summary>
        public OperationBuilder SetFamily(string family) =>
            Edit((own, error) =>
                Native.shopfront_builder_set_operation_family(own, Index, Call.Utf8(family, nameof(family)), error));

        /// <summary>Sets the least time between its end and the start of the job's next operation.</summary>
        public OperationBuilder SetLag(long lag) =>
            Edit((own, error) => Native.shopfront_builder_set_lag(own, Index, lag, error));

        /// <summary>Sets the least time between its end and the start of the job's next operation.</summary>
        public OperationBuilder SetLag(TimeSpan lag) => SetLag(Owner.Ticks(lag));

        /// <summary>Says whether it may pause while its machine is closed. By default it may.</summary>
        public OperationBuilder SetPausable(bool pausable) =>
            Edit((own, error) => Native.shopfront_builder_set_pausable(own, Index, pausable ? 1 : 0, error));

        /// <summary>Marks it as begun by now. Without an end it works off its duration.</summary>
        public OperationBuilder SetFixed(MachineBuilder machine, long start, long? end = null)
        {
            int on = Owner.IndexOf(machine);
            long[] given = end.HasValue ? new[] { end.Value } : null;
            return Edit((own, error) => Native.shopfront_builder_set_fixed(own, Index, on, start, given, error));
        }

        /// <summary>Marks it as begun by now. Without an end it works off its duration.</summary>
        public OperationBuilder SetFixed(MachineBuilder machine, DateTime start, DateTime? end = null) =>
            SetFixed(machine, Owner.Ticks(start), end.HasValue ? Owner.Ticks(end.Value) : (long?)null);

        /// <summary>Says what it holds as fixed work: a resource for each of its needs, or none.</summary>
        public OperationBuilder SetFixedResources(params ResourceBuilder[] resources)
        {
            int[] held = Owner.IndexesOf(resources, nameof(resources));
            return Edit((own, error) =>
                Native.shopfront_builder_set_fixed_resources(own, Index, held, held.Length, error));
        }

        /// <summary>Sets its own earliest start, such as the day on which its material arrives.</summary>
        public OperationBuilder SetRelease(long release) =>
            Edit((own, error) => Native.shopfront_builder_set_operation_release(own, Index, release, error));

        /// <summary>Sets its own earliest start, such as the day on which its material arrives.</summary>
        public OperationBuilder SetRelease(DateTime release) => SetRelease(Owner.Ticks(release));

        /// <summary>Sets its own latest end. A schedule that misses it is valid, but has an overrun.</summary>
        public OperationBuilder SetDeadline(long deadline) =>
            Edit((own, error) => Native.shopfront_builder_set_operation_deadline(own, Index, deadline, error));

        /// <summary>Sets its own latest end. A schedule that misses it is valid, but has an overrun.</summary>
        public OperationBuilder SetDeadline(DateTime deadline) => SetDeadline(Owner.Ticks(deadline));

        /// <summary>Makes it wait until another job is complete and that job's last lag has passed.</summary>
        public OperationBuilder AddAfter(JobBuilder part)
        {
            Owner.RequireOwn(Call.NotNull(part, nameof(part)).Owner, "job", nameof(part));
            return Edit((own, error) => Native.shopfront_builder_add_after(own, Index, part.Index, error));
        }

        /// <summary>Makes it hold one of these resources.</summary>
        public OperationBuilder AddNeed(params ResourceBuilder[] from) => AddNeed(1, from);

        /// <summary>Makes it hold an amount of one of these resources.</summary>
        public OperationBuilder AddNeed(long amount, params ResourceBuilder[] from)
        {
            int[] indexes = Owner.IndexesOf(from, nameof(from));
            return Edit((own, error) =>
                Native.shopfront_builder_add_operation_need(own, Index, indexes, indexes.Length, amount, error));
        }

        /// <summary>Makes it hand its pieces on in equal lots, so that the next step can overlap it.</summary>
        public OperationBuilder SetLots(long lots) =>
            Edit((own, error) => Native.shopfront_builder_set_lots(own, Index, lots, error));

        /// <summary>Sets how long after its end and its lag the next step is to start. More is an overrun.</summary>
        public OperationBuilder SetMaxWait(long maxWait) =>
            Edit((own, error) => Native.shopfront_builder_set_max_wait(own, Index, maxWait, error));

        /// <summary>Sets how long after its end and its lag the next step is to start. More is an overrun.</summary>
        public OperationBuilder SetMaxWait(TimeSpan maxWait) => SetMaxWait(Owner.Ticks(maxWait));

        /// <summary>Sets the room that it takes in a load. It is 1 by default.</summary>
        public OperationBuilder SetSize(long size) =>
            Edit((own, error) => Native.shopfront_builder_set_size(own, Index, size, error));

        /// <summary>Gives it an id, unique in its job, by which a plan finds it again when the steps change.</summary>
        public OperationBuilder SetExternalId(string id) =>
            Edit((own, error) =>
                Native.shopfront_builder_set_external_id(own, Index, Call.Utf8(id, nameof(id)), error));

        /// <summary>Says where it stood in the plan that was handed out. That binds only if it is frozen.</summary>
        public OperationBuilder SetPlanned(MachineBuilder machine, long start, bool frozen = false)
        {
            int on = Owner.IndexOf(machine);
            return Edit((own, error) =>
                Native.shopfront_builder_set_planned(own, Index, on, start, frozen ? 1 : 0, error));
        }

        /// <summary>Says where it stood in the plan that was handed out. That binds only if it is frozen.</summary>
        public OperationBuilder SetPlanned(MachineBuilder machine, DateTime start, bool frozen = false) =>
            SetPlanned(machine, Owner.Ticks(start), frozen);

        /// <summary>Says what it held there: a resource for each of its needs, or none.</summary>
        public OperationBuilder SetPlannedResources(params ResourceBuilder[] resources)
        {
            int[] held = Owner.IndexesOf(resources, nameof(resources));
            return Edit((own, error) =>
                Native.shopfront_builder_set_planned_resources(own, Index, held, held.Length, error));
        }

        private OperationBuilder Edit(Func<BuilderHandle, IntPtr, Status> call)
        {
            Owner.Edit(call);
            return this;
        }
    }
}
