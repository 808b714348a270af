using System;
using System.Runtime.InteropServices;

namespace Shopfront.Interop
{
    // The calls and structs of shopfront.h for processes, ids and old places, and for timing a plan.
    internal static partial class Native
    {
        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_lots(
            BuilderHandle builder, int operation, long lots, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_max_wait(
            BuilderHandle builder, int operation, long maxWait, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_unlimited(
            BuilderHandle builder, int machine, int unlimited, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_batch(
            BuilderHandle builder, int machine, long batch, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_size(
            BuilderHandle builder, int operation, long size, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_add_forbidden(
            BuilderHandle builder, int machine, byte[] from, byte[] to, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_machine_process(
            InstanceHandle instance, int machine, ref NativeMachineProcess process);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_forbidden_from(
            InstanceHandle instance, int machine, int changeover, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_forbidden_to(
            InstanceHandle instance, int machine, int changeover, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_operation_process(
            InstanceHandle instance, int operation, ref NativeOperationProcess process);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_external_id(
            BuilderHandle builder, int operation, byte[] id, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_planned(
            BuilderHandle builder, int operation, int machine, long start, int frozen, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_planned_resources(
            BuilderHandle builder, int operation, int[] resources, int count, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_external_id(
            InstanceHandle instance, int operation, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_planned(
            InstanceHandle instance, int operation, ref NativeOldPlace place);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_planned_resources(
            InstanceHandle instance, int operation, [Out] int[] resources, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_from_queues(
            InstanceHandle instance, int[] machines, int[] operations, int count, out PlanHandle plan, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_place_from(
            PlanHandle plan, int operation, int machine, long start, int[] resources, int count, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_join_loads(PlanHandle plan, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_start_late(
            PlanHandle plan, long spare, ConfigHandle config, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_latest_starts(
            PlanHandle plan, long spare, ConfigHandle config, [Out] long[] starts, int capacity, out int count,
            IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_mean_time_in_shop(PlanHandle plan, out double ticks);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_start_late(EngineHandle engine, long spare, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_loads(
            PlanHandle plan, [Out] NativeLoad[] loads, int capacity, out int count, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_load_members(
            PlanHandle plan, [Out] int[] operations, int capacity, out int count, IntPtr error);
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeMachineProcess
    {
        public int StructSize;
        public int IsUnlimited;
        public int ForbiddenCount;
        public int HasBatch;
        public long Batch;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeOperationProcess
    {
        public int StructSize;
        public int HasMaxWait;
        public long MaxWait;
        public long Lots;
        public long Size;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeOldPlace
    {
        public int StructSize;
        public int IsPlanned;
        public int IsFrozen;
        public int Machine;
        public int ResourceCount;
        public int Reserved;
        public long Start;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeLoad
    {
        public int Machine;
        public int MemberCount;
        public long Start;
        public long End;
        public long Size;
        public long Capacity;
    }
}
