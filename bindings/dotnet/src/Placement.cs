using System;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>
    /// Where and when one operation runs. A schedule is a list with one placement for each operation.
    /// </summary>
    /// <remarks>
    /// A schedule stays valid when its engine and instance are disposed. Given to another instance, its jobs and
    /// machines are matched by name, but steps without ids go by index and ticks are not converted; a
    /// <see cref="Plan"/> is safe from both. Operations that tie in time on one machine are listed as they run.
    /// </remarks>
    public sealed class Placement
    {
        /// <summary>Places an operation, as for the plant's present schedule that is to be checked or scored.</summary>
        public Placement(Operation operation, Machine machine, long start, long end)
        {
            Operation = Call.NotNull(operation, nameof(operation));
            Machine = Call.NotNull(machine, nameof(machine));
            Start = start;
            End = end;
        }

        /// <summary>The operation that is placed.</summary>
        public Operation Operation { get; }

        /// <summary>The operation's job.</summary>
        public Job Job => Operation.Job;

        /// <summary>The machine that does it.</summary>
        public Machine Machine { get; }

        /// <summary>The tick at which work begins. A setup comes before this.</summary>
        public long Start { get; }

        /// <summary>The tick at which work ends, pauses included.</summary>
        public long End { get; }

        /// <summary><see cref="Start"/> on the instance's clock.</summary>
        /// <exception cref="InvalidOperationException">The instance has no clock.</exception>
        public DateTime StartTime => PlantClock.Required(Job.Clock).ToDateTime(Start);

        /// <summary><see cref="End"/> on the instance's clock.</summary>
        /// <exception cref="InvalidOperationException">The instance has no clock.</exception>
        public DateTime EndTime => PlantClock.Required(Job.Clock).ToDateTime(End);

        /// <summary>The operation, the machine and the ticks.</summary>
        public override string ToString() => $"{Operation} on {Machine} {new Interval(Start, End)}";
    }
}
