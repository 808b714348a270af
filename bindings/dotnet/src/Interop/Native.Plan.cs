using System;
using System.Runtime.InteropServices;

namespace Shopfront.Interop
{
    // The calls of shopfront.h that take a plan.
    internal static partial class Native
    {
        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_new(InstanceHandle instance, out PlanHandle plan, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern void shopfront_plan_free(IntPtr plan);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_from_plan(
            PlanHandle plan, out InstanceHandle instance, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_plan(EngineHandle engine, int point, PlanHandle plan);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_clear(PlanHandle plan);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_place(
            PlanHandle plan, int operation, int machine, long start, long end, int[] resources, int count,
            IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_place_setup(
            PlanHandle plan, int operation, long start, long end, int[] resources, int count, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_placements(
            PlanHandle plan, [Out] NativePlacement[] placements, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_operation(
            PlanHandle plan, int operation, ref NativePlannedOperation info);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_resources(
            PlanHandle plan, int operation, [Out] int[] resources, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_setup_resources(
            PlanHandle plan, int operation, [Out] int[] resources, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_job(PlanHandle plan, int job, ref NativePlannedJob info);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_check(PlanHandle plan, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_score(
            PlanHandle plan, byte[] objective, out long value, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_replan_from(
            InstanceHandle instance, PlanHandle plan, long now, out InstanceHandle replanned, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_start_from_plan(
            EngineHandle engine, PlanHandle plan, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_read_json(
            PlanHandle plan, byte[] text, long length, int point, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_to_json(
            PlanHandle plan, [Out] byte[] buffer, long capacity, out long size);
    }
}
