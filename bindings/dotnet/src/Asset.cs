using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>A machine or a resource.</summary>
    public sealed class Asset
    {
        /// <summary>A machine as an asset.</summary>
        public Asset(Machine machine)
        {
            Machine = Call.NotNull(machine, nameof(machine));
        }

        /// <summary>A resource as an asset.</summary>
        public Asset(Resource resource)
        {
            Resource = Call.NotNull(resource, nameof(resource));
        }

        /// <summary>The machine, or null if it is a resource.</summary>
        public Machine Machine { get; }

        /// <summary>The resource, or null if it is a machine.</summary>
        public Resource Resource { get; }

        internal int Kind => (int)(Machine != null ? AssetKind.Machine : AssetKind.Resource);

        /// <summary>Its name.</summary>
        public override string ToString() => Machine?.Name ?? Resource.Name;

        /// <summary>Null if the kind says none.</summary>
        internal static Asset Read(int kind, int index, Instance instance) =>
            kind == (int)AssetKind.Machine ? new Asset(instance.Machines[index])
            : kind == (int)AssetKind.Resource ? new Asset(instance.Resources[index])
            : null;

        internal int IndexIn(Instance instance) =>
            Machine != null ? instance.Own(Machine).Index : instance.Own(Resource).Index;
    }

    /// <summary>
    /// How an asset spends a span of time. A resource's ticks count once for each unit of its capacity.
    /// </summary>
    public sealed class Usage
    {
        private readonly NativeUsage usage;

        internal Usage(NativeUsage usage)
        {
            this.usage = usage;
        }

        /// <summary>The ticks in which work goes on. Operations that share a machine count once.</summary>
        public long Work => usage.Work;

        /// <summary>The ticks in which a setup goes on.</summary>
        public long Setups => usage.Setups;

        /// <summary>The other ticks in which it is open.</summary>
        public long Idle => usage.Idle;

        /// <summary>The ticks in which it is off shift or down.</summary>
        public long Closed => usage.Closed;
    }
}
