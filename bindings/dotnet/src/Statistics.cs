using System;
using System.Collections.Generic;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>The figures of a search at one moment.</summary>
    public sealed class Statistics
    {
        private readonly NativeStatistics figures;
        private readonly NativeConvergence convergence;

        internal Statistics(NativeStatistics figures, NativeConvergence convergence, long[] bounds)
        {
            this.figures = figures;
            this.convergence = convergence;
            Bounds = Array.AsReadOnly(bounds);
        }

        /// <summary>The candidates scored. Granting this many to a like engine gives the same front.</summary>
        public long Evaluations => figures.Evaluations;

        /// <summary>The number of points on the front.</summary>
        public int PointCount => figures.PointCount;

        /// <summary>
        /// Whether the front meets the limits. Until it does, it holds the schedules that come nearest.
        /// </summary>
        public bool WithinLimits => figures.WithinLimits != 0;

        /// <summary>Whether the algorithm has come to its end.</summary>
        public bool Finished => figures.Finished != 0;

        /// <summary>The most points that the front can hold.</summary>
        public int ArchiveCapacity => figures.ArchiveCapacity;

        /// <summary>Whether a point was ever dropped for lack of room.</summary>
        public bool ArchiveWasFull => figures.ArchiveWasFull != 0;

        /// <summary>The bytes that the engine took when it was made.</summary>
        public long Memory => figures.Memory;

        /// <summary>For each objective, a value that no schedule goes below. They rise as the search goes on.</summary>
        public IReadOnlyList<long> Bounds { get; }

        /// <summary>Whether the front is one point that meets the bounds, the limits and the deadlines.</summary>
        public bool Proven => convergence.Proven != 0;

        /// <summary>The evaluations by which the front had become what it is, or a few per cent more.</summary>
        public long ImprovedAt => convergence.ImprovedAt;
    }

    /// <summary>A report from a running solve.</summary>
    public sealed class SolveProgress
    {
        internal SolveProgress(Front front, TimeSpan elapsed, double fraction)
        {
            Front = front;
            Elapsed = elapsed;
            Fraction = fraction;
        }

        /// <summary>The front so far, with its <see cref="Shopfront.Front.Statistics"/>.</summary>
        public Front Front { get; }

        /// <summary>The time since the solve began.</summary>
        public TimeSpan Elapsed { get; }

        /// <summary>The share of the budget that is spent, from 0 to 1.</summary>
        public double Fraction { get; }
    }
}
