using System.Collections.Generic;
using System.Collections.ObjectModel;
using System.Linq;
using System.Runtime.InteropServices;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>One step of a <see cref="Shopfront.Job"/>.</summary>
    public sealed class Operation
    {
        /// <summary>All jobs of the instance. Those after its own are filled in later.</summary>
        private readonly Job[] jobs;
        private readonly int[] after;

        internal Operation(InstanceHandle instance, int index, Job job, Instance owner, Job[] jobs)
        {
            IReadOnlyList<Machine> machines = owner.Machines;
            IReadOnlyList<Resource> resources = owner.Resources;
            var info = new OperationInfo { StructSize = Marshal.SizeOf<OperationInfo>() };
            Native.shopfront_instance_operation(instance, index, ref info).Check();
            Index = index;
            Job = job;
            Step = info.Step;
            Name = Call.OptionalText(text =>
                Native.shopfront_instance_operation_name(instance, index, text.Bytes, text.Capacity, out text.Size));
            Family = Call.OptionalText(text =>
                Native.shopfront_instance_operation_family(instance, index, text.Bytes, text.Capacity, out text.Size));
            NativeChoice[] choices = Call.Array<NativeChoice>(info.ChoiceCount, items =>
                Native.shopfront_instance_operation_choices(instance, index, items, items.Length, out _));
            Durations = new ReadOnlyDictionary<Machine, long>(
                choices.ToDictionary(choice => machines[choice.Machine], choice => choice.Duration));
            Lag = info.Lag;
            IsPausable = info.Pausable != 0;
            if (info.IsFixed != 0)
            {
                FixedMachine = machines[info.FixedMachine];
                FixedStart = info.FixedStart;
                FixedEnd = info.HasFixedEnd != 0 ? info.FixedEnd : (long?)null;
            }

            var terms = new OperationTerms { StructSize = Marshal.SizeOf<OperationTerms>() };
            Native.shopfront_instance_operation_terms(instance, index, ref terms).Check();
            Release = terms.HasRelease != 0 ? terms.Release : (long?)null;
            Deadline = terms.HasDeadline != 0 ? terms.Deadline : (long?)null;
            Needs = Need.ReadAll(terms.NeedCount, resources, (int need, int[] into, out int n, out long amount) =>
                Native.shopfront_instance_operation_need(instance, index, need, out amount, into, into.Length, out n));
            FixedResources = Call.Picked(terms.FixedResourceCount, resources, held =>
                Native.shopfront_instance_fixed_resources(instance, index, held, held.Length, out _));
            this.jobs = jobs;
            after = terms.AfterCount == 0 ? null : Call.Array<int>(terms.AfterCount, parts =>
                Native.shopfront_instance_operation_after(instance, index, parts, parts.Length, out _));

            var process = new NativeOperationProcess { StructSize = Marshal.SizeOf<NativeOperationProcess>() };
            Native.shopfront_instance_operation_process(instance, index, ref process).Check();
            Lots = process.Lots;
            MaxWait = process.HasMaxWait != 0 ? process.MaxWait : (long?)null;
            Size = process.Size;
            ExternalId = Call.OptionalText(text =>
                Native.shopfront_instance_external_id(instance, index, text.Bytes, text.Capacity, out text.Size));
            Planned = OldPlace.Read(instance, index, owner);
        }

        /// <summary>Its place in <see cref="Instance.Operations"/>.</summary>
        public int Index { get; }

        /// <summary>The job that it belongs to.</summary>
        public Job Job { get; }

        /// <summary>Its place in the job, from 0.</summary>
        public int Step { get; }

        /// <summary>Its name, or null.</summary>
        public string Name { get; }

        /// <summary>Its setup family: its own, or else its job's, or else null.</summary>
        public string Family { get; }

        /// <summary>The machines that can do it, each with the duration there.</summary>
        public IReadOnlyDictionary<Machine, long> Durations { get; }

        /// <summary>The least time between its end and the start of the job's next operation.</summary>
        public long Lag { get; }

        /// <summary>Whether it may pause while its machine is closed.</summary>
        public bool IsPausable { get; }

        /// <summary>Whether it has begun, and so keeps its place.</summary>
        public bool IsFixed => FixedMachine != null;

        /// <summary>The machine that it has begun on, or null.</summary>
        public Machine FixedMachine { get; }

        /// <summary>When it began, if it has.</summary>
        public long? FixedStart { get; }

        /// <summary>When it ended or will end, if it has begun and that was given.</summary>
        public long? FixedEnd { get; }

        /// <summary>What it holds as fixed work: a resource for each need, or none.</summary>
        public IReadOnlyList<Resource> FixedResources { get; }

        /// <summary>Its own earliest start, if it has one.</summary>
        public long? Release { get; }

        /// <summary>Its own latest end, if it has one.</summary>
        public long? Deadline { get; }

        /// <summary>The jobs that must be complete before it starts.</summary>
        public IReadOnlyList<Job> After => Call.List(after?.Length ?? 0, place => jobs[after[place]]);

        /// <summary>What it needs besides what its machine does.</summary>
        public IReadOnlyList<Need> Needs { get; }

        /// <summary>In how many equal lots it hands its pieces on.</summary>
        public long Lots { get; }

        /// <summary>How long after its end and its lag the next step is to start at the latest, or null.</summary>
        public long? MaxWait { get; }

        /// <summary>The room that it takes in a load.</summary>
        public long Size { get; }

        /// <summary>The text by which other systems know it, such as an ERP's operation number, or null.</summary>
        public string ExternalId { get; }

        /// <summary>Where it stood in the plan that was handed out, or null. Fixed work has no such place.</summary>
        public OldPlace Planned { get; }

        /// <summary>Its job and its step as files count them, from 1.</summary>
        public override string ToString() => $"{Job.Name}, step {Step + 1}";
    }
}
