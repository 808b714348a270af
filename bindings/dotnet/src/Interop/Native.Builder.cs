using System;
using System.Runtime.InteropServices;

namespace Shopfront.Interop
{
    // The calls of shopfront.h that build an instance.
    internal static partial class Native
    {
        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_new(out BuilderHandle builder, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_from_instance(
            InstanceHandle instance, out BuilderHandle builder, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern void shopfront_builder_free(IntPtr builder);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_shop(BuilderHandle builder, Shop shop, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_transfer(
            BuilderHandle builder, Transfer transfer, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_now(BuilderHandle builder, long now, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_time_unit(
            BuilderHandle builder, TimeUnit unit, long ticksPerUnit, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_origin(BuilderHandle builder, long seconds, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_add_machine(
            BuilderHandle builder, byte[] name, out int machine, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_shifts(
            BuilderHandle builder, int machine, long period, Interval[] open, int count, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_add_downtime(
            BuilderHandle builder, int machine, long start, long end, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_setup(
            BuilderHandle builder, int machine, byte[] from, byte[] to, long duration, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_ready(
            BuilderHandle builder, int machine, long ready, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_initial_family(
            BuilderHandle builder, int machine, byte[] family, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_add_job(
            BuilderHandle builder, byte[] name, out int job, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_release(
            BuilderHandle builder, int job, long release, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_due(BuilderHandle builder, int job, long due, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_weight(
            BuilderHandle builder, int job, long weight, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_agent(
            BuilderHandle builder, int job, byte[] agent, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_job_family(
            BuilderHandle builder, int job, byte[] family, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_add_operation(
            BuilderHandle builder, int job, int[] machines, long[] durations, int count, out int operation,
            IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_operation_name(
            BuilderHandle builder, int operation, byte[] name, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_operation_family(
            BuilderHandle builder, int operation, byte[] family, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_lag(
            BuilderHandle builder, int operation, long lag, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_pausable(
            BuilderHandle builder, int operation, int pausable, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_set_fixed(
            BuilderHandle builder, int operation, int machine, long start, long[] end, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_find_machine(
            BuilderHandle builder, byte[] name, out int machine);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_builder_find_job(BuilderHandle builder, byte[] name, out int job);
    }
}
