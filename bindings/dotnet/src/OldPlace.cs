using System.Collections.Generic;
using System.Runtime.InteropServices;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>Where a free operation stood in the plan that was handed out.</summary>
    public sealed class OldPlace
    {
        private OldPlace(InstanceHandle instance, int operation, Instance owner, NativeOldPlace place)
        {
            Machine = owner.Machines[place.Machine];
            Start = place.Start;
            IsFrozen = place.IsFrozen != 0;
            Resources = Call.Picked(place.ResourceCount, owner.Resources, held =>
                Native.shopfront_instance_planned_resources(instance, operation, held, held.Length, out _));
        }

        /// <summary>The machine that was to do it.</summary>
        public Machine Machine { get; }

        /// <summary>The tick at which it was to start.</summary>
        public long Start { get; }

        /// <summary>Whether it keeps its machine, its resources and its turn there, and starts no earlier.</summary>
        public bool IsFrozen { get; }

        /// <summary>What it held: a resource for each need, or none if that is not known.</summary>
        public IReadOnlyList<Resource> Resources { get; }

        /// <summary>Null if the operation has no such place.</summary>
        internal static OldPlace Read(InstanceHandle instance, int operation, Instance owner)
        {
            var place = new NativeOldPlace { StructSize = Marshal.SizeOf<NativeOldPlace>() };
            Native.shopfront_instance_planned(instance, operation, ref place).Check();
            return place.IsPlanned != 0 ? new OldPlace(instance, operation, owner, place) : null;
        }
    }
}
