using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>A machine of an <see cref="Instance"/>. It is a copy, and stays valid when that is disposed.</summary>
    public sealed class Machine
    {
        internal Machine(InstanceHandle instance, int index, IReadOnlyList<Resource> resources)
        {
            MachineInfo info = Describe(instance, index);
            Index = index;
            Name = Call.Text(text =>
                Native.shopfront_instance_machine_name(instance, index, text.Bytes, text.Capacity, out text.Size));
            InitialFamily = Call.OptionalText(text =>
                Native.shopfront_instance_machine_family(instance, index, text.Bytes, text.Capacity, out text.Size));
            Ready = info.HasReady != 0 ? info.Ready : (long?)null;
            ShiftPeriod = info.HasShifts != 0 ? info.ShiftPeriod : (long?)null;
            Shifts = Array.AsReadOnly(Call.Array<Interval>(info.ShiftCount, spans =>
                Native.shopfront_instance_machine_shifts(instance, index, spans, spans.Length, out _)));
            Downtime = Array.AsReadOnly(Call.Array<Interval>(info.DowntimeCount, spans =>
                Native.shopfront_instance_machine_downtime(instance, index, spans, spans.Length, out _)));

            var terms = new MachineTerms { StructSize = Marshal.SizeOf<MachineTerms>() };
            Native.shopfront_instance_machine_terms(instance, index, ref terms).Check();
            Rate = terms.Rate;
            Overtime = Array.AsReadOnly(Call.Array<Interval>(terms.OvertimeCount, spans =>
                Native.shopfront_instance_machine_overtime(instance, index, spans, spans.Length, out _)));
            Needs = Need.ReadAll(terms.NeedCount, resources, (int need, int[] into, out int n, out long amount) =>
                Native.shopfront_instance_machine_need(instance, index, need, out amount, into, into.Length, out n));
            SetupNeeds = Need.ReadAll(
                terms.SetupNeedCount, resources, (int need, int[] into, out int n, out long amount) =>
                    Native.shopfront_instance_setup_need(instance, index, need, out amount, into, into.Length, out n));

            NativeMachineProcess process = Process(instance, index);
            IsUnlimited = process.IsUnlimited != 0;
            Batch = process.HasBatch != 0 ? process.Batch : (long?)null;
        }

        /// <summary>Its place in <see cref="Instance.Machines"/>.</summary>
        public int Index { get; }

        /// <summary>Its name, which no other machine has.</summary>
        public string Name { get; }

        /// <summary>Whether it does any number of operations at once.</summary>
        public bool IsUnlimited { get; }

        /// <summary>If it works in loads, the most that the sizes in one add up to.</summary>
        public long? Batch { get; }

        /// <summary>The family that it is set up for when its free work begins, or null.</summary>
        public string InitialFamily { get; }

        /// <summary>The time before which it does no free work, if one was given.</summary>
        public long? Ready { get; }

        /// <summary>
        /// The ticks after which its shifts repeat. Without shifts it is open whenever it is not down.
        /// </summary>
        public long? ShiftPeriod { get; }

        /// <summary>The open spans of each period, as they were given.</summary>
        public IReadOnlyList<Interval> Shifts { get; }

        /// <summary>The spans in which it is down, as they were given.</summary>
        public IReadOnlyList<Interval> Downtime { get; }

        /// <summary>The spans in which it is open beyond its shifts, as they were given.</summary>
        public IReadOnlyList<Interval> Overtime { get; }

        /// <summary>What a tick of its work or setup costs.</summary>
        public long Rate { get; }

        /// <summary>What every operation on it needs.</summary>
        public IReadOnlyList<Need> Needs { get; }

        /// <summary>What every setup on it needs.</summary>
        public IReadOnlyList<Need> SetupNeeds { get; }

        /// <summary>Its name.</summary>
        public override string ToString() => Name;

        internal static MachineInfo Describe(InstanceHandle instance, int index)
        {
            var info = new MachineInfo { StructSize = Marshal.SizeOf<MachineInfo>() };
            Native.shopfront_instance_machine(instance, index, ref info).Check();
            return info;
        }

        internal static NativeMachineProcess Process(InstanceHandle instance, int index)
        {
            var process = new NativeMachineProcess { StructSize = Marshal.SizeOf<NativeMachineProcess>() };
            Native.shopfront_instance_machine_process(instance, index, ref process).Check();
            return process;
        }
    }

    /// <summary>A change of family that takes time on a machine.</summary>
    public sealed class Setup
    {
        internal Setup(InstanceHandle instance, int machine, int index)
        {
            From = Call.Text(text =>
                Native.shopfront_instance_setup_from(
                    instance, machine, index, text.Bytes, text.Capacity, out text.Size));
            To = Call.Text(text =>
                Native.shopfront_instance_setup_to(instance, machine, index, text.Bytes, text.Capacity, out text.Size));
            Native.shopfront_instance_setup_duration(instance, machine, index, out long duration).Check();
            Duration = duration;
        }

        /// <summary>The family before.</summary>
        public string From { get; }

        /// <summary>The family after.</summary>
        public string To { get; }

        /// <summary>The open ticks that it takes.</summary>
        public long Duration { get; }
    }
}
