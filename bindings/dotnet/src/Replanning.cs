using System;
using System.Collections.Generic;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>How far an operation has got.</summary>
    public enum WorkStatus
    {
        /// <summary>The report gives no status, and its times tell.</summary>
        Unknown = 0,
        /// <summary>The operation has not begun, whatever the plan says.</summary>
        NotStarted = 1,
        /// <summary>It has begun, and has not ended by now.</summary>
        Running = 2,
        /// <summary>It has ended.</summary>
        Done = 3,
    }

    /// <summary>
    /// The time of a replanning, what the shop has reported by then, and what is to be frozen. It is validated when
    /// <see cref="Instance.ReplanWith"/> is called.
    /// </summary>
    public sealed class Replanning
    {
        private readonly List<Action<ReplanningHandle, Instance>> reports =
            new List<Action<ReplanningHandle, Instance>>();

        /// <summary>Replans at a tick, with no reports and nothing frozen.</summary>
        public Replanning(long now)
        {
            Now = now;
        }

        /// <summary>The tick from which the plan may change.</summary>
        public long Now { get; }

        /// <summary>
        /// Work that was to start within so many ticks of now is frozen, unless its machine is down, it lacks its
        /// material or its people, or it waits for such work or for a new step.
        /// </summary>
        public long Freeze { get; set; }

        /// <summary>
        /// Whether the plan is a list kept by the shop. Its overlaps, and begun work on a machine outside its routing,
        /// then get a note and are not refused.
        /// </summary>
        public bool IsLenient { get; set; }

        /// <summary>
        /// Reports facts on an operation, which stand against the plan. The plan only fills the gaps.
        /// </summary>
        /// <param name="operation">It is matched by its job's name and its id, or else its step.</param>
        /// <param name="status">How far it has got.</param>
        /// <param name="machine">The machine that does it or did it.</param>
        /// <param name="start">When it really began.</param>
        /// <param name="end">When it really ended.</param>
        /// <param name="remaining">The open ticks of work that are left at now.</param>
        public Replanning Report(
            Operation operation, WorkStatus status, Machine machine = null, long? start = null, long? end = null,
            long? remaining = null)
        {
            Call.NotNull(operation, nameof(operation));
            reports.Add((handle, instance) =>
            {
                int index = instance.Own(operation).Index;
                int[] on = machine == null ? null : new[] { instance.Own(machine).Index };
                Call.Detailed(error => Native.shopfront_replanning_report(
                    handle, index, (int)status, on, Given(start), Given(end), Given(remaining), error));
            });
            return this;
        }

        internal Instance Apply(Instance instance, Plan plan, out IReadOnlyList<Note> notes)
        {
            ReplanningHandle handle = null;
            Call.Detailed(error => Native.shopfront_replanning_new(Now, out handle, error));
            using (handle)
            {
                Call.Detailed(error => Native.shopfront_replanning_set_freeze(handle, Freeze, error));
                Native.shopfront_replanning_set_lenient(handle, IsLenient ? 1 : 0).Check();
                reports.ForEach(report => report(handle, instance));
                InstanceHandle made = null;
                NotesHandle told = null;
                Plan.UseOptional(plan, (followed, error) =>
                    Native.shopfront_instance_replan_with(
                        instance.Handle, followed, handle, out made, out told, error));
                var later = new Instance(made);
                notes = Note.Take(told, later);
                return later;
            }
        }

        private static long[] Given(long? ticks) => ticks.HasValue ? new[] { ticks.Value } : null;
    }
}
