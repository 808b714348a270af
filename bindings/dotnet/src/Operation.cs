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
        internal Operation(InstanceHandle instance, int index, Job job, IReadOnlyList<Machine> machines)
        {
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

        /// <summary>Its job and its step as files count them, from 1.</summary>
        public override string ToString() => $"{Job.Name}, step {Step + 1}";
    }
}
