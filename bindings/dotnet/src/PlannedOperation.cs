using System.Collections.Generic;
using System.Runtime.InteropServices;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>Where a <see cref="Plan"/> has an operation. It is a copy, and stays valid when that changes.</summary>
    public sealed class PlannedOperation
    {
        private PlannedOperation(PlanHandle plan, Instance instance, int index, NativePlannedOperation info)
        {
            Placement = new Placement(
                instance.Operations[index], instance.Machines[info.Machine], info.Start, info.End);
            Resources = Call.Picked(info.ResourceCount, instance.Resources, held =>
                Native.shopfront_plan_resources(plan, index, held, held.Length, out _));
            Setup = info.HasSetup != 0 ? new Interval(info.SetupStart, info.SetupEnd) : (Interval?)null;
            SetupResources = Call.Picked(info.SetupResourceCount, instance.Resources, held =>
                Native.shopfront_plan_setup_resources(plan, index, held, held.Length, out _));
        }

        /// <summary>The operation, its machine and its times.</summary>
        public Placement Placement { get; }

        /// <summary>What it holds: a resource for each need of its machine, and then for each of its own.</summary>
        public IReadOnlyList<Resource> Resources { get; }

        /// <summary>When the setup before it is done, if the plan gives one.</summary>
        public Interval? Setup { get; }

        /// <summary>What that setup holds.</summary>
        public IReadOnlyList<Resource> SetupResources { get; }

        /// <summary>The placement, and the resources if there are any.</summary>
        public override string ToString() =>
            Resources.Count == 0 ? $"{Placement}" : $"{Placement} with {string.Join(", ", Resources)}";

        /// <summary>Null if the operation is not placed.</summary>
        internal static PlannedOperation Read(PlanHandle plan, Instance instance, int index)
        {
            var info = new NativePlannedOperation { StructSize = Marshal.SizeOf<NativePlannedOperation>() };
            Native.shopfront_plan_operation(plan, index, ref info).Check();
            if (info.Machine < 0 || info.Machine >= instance.Machines.Count)
            {
                string message = $"job {instance.Operations[index]} is on a machine that the instance does not have";
                throw new ShopfrontException(Status.InvalidSchedule, message);
            }
            return info.IsPlaced != 0 ? new PlannedOperation(plan, instance, index, info) : null;
        }
    }
}
