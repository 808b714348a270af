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

        private OperationBuilder Edit(Func<BuilderHandle, IntPtr, Status> call)
        {
            Owner.Edit(call);
            return this;
        }
    }
}
