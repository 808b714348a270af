using System;
using System.Runtime.InteropServices;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>A few searches of equal effort, which the caller steps, and so can show or give up.</summary>
    /// <remarks>The same effort gives the same answers, however the steps are sliced. Any thread may call.</remarks>
    public abstract class Trials : IDisposable
    {
        private readonly object gate = new object();

        internal Trials() { }

        /// <summary>How many searches there are in all.</summary>
        public int Count => Figures.TrialCount;

        /// <summary>The evaluations of each.</summary>
        public long Effort => Figures.Effort;

        /// <summary>The share of all evaluations that is behind, from 0 to 1.</summary>
        public double Fraction
        {
            get
            {
                NativeTrials figures = Figures;
                return figures.Total == 0 ? 1 : (double)(ulong)figures.Done / (ulong)figures.Total;
            }
        }

        /// <summary>A handle of its own to the instance whose jobs and machines the answers name.</summary>
        internal Instance Instance { get; set; }

        internal abstract SafeHandle Handle { get; }

        internal NativeTrials Figures
        {
            get
            {
                var figures = new NativeTrials { StructSize = Marshal.SizeOf<NativeTrials>() };
                Locked(() => Describe(ref figures)).Check();
                return figures;
            }
        }

        /// <summary>Searches for up to so many more evaluations, or to the end of one trial.</summary>
        /// <returns>Whether all trials are over.</returns>
        public bool Step(long evaluations)
        {
            NotNegative(evaluations, nameof(evaluations));
            int finished = 0;
            Call.Detailed(error => Locked(() => Advance(evaluations, out finished, error)));
            return finished != 0;
        }

        /// <summary>
        /// For a budget in time: makes each trial's effort the most that any has had so far. Begin with <see
        /// cref="long.MaxValue"/>, step for one trial's share of the time, call this, and step on to the end.
        /// </summary>
        public void SettleEffort() => Locked(Settle).Check();

        /// <summary>Frees it, once a running step has ended. What was read from it stays valid.</summary>
        public void Dispose()
        {
            lock (gate)
            {
                Handle.Dispose();
                Instance.Dispose();
            }
        }

        internal static void NotNegative(long count, string parameter)
        {
            if (count < 0)
            {
                throw new ArgumentOutOfRangeException(parameter);
            }
        }

        /// <summary>The native handle serves one thread at a time.</summary>
        internal T Locked<T>(Func<T> call)
        {
            lock (gate)
            {
                if (Handle.IsClosed)
                {
                    throw new ObjectDisposedException(GetType().Name);
                }
                return call();
            }
        }

        internal abstract Status Advance(long evaluations, out int finished, IntPtr error);

        internal abstract Status Settle();

        internal abstract Status Describe(ref NativeTrials figures);
    }
}
