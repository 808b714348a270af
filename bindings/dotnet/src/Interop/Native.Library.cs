using System;
using System.Runtime.InteropServices;

namespace Shopfront.Interop
{
    // The calls of shopfront.h that need no handle.
    internal static partial class Native
    {
        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern IntPtr shopfront_version();

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern int shopfront_version_number();

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern int shopfront_abi_version();

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern IntPtr shopfront_status_text(Status status);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern IntPtr shopfront_shop_name(Shop shop);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern int shopfront_algorithm_count();

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_algorithm_find(byte[] name, out int algorithm);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_algorithm_describe(int algorithm, ref AlgorithmInfo info);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_algorithm_name(
            int algorithm, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_algorithm_summary(
            int algorithm, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_algorithm_parameter(
            int algorithm, int parameter, ParameterField field, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_hypervolume(
            long[] values, int valueCount, long[] reference, int objectiveCount, out double volume, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_heap_init(IntPtr block, long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_heap_usage(out long used, out long peak);
    }
}
