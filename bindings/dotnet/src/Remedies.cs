using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>A kind of <see cref="Remedy"/>. Later releases may add values.</summary>
    public enum Change
    {
        /// <summary>The last working day's hours are worked again on the first day off, each week.</summary>
        ExtraShift = 1,
        /// <summary>Every working day goes on for two more hours.</summary>
        Overtime = 2,
        /// <summary>One more machine like this one.</summary>
        Machine = 3,
        /// <summary>One more of a resource.</summary>
        Resource = 4,
        /// <summary>A job loses its due date, and is left out of both scores.</summary>
        Slip = 5,
    }

    /// <summary>Tries a handful of changes at a plan's bottleneck. What they save is found, not proven.</summary>
    public sealed class Remedies : Trials
    {
        private readonly RemediesHandle handle;

        /// <summary>
        /// Checks a plan, and chooses the changes. Each trial gets so many evaluations of "auto", with the limits, seed
        /// and threads of the options.
        /// </summary>
        public Remedies(Plan plan, long effort, EngineOptions options = null)
        {
            NotNegative(effort, nameof(effort));
            RemediesHandle made = null;
            using (ConfigHandle config = (options ?? new EngineOptions()).ToConfig())
            {
                Call.NotNull(plan, nameof(plan)).Use((start, error) =>
                    Native.shopfront_remedies_new(start, config, effort, out made, error));
            }
            handle = made;
            Instance = plan.ShareInstance();
            Objective = Call.Text(text =>
                Native.shopfront_remedies_objective(handle, text.Bytes, text.Capacity, out text.Size));
        }

        /// <summary>The objective that savings are measured in. It counts lateness if any job is late.</summary>
        public string Objective { get; }

        internal override SafeHandle Handle => handle;

        /// <summary>What the savings are measured against, and how far they can be trusted.</summary>
        public string GetSummary() =>
            Locked(() => Call.Text(text =>
                Native.shopfront_remedies_summary(handle, text.Bytes, text.Capacity, out text.Size)));

        /// <summary>
        /// The changes tried so far: those that most lower the overrun, and then those that save the most.
        /// </summary>
        public IReadOnlyList<Remedy> GetFound() =>
            Locked(() => Call.List(Figures.FoundCount, index => new Remedy(handle, index, Instance)));

        /// <summary>The checked plan of the remedy that is now at an index. It is for the changed instance.</summary>
        public Plan GetPlan(int remedy)
        {
            PlanHandle made = null;
            Call.Detailed(error => Locked(() => Native.shopfront_plan_from_remedy(handle, remedy, out made, error)));
            return new Plan(made);
        }

        internal override Status Advance(long evaluations, out int finished, IntPtr error) =>
            Native.shopfront_remedies_step(handle, evaluations, out finished, error);

        internal override Status Settle() => Native.shopfront_remedies_settle_effort(handle);

        internal override Status Describe(ref NativeTrials figures) =>
            Native.shopfront_remedies_trials(handle, ref figures);
    }

    /// <summary>One change to the plant, and what it was found to save.</summary>
    public sealed class Remedy
    {
        private readonly string sentence;

        internal Remedy(RemediesHandle remedies, int index, Instance instance)
        {
            var info = new NativeRemedy { StructSize = Marshal.SizeOf<NativeRemedy>() };
            Native.shopfront_remedies_remedy(remedies, index, ref info).Check();
            Change = (Change)info.Change;
            Asset = Asset.Read(info.AssetKind, info.Asset, instance);
            Job = info.HasJob != 0 ? instance.Jobs[info.Job] : null;
            Ticks = info.Ticks;
            Without = new Score(info.ValueWithout, info.LateJobsWithout, info.OverrunWithout);
            With = new Score(info.ValueWith, info.LateJobsWith, info.OverrunWith);
            Description = Call.Text(text =>
                Native.shopfront_remedies_description(remedies, index, text.Bytes, text.Capacity, out text.Size));
            sentence = Call.Text(text =>
                Native.shopfront_remedies_sentence(remedies, index, text.Bytes, text.Capacity, out text.Size));
        }

        /// <summary>What is changed.</summary>
        public Change Change { get; }

        /// <summary>
        /// The machine or resource that is changed; null for the whole plant, and for a job that slips.
        /// </summary>
        public Asset Asset { get; }

        /// <summary>The job that slips, or null.</summary>
        public Job Job { get; }

        /// <summary>The open ticks that it adds within the plan's span, or by how many the job ends later.</summary>
        public long Ticks { get; }

        /// <summary>The best that the same effort found with no change.</summary>
        public Score Without { get; }

        /// <summary>The best that was found with it. This may be no better.</summary>
        public Score With { get; }

        /// <summary>The change alone, such as "One more machine like Kiln".</summary>
        public string Description { get; }

        /// <summary>The change and what it saves, as a sentence.</summary>
        public override string ToString() => sentence;
    }

    /// <summary>How a plan does.</summary>
    public sealed class Score
    {
        internal Score(long value, int lateJobs, long overrun)
        {
            Value = value;
            LateJobs = lateJobs;
            Overrun = overrun;
        }

        /// <summary>Its value of <see cref="Remedies.Objective"/>.</summary>
        public long Value { get; }

        /// <summary>How many jobs end after their due dates.</summary>
        public int LateJobs { get; }

        /// <summary>The sum of its breaches.</summary>
        public long Overrun { get; }
    }
}
