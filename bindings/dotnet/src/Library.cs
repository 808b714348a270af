using System;
using System.Collections.Generic;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>What the native library offers apart from instances and engines.</summary>
    public static class Library
    {
        /// <summary>The native library's release, such as "0.1.0".</summary>
        public static string Version => Call.StaticText(Native.shopfront_version());

        /// <summary>A shop's word in files and on the command line, such as "hybrid-flow".</summary>
        public static string NameOf(Shop shop) => Call.StaticText(Native.shopfront_shop_name(shop));

        /// <summary>The exact volume that points dominate below a reference point.</summary>
        /// <param name="points">A <see cref="Front"/>, or any points. They may repeat or be dominated.</param>
        /// <param name="reference">A point that is not below this on every objective adds nothing.</param>
        public static double Hypervolume(IEnumerable<IReadOnlyList<long>> points, params long[] reference)
        {
            int width = Call.NotNull(reference, nameof(reference)).Length;
            var values = new List<long>();
            foreach (var point in Call.NotNull(points, nameof(points)))
            {
                if (point?.Count != width)
                {
                    throw new ArgumentException($"Each point needs the reference's {width} values.", nameof(points));
                }
                values.AddRange(point);
            }
            double volume = 0;
            Call.Detailed(
                error => Native.shopfront_hypervolume(
                    values.ToArray(), values.Count, reference, width, out volume, error));
            return volume;
        }
    }
}
