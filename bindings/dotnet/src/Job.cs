using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>A job of an <see cref="Instance"/>. It is a copy, and stays valid when that is disposed.</summary>
    public sealed class Job
    {
        internal Job(InstanceHandle instance, int index, Instance owner, Job[] jobs)
        {
            var info = new JobInfo { StructSize = Marshal.SizeOf<JobInfo>() };
            Native.shopfront_instance_job(instance, index, ref info).Check();
            Index = index;
            Clock = owner.Clock;
            Name = Call.Text(text =>
                Native.shopfront_instance_job_name(instance, index, text.Bytes, text.Capacity, out text.Size));
            Agent = Call.OptionalText(text =>
                Native.shopfront_instance_job_agent(instance, index, text.Bytes, text.Capacity, out text.Size));
            Family = Call.OptionalText(text =>
                Native.shopfront_instance_job_family(instance, index, text.Bytes, text.Capacity, out text.Size));
            Release = info.Release;
            Due = info.HasDue != 0 ? info.Due : (long?)null;
            Weight = info.Weight;
            var terms = new JobTerms { StructSize = Marshal.SizeOf<JobTerms>() };
            Native.shopfront_instance_job_terms(instance, index, ref terms).Check();
            Deadline = terms.HasDeadline != 0 ? terms.Deadline : (long?)null;
            int[] route = Call.Array<int>(info.OperationCount, steps =>
                Native.shopfront_instance_job_operations(instance, index, steps, steps.Length, out _));
            Operations = Array.AsReadOnly(
                Array.ConvertAll(route, step => new Operation(instance, step, this, owner, jobs)));
        }

        /// <summary>Its place in <see cref="Instance.Jobs"/>.</summary>
        public int Index { get; }

        /// <summary>Its name, which no other job has.</summary>
        public string Name { get; }

        /// <summary>Whose job it is, or null.</summary>
        public string Agent { get; }

        /// <summary>The setup family of its operations, except those that have their own; or null.</summary>
        public string Family { get; }

        /// <summary>The time before which it cannot start.</summary>
        public long Release { get; }

        /// <summary>The time by which it should be complete, if it has one.</summary>
        public long? Due { get; }

        /// <summary>The latest end of its last operation, if it has one.</summary>
        public long? Deadline { get; }

        /// <summary>Its weight in the weighted objectives.</summary>
        public long Weight { get; }

        /// <summary>Its operations, in the order they are done.</summary>
        public IReadOnlyList<Operation> Operations { get; }

        internal PlantClock Clock { get; }

        /// <summary>Its name.</summary>
        public override string ToString() => Name;
    }
}
