using System;
using System.Collections.Generic;
using System.Linq;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>A job of an <see cref="InstanceBuilder"/>. Each setter returns it, so calls can be chained.</summary>
    public sealed class JobBuilder
    {
        internal JobBuilder(InstanceBuilder owner, int index)
        {
            Owner = owner;
            Index = index;
        }

        /// <summary>Its place among the jobs, in the order of adding, from 0.</summary>
        public int Index { get; }

        internal InstanceBuilder Owner { get; }

        /// <summary>Sets the time before which it cannot start.</summary>
        public JobBuilder SetRelease(long release) =>
            Edit((own, error) => Native.shopfront_builder_set_release(own, Index, release, error));

        /// <summary>Sets the time before which it cannot start.</summary>
        public JobBuilder SetRelease(DateTime release) => SetRelease(Owner.Ticks(release));

        /// <summary>Sets the time by which it should be complete.</summary>
        public JobBuilder SetDue(long due) =>
            Edit((own, error) => Native.shopfront_builder_set_due(own, Index, due, error));

        /// <summary>Sets the time by which it should be complete.</summary>
        public JobBuilder SetDue(DateTime due) => SetDue(Owner.Ticks(due));

        /// <summary>Sets its latest end. A schedule that misses it is valid, but has an overrun.</summary>
        public JobBuilder SetDeadline(long deadline) =>
            Edit((own, error) => Native.shopfront_builder_set_deadline(own, Index, deadline, error));

        /// <summary>Sets its latest end. A schedule that misses it is valid, but has an overrun.</summary>
        public JobBuilder SetDeadline(DateTime deadline) => SetDeadline(Owner.Ticks(deadline));

        /// <summary>Sets its weight in the weighted objectives.</summary>
        public JobBuilder SetWeight(long weight) =>
            Edit((own, error) => Native.shopfront_builder_set_weight(own, Index, weight, error));

        /// <summary>Says whose job it is, for <see cref="Objective.ForAgent"/>.</summary>
        public JobBuilder SetAgent(string agent) =>
            Edit((own, error) =>
                Native.shopfront_builder_set_agent(own, Index, Call.Utf8(agent, nameof(agent)), error));

        /// <summary>Sets the setup family of its operations, except those that have their own.</summary>
        public JobBuilder SetFamily(string family) =>
            Edit((own, error) =>
                Native.shopfront_builder_set_job_family(own, Index, Call.Utf8(family, nameof(family)), error));

        /// <summary>Adds its next step, which only one machine can do.</summary>
        public OperationBuilder AddOperation(MachineBuilder machine, long duration) =>
            AddOperation(new[] { Owner.IndexOf(machine) }, new[] { duration });

        /// <summary>Adds its next step, which only one machine can do.</summary>
        public OperationBuilder AddOperation(MachineBuilder machine, TimeSpan duration) =>
            AddOperation(machine, Owner.Ticks(duration));

        /// <summary>Adds its next step, with the duration on each machine that can do it.</summary>
        public OperationBuilder AddOperation(IEnumerable<KeyValuePair<MachineBuilder, long>> durations) =>
            AddOperation(durations, ticks => ticks);

        /// <summary>Adds its next step, with the duration on each machine that can do it.</summary>
        public OperationBuilder AddOperation(IEnumerable<KeyValuePair<MachineBuilder, TimeSpan>> durations) =>
            AddOperation(durations, length => Owner.Ticks(length));

        private OperationBuilder AddOperation<T>(
            IEnumerable<KeyValuePair<MachineBuilder, T>> durations, Func<T, long> ticks)
        {
            var choices = Call.NotNull(durations, nameof(durations)).ToArray();
            int[] machines = Array.ConvertAll(choices, choice => Owner.IndexOf(choice.Key));
            return AddOperation(machines, Array.ConvertAll(choices, choice => ticks(choice.Value)));
        }

        private OperationBuilder AddOperation(int[] machines, long[] durations)
        {
            int added = 0, count = machines.Length;
            Edit((own, error) =>
                Native.shopfront_builder_add_operation(own, Index, machines, durations, count, out added, error));
            return new OperationBuilder(Owner, added);
        }

        private JobBuilder Edit(Func<BuilderHandle, IntPtr, Status> call)
        {
            Owner.Edit(call);
            return this;
        }
    }
}
