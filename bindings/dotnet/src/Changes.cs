using System.Collections.Generic;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>What a planner has to tell the shop and the customers about a new plan.</summary>
    public sealed class Changes
    {
        internal Changes(ChangesHandle changes, Instance instance)
        {
            Moves = Call.Items((NativeMove[] moves, out int count) =>
                Native.shopfront_changes_moves(changes, moves, moves.Length, out count))
                .Each(move => new Move(move, instance));
            NowLate = Call.Items((int[] jobs, out int count) =>
                Native.shopfront_changes_now_late(changes, jobs, jobs.Length, out count))
                .Each(job => instance.Jobs[job]);
            NowOnTime = Call.Items((int[] jobs, out int count) =>
                Native.shopfront_changes_now_on_time(changes, jobs, jobs.Length, out count))
                .Each(job => instance.Jobs[job]);
        }

        /// <summary>
        /// The fewest moves that turn the old queues into the new ones, by their new starts. There are as many as <see
        /// cref="Objective.Moves"/> counts, so work that only waits longer is not among them.
        /// </summary>
        public IReadOnlyList<Move> Moves { get; }

        /// <summary>The jobs that were on time and are late.</summary>
        public IReadOnlyList<Job> NowLate { get; }

        /// <summary>The jobs that were late and are on time.</summary>
        public IReadOnlyList<Job> NowOnTime { get; }
    }

    /// <summary>An operation that was lifted out of its old queue and put elsewhere.</summary>
    public sealed class Move
    {
        internal Move(NativeMove move, Instance instance)
        {
            OldMachine = move.HasOldMachine != 0 ? instance.Machines[move.OldMachine] : null;
            OldStart = move.OldStart;
            To = new Placement(
                instance.Operations[move.Operation], instance.Machines[move.Machine], move.Start, move.End);
        }

        /// <summary>The machine that was to do it, or null if the instance no longer has that.</summary>
        public Machine OldMachine { get; }

        /// <summary>The tick at which it was to start.</summary>
        public long OldStart { get; }

        /// <summary>The operation, and where it runs now.</summary>
        public Placement To { get; }
    }
}
