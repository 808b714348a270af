using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>
    /// An operator, a crew or a tool of an <see cref="Instance"/>. It is a copy, and stays valid when that is disposed.
    /// </summary>
    public sealed class Resource
    {
        internal Resource(InstanceHandle instance, int index)
        {
            var info = new ResourceInfo { StructSize = Marshal.SizeOf<ResourceInfo>() };
            Native.shopfront_instance_resource(instance, index, ref info).Check();
            Index = index;
            Name = Call.Text(text =>
                Native.shopfront_instance_resource_name(instance, index, text.Bytes, text.Capacity, out text.Size));
            Capacity = info.Capacity;
            ShiftPeriod = info.HasShifts != 0 ? info.ShiftPeriod : (long?)null;
            Shifts = Array.AsReadOnly(Call.Array<Interval>(info.ShiftCount, spans =>
                Native.shopfront_instance_resource_shifts(instance, index, spans, spans.Length, out _)));
            Overtime = Array.AsReadOnly(Call.Array<Interval>(info.OvertimeCount, spans =>
                Native.shopfront_instance_resource_overtime(instance, index, spans, spans.Length, out _)));
            Downtime = Array.AsReadOnly(Call.Array<Interval>(info.DowntimeCount, spans =>
                Native.shopfront_instance_resource_downtime(instance, index, spans, spans.Length, out _)));
        }

        /// <summary>Its place in <see cref="Instance.Resources"/>.</summary>
        public int Index { get; }

        /// <summary>Its name, which no other resource has.</summary>
        public string Name { get; }

        /// <summary>How much of it can be held at once.</summary>
        public long Capacity { get; }

        /// <summary>The ticks after which its shifts repeat, if it has any.</summary>
        public long? ShiftPeriod { get; }

        /// <summary>The open spans of each period, as they were given.</summary>
        public IReadOnlyList<Interval> Shifts { get; }

        /// <summary>The spans in which it is open beyond its shifts, as they were given.</summary>
        public IReadOnlyList<Interval> Overtime { get; }

        /// <summary>The spans in which it is away, as they were given.</summary>
        public IReadOnlyList<Interval> Downtime { get; }

        /// <summary>Its name.</summary>
        public override string ToString() => Name;
    }

    /// <summary>What an operation or a setup holds while it lasts: an amount of one resource from a list.</summary>
    public sealed class Need
    {
        private const int LongestList = 256;

        private Need(int index, Reader read, IReadOnlyList<Resource> resources)
        {
            var indexes = new int[Math.Min(LongestList, resources.Count)];
            read(index, indexes, out int count, out long amount).Check();
            From = Array.AsReadOnly(indexes.Take(count).Select(resource => resources[resource]).ToArray());
            Amount = amount;
        }

        internal delegate Status Reader(int need, int[] from, out int count, out long amount);

        /// <summary>The resources that can serve it.</summary>
        public IReadOnlyList<Resource> From { get; }

        /// <summary>How much of the chosen one it takes.</summary>
        public long Amount { get; }

        /// <summary>The amount and the resources, such as <c>1 of Ann or Bob</c>.</summary>
        public override string ToString() => $"{Amount} of {string.Join(" or ", From)}";

        internal static IReadOnlyList<Need> ReadAll(int count, IReadOnlyList<Resource> resources, Reader read) =>
            Call.List(count, index => new Need(index, read, resources));
    }
}
