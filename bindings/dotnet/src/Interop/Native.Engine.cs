using System;
using System.Runtime.InteropServices;

namespace Shopfront.Interop
{
    // The calls of shopfront.h that configure, step and read an engine.
    internal static partial class Native
    {
        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_config_new(out ConfigHandle config, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern void shopfront_config_free(IntPtr config);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_config_set_objectives(
            ConfigHandle config, IntPtr[] objectives, int count, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_config_set_limit(
            ConfigHandle config, byte[] value, long most, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_config_set_algorithm(ConfigHandle config, byte[] name, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_config_set(
            ConfigHandle config, byte[] name, byte[] value, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_config_set_integer(
            ConfigHandle config, byte[] name, ulong value, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_config_get(
            ConfigHandle config, byte[] name, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_config_algorithm(ConfigHandle config, out int algorithm);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_memory_needed(
            InstanceHandle instance, ConfigHandle config, out long bytes, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_new(
            InstanceHandle instance, ConfigHandle config, out EngineHandle engine, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern void shopfront_engine_free(IntPtr engine);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_step(
            EngineHandle engine, long evaluations, out StepOutcome outcome);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_cancel(EngineHandle engine);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_statistics(EngineHandle engine, ref NativeStatistics statistics);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_simd(
            EngineHandle engine, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_objective(
            EngineHandle engine, int objective, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_limit_name(
            EngineHandle engine, int limit, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_limits(
            EngineHandle engine, [Out] long[] values, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_point(
            EngineHandle engine, int point, [Out] long[] values, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_front(
            EngineHandle engine, [Out] long[] values, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_knee(EngineHandle engine, out int point);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_limited_values(
            EngineHandle engine, int point, [Out] long[] values, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_schedule(
            EngineHandle engine, int point, [Out] NativePlacement[] schedule, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_start_from(
            EngineHandle engine, NativePlacement[] schedule, int count, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_start_from_instance(
            EngineHandle engine, InstanceHandle earlier, NativePlacement[] schedule, int count, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_start_from_engine(
            EngineHandle engine, EngineHandle earlier, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_to_json(
            EngineHandle engine, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_start_from_json(
            EngineHandle engine, byte[] text, long length, IntPtr error);
    }
}
