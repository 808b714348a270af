using System;

namespace Shopfront
{
    /// <summary>Ties an instance's ticks to <see cref="DateTime"/> and <see cref="TimeSpan"/>.</summary>
    /// <remarks>
    /// Dates are the plant's wall-clock time. <see cref="DateTime.Kind"/> is ignored, and there are no time zones and
    /// no daylight saving. The ticks here are the instance's, not <see cref="DateTime.Ticks"/>.
    /// </remarks>
    public sealed class PlantClock
    {
        private static readonly DateTime Epoch = new DateTime(1970, 1, 1);

        /// <summary>A clock whose tick 0 is <paramref name="origin"/>, which must be a whole second.</summary>
        public PlantClock(DateTime origin, TimeUnit unit, long ticksPerUnit = 1)
        {
            if (origin.Ticks % TimeSpan.TicksPerSecond != 0)
            {
                throw new ArgumentException(
                    "The origin must be a whole second, such as DateTime.Today.", nameof(origin));
            }
            if (!Enum.IsDefined(typeof(TimeUnit), unit))
            {
                throw new ArgumentOutOfRangeException(nameof(unit));
            }
            if (ticksPerUnit < 1)
            {
                throw new ArgumentOutOfRangeException(nameof(ticksPerUnit));
            }
            Origin = DateTime.SpecifyKind(origin, DateTimeKind.Unspecified);
            Unit = unit;
            TicksPerUnit = ticksPerUnit;
        }

        /// <summary>The time at tick 0.</summary>
        public DateTime Origin { get; }

        /// <summary>The unit in which times are shown.</summary>
        public TimeUnit Unit { get; }

        /// <summary>How many ticks make one unit.</summary>
        public long TicksPerUnit { get; }

        internal long OriginSeconds => (Origin - Epoch).Ticks / TimeSpan.TicksPerSecond;

        private decimal UnitLength => (long)Unit * TimeSpan.TicksPerSecond;

        /// <summary>The tick nearest to a moment.</summary>
        public long ToTicks(DateTime moment) => ToTicks(moment - Origin);

        /// <summary>The whole number of ticks nearest to a length of time.</summary>
        public long ToTicks(TimeSpan length) => Nearest((decimal)length.Ticks * TicksPerUnit / UnitLength);

        /// <summary>The moment of a tick, such as a start or a makespan.</summary>
        public DateTime ToDateTime(long tick) => Origin + ToTimeSpan(tick);

        /// <summary>The length of so many ticks, such as a duration or a tardiness.</summary>
        public TimeSpan ToTimeSpan(long ticks) => new TimeSpan(Nearest(ticks * UnitLength / TicksPerUnit));

        /// <summary>The clock of an instance, or null if its origin lies outside the years of a DateTime.</summary>
        internal static PlantClock FromSeconds(long origin, TimeUnit unit, long ticksPerUnit)
        {
            decimal ticks = Epoch.Ticks + (decimal)origin * TimeSpan.TicksPerSecond;
            bool fits = ticks >= 0 && ticks <= DateTime.MaxValue.Ticks;
            return fits ? new PlantClock(new DateTime((long)ticks), unit, ticksPerUnit) : null;
        }

        internal static PlantClock Required(PlantClock clock)
        {
            if (clock == null)
            {
                throw new InvalidOperationException("Dates need a clock: give the InstanceBuilder a PlantClock.");
            }
            return clock;
        }

        // Halves go up on both sides of zero, so that moving the origin by whole ticks moves every time alike.
        private static long Nearest(decimal value) => (long)Math.Floor(value + 0.5m);
    }
}
