using System;
using System.Runtime.InteropServices;

namespace Shopfront.Interop
{
    // The calls of shopfront.h that make and read an instance.
    internal static partial class Native
    {
        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_new(
            BuilderHandle builder, out InstanceHandle instance, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern void shopfront_instance_free(IntPtr instance);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_describe(InstanceHandle instance, ref InstanceInfo info);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_find_machine(
            InstanceHandle instance, byte[] name, out int machine);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_find_job(InstanceHandle instance, byte[] name, out int job);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_machine(
            InstanceHandle instance, int machine, ref MachineInfo info);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_machine_name(
            InstanceHandle instance, int machine, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_machine_family(
            InstanceHandle instance, int machine, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_machine_shifts(
            InstanceHandle instance, int machine, [Out] Interval[] spans, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_machine_downtime(
            InstanceHandle instance, int machine, [Out] Interval[] spans, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_setup_from(
            InstanceHandle instance, int machine, int setup, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_setup_to(
            InstanceHandle instance, int machine, int setup, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_setup_duration(
            InstanceHandle instance, int machine, int setup, out long duration);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_job(InstanceHandle instance, int job, ref JobInfo info);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_job_name(
            InstanceHandle instance, int job, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_job_agent(
            InstanceHandle instance, int job, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_job_family(
            InstanceHandle instance, int job, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_job_operations(
            InstanceHandle instance, int job, [Out] int[] operations, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_operation(
            InstanceHandle instance, int operation, ref OperationInfo info);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_operation_name(
            InstanceHandle instance, int operation, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_operation_family(
            InstanceHandle instance, int operation, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_operation_choices(
            InstanceHandle instance, int operation, [Out] NativeChoice[] choices, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_check(
            InstanceHandle instance, NativePlacement[] schedule, int count, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_score(
            InstanceHandle instance, NativePlacement[] schedule, int count, byte[] objective, out long value,
            IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_replan(
            InstanceHandle instance, NativePlacement[] schedule, int count, long now, out InstanceHandle replanned,
            IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_from_engine(
            EngineHandle engine, out InstanceHandle instance, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_from_json(
            byte[] text, long length, out InstanceHandle instance, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_to_json(
            InstanceHandle instance, [Out] byte[] buffer, long capacity, out long size, IntPtr error);
    }
}
