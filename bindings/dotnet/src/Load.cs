using System.Collections.Generic;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>Operations that start and end together on a machine with a <see cref="Machine.Batch"/>.</summary>
    public sealed class Load
    {
        internal Load(NativeLoad load, Instance instance, IReadOnlyList<Operation> members)
        {
            Machine = instance.Machines[load.Machine];
            Members = members;
            Span = new Interval(load.Start, load.End);
            Size = load.Size;
        }

        /// <summary>The machine that it is in.</summary>
        public Machine Machine { get; }

        /// <summary>Its operations. The setup and the cost fall on the first.</summary>
        public IReadOnlyList<Operation> Members { get; }

        /// <summary>When it begins and ends.</summary>
        public Interval Span { get; }

        /// <summary>The sum of its members' sizes.</summary>
        public long Size { get; }
    }
}
