using System;
using System.Diagnostics;
using System.Threading;

namespace Shopfront
{
    /// <summary>What is left of a solve's time or evaluations. Its clock starts when it is made.</summary>
    internal sealed class Budget
    {
        private readonly Stopwatch clock = Stopwatch.StartNew();
        private readonly TimeSpan time = TimeSpan.MaxValue;
        private readonly long evaluations = long.MaxValue;
        private long granted;

        public Budget(TimeSpan time)
        {
            if (time < TimeSpan.Zero && time != Timeout.InfiniteTimeSpan)
            {
                throw new ArgumentOutOfRangeException(nameof(time));
            }
            this.time = time < TimeSpan.Zero ? TimeSpan.MaxValue : time;
        }

        public Budget(long evaluations)
        {
            if (evaluations < 0)
            {
                throw new ArgumentOutOfRangeException(nameof(evaluations));
            }
            this.evaluations = evaluations;
        }

        public TimeSpan Elapsed => clock.Elapsed;

        /// <summary>The share that is spent; 1 or more when nothing is left.</summary>
        public double Fraction => Math.Max(Share(Elapsed.Ticks, time.Ticks), Share(granted, evaluations));

        /// <summary>
        /// The time left as a timer takes it. Beyond a timer's range, the check between steps is near enough.
        /// </summary>
        public int TimerMilliseconds
        {
            get
            {
                double left = Math.Ceiling((time - Elapsed).TotalMilliseconds);
                return left < int.MaxValue ? (int)Math.Max(0, left) : Timeout.Infinite;
            }
        }

        /// <summary>Takes up to <paramref name="wanted"/> evaluations.</summary>
        public long Take(long wanted)
        {
            long taken = Math.Min(wanted, evaluations - granted);
            granted += taken;
            return taken;
        }

        private static double Share(long spent, long all) => spent >= all ? 1 : (double)spent / all;
    }
}
