using System;
using System.Runtime.InteropServices;

namespace Shopfront.Interop
{
    // The calls of shopfront.h for dates, assemblies and resources.
    internal static partial class Native
    {
        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_add_overtime(
            BuilderHandle builder, int machine, long start, long end, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_rate(
            BuilderHandle builder, int machine, long rate, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_deadline(
            BuilderHandle builder, int job, long deadline, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_operation_deadline(
            BuilderHandle builder, int operation, long deadline, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_operation_release(
            BuilderHandle builder, int operation, long release, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_add_after(
            BuilderHandle builder, int operation, int job, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_add_resource(
            BuilderHandle builder, byte[] name, out int resource, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_find_resource(
            BuilderHandle builder, byte[] name, out int resource);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_capacity(
            BuilderHandle builder, int resource, long capacity, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_resource_shifts(
            BuilderHandle builder, int resource, long period, Interval[] open, int count, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_add_resource_overtime(
            BuilderHandle builder, int resource, long start, long end, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_add_resource_downtime(
            BuilderHandle builder, int resource, long start, long end, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_add_machine_need(
            BuilderHandle builder, int machine, int[] from, int count, long amount, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_add_setup_need(
            BuilderHandle builder, int machine, int[] from, int count, long amount, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_add_operation_need(
            BuilderHandle builder, int operation, int[] from, int count, long amount, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_fixed_resources(
            BuilderHandle builder, int operation, int[] resources, int count, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_describe_terms(
            InstanceHandle instance, ref InstanceTerms terms);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_machine_terms(
            InstanceHandle instance, int machine, ref MachineTerms terms);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_machine_overtime(
            InstanceHandle instance, int machine, [Out] Interval[] spans, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_machine_need(
            InstanceHandle instance, int machine, int need, out long amount, [Out] int[] from, int capacity,
            out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_setup_need(
            InstanceHandle instance, int machine, int need, out long amount, [Out] int[] from, int capacity,
            out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_operation_need(
            InstanceHandle instance, int operation, int need, out long amount, [Out] int[] from, int capacity,
            out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_job_terms(
            InstanceHandle instance, int job, ref JobTerms terms);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_operation_terms(
            InstanceHandle instance, int operation, ref OperationTerms terms);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_operation_after(
            InstanceHandle instance, int operation, [Out] int[] jobs, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_fixed_resources(
            InstanceHandle instance, int operation, [Out] int[] resources, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_find_resource(
            InstanceHandle instance, byte[] name, out int resource);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_resource(
            InstanceHandle instance, int resource, ref ResourceInfo info);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_resource_name(
            InstanceHandle instance, int resource, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_resource_shifts(
            InstanceHandle instance, int resource, [Out] Interval[] spans, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_resource_overtime(
            InstanceHandle instance, int resource, [Out] Interval[] spans, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_resource_downtime(
            InstanceHandle instance, int resource, [Out] Interval[] spans, int capacity, out int count);
    }
}
