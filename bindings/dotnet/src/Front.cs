using System;
using System.Collections.Generic;
using System.Collections.ObjectModel;
using System.Linq;

namespace Shopfront
{
    /// <summary>
    /// A copy of an engine's points at one moment. They are sorted, and none repeats or is dominated.
    /// </summary>
    public sealed class Front : ReadOnlyCollection<FrontPoint>
    {
        private readonly int knee;

        internal Front(FrontPoint[] points, int knee, Statistics statistics) : base(points)
        {
            this.knee = knee;
            Statistics = statistics;
        }

        /// <summary>The figures of the search at that moment.</summary>
        public Statistics Statistics { get; }

        /// <summary>
        /// The point that balances the objectives best, as the command marks it; null before the first step.
        /// </summary>
        public FrontPoint Knee => Count > 0 ? this[knee] : null;

        /// <summary>The point that is best in one objective; null before the first step.</summary>
        public FrontPoint Best(string objective) => this.OrderBy(point => point[objective]).FirstOrDefault();
    }

    /// <summary>
    /// The objective values of one schedule, in ticks and in the order of <see cref="Engine.Objectives"/>.
    /// </summary>
    public sealed class FrontPoint : ReadOnlyCollection<long>
    {
        /// <summary>The objectives, and then the limited values.</summary>
        private readonly string[] names;
        private readonly long[] limited;

        internal FrontPoint(string[] names, long[] values, long[] limited) : base(values)
        {
            this.names = names;
            this.limited = limited;
        }

        /// <summary>The value of an objective, or of a value that has a limit.</summary>
        /// <exception cref="KeyNotFoundException">The engine neither minimises nor limits it.</exception>
        public long this[string objective]
        {
            get
            {
                int index = Array.IndexOf(names, objective);
                if (index < 0)
                {
                    throw new KeyNotFoundException(
                        $"The front has {string.Join(", ", names.Distinct())}, not {objective}.");
                }
                return index < Count ? this[index] : limited[index - Count];
            }
        }

        /// <summary>Each objective with its value.</summary>
        public override string ToString() => string.Join(", ", names.Zip(this, (name, value) => $"{name} {value}"));
    }
}
