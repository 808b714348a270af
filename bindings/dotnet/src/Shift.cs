using System;
using System.Collections.Generic;
using System.Linq;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>The hours in which a machine or a resource is open, every day or on some days of the week.</summary>
    public sealed class Shift
    {
        private static readonly TimeSpan Day = TimeSpan.FromDays(1);
        private static readonly TimeSpan Week = TimeSpan.FromDays(7);

        private readonly TimeSpan start;
        private readonly TimeSpan length;
        private readonly DayOfWeek[] days;

        /// <summary>A shift between two times of day.</summary>
        /// <param name="start">When it begins.</param>
        /// <param name="end">When it ends. If that is not after the start, it is on the next day.</param>
        /// <param name="days">The days on which it begins; every day if none is given.</param>
        public Shift(TimeSpan start, TimeSpan end, params DayOfWeek[] days)
        {
            if (start < TimeSpan.Zero || start >= Day || end < TimeSpan.Zero || end > Day)
            {
                throw new ArgumentException($"{start} to {end} are not two times of day.");
            }
            this.start = start;
            length = end > start ? end - start : end + Day - start;
            bool daily = Call.NotNull(days, nameof(days)).Length == 0;
            this.days = daily ? (DayOfWeek[])Enum.GetValues(typeof(DayOfWeek)) : days.Distinct().ToArray();
        }

        internal static long Period(PlantClock clock) => clock.ToTicks(Week);

        internal static Interval[] Spans(Shift[] shifts, PlantClock clock) =>
            Call.NotNull(shifts, nameof(shifts)).SelectMany(shift => shift.Spans(clock)).ToArray();

        /// <summary>Its spans in the week that begins at the clock's origin, whatever day and hour that is.</summary>
        private IEnumerable<Interval> Spans(PlantClock clock)
        {
            foreach (DayOfWeek day in days)
            {
                TimeSpan begins = TimeSpan.FromDays(day - clock.Origin.DayOfWeek) + start - clock.Origin.TimeOfDay;
                long first = clock.ToTicks(begins), period = Period(clock);
                long inPeriod = (first % period + period) % period;
                yield return new Interval(inPeriod, inPeriod + clock.ToTicks(begins + length) - first);
            }
        }
    }
}
