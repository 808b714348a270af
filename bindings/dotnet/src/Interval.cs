using System.Runtime.InteropServices;

namespace Shopfront
{
    /// <summary>The ticks from <see cref="Start"/> up to, but not including, <see cref="End"/>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Interval
    {
        private readonly long start;
        private readonly long end;

        /// <summary>The ticks from <paramref name="start"/> to before <paramref name="end"/>.</summary>
        public Interval(long start, long end)
        {
            this.start = start;
            this.end = end;
        }

        /// <summary>The first tick.</summary>
        public long Start => start;

        /// <summary>The tick after the last.</summary>
        public long End => end;

        /// <summary>The interval as <c>[start, end)</c>.</summary>
        public override string ToString() => $"[{start}, {end})";
    }
}
