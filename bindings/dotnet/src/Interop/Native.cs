using System;
using System.IO;
using System.Runtime.InteropServices;

namespace Shopfront.Interop
{
    /// <summary>The declarations of shopfront.h, under their C names. A test holds them against the header.</summary>
    internal static partial class Native
    {
        internal const int VersionMajor = 0;
        internal const int VersionMinor = 1;
        internal const int VersionPatch = 0;
        internal const int VersionNumber = VersionMajor * 1000000 + VersionMinor * 1000 + VersionPatch;
        internal const int AbiVersion = 1;
        internal const int MessageCapacity = 508;

        private const string Name = "shopfront";
        private const CallingConvention Cdecl = CallingConvention.Cdecl;

        // .NET finds the library under runtimes/ by itself, and Mono does through Shopfront.Net.dll.config. The .NET
        // Framework does neither, but it binds to a library of the right name that is already loaded.
        static Native()
        {
            if (Environment.OSVersion.Platform != PlatformID.Win32NT)
            {
                return;
            }
            var domain = AppDomain.CurrentDomain;
            string runtime = Environment.Is64BitProcess ? "win-x64" : "win-x86";
            string own = typeof(Native).Assembly.Location;
            // A plug-in lies apart from its host, and ASP.NET runs a copy of the assembly apart from its bin folder.
            string ownFolder = string.IsNullOrEmpty(own) ? null : Path.GetDirectoryName(own);
            foreach (string folder in new[] { ownFolder, domain.RelativeSearchPath, domain.BaseDirectory })
            {
                string path = $@"{folder}\runtimes\{runtime}\native\{Name}.dll";
                if (!string.IsNullOrEmpty(folder) && File.Exists(path) && Windows.LoadLibraryW(path) != IntPtr.Zero)
                {
                    return;
                }
            }
        }

        /// <summary>Refuses a native library that lacks calls of this release, before one of them is missed.</summary>
        internal static void RequireCompatible()
        {
            if (shopfront_abi_version() != AbiVersion || shopfront_version_number() / 1000 < VersionNumber / 1000)
            {
                string needed = $"{VersionMajor}.{VersionMinor}";
                string message = $"this package needs the native library {needed} or later, not {Library.Version}";
                throw new ShopfrontException(Status.Unsupported, message);
            }
        }

        private static class Windows
        {
            [DllImport("kernel32", CharSet = CharSet.Unicode, ExactSpelling = true)]
            internal static extern IntPtr LoadLibraryW(string path);
        }
    }

    /// <summary>What shopfront_algorithm_parameter reads.</summary>
    internal enum ParameterField
    {
        Name = 0,
        Help = 1,
        Type = 2,
        Default = 3,
        Min = 4,
        Max = 5,
        Choices = 6,
    }
}
