using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>How a plan's span is cut for a chart or table of loads.</summary>
    public enum Period
    {
        /// <summary>
        /// Some dozens of days or weeks at most, or up to twelve equal parts of a short plan or of one without a unit.
        /// </summary>
        Auto = 0,
        /// <summary>From midnight to midnight. Without an origin, tick 0 is a midnight.</summary>
        Day = 1,
        /// <summary>From Monday to Monday. Without an origin, a week begins at tick 0.</summary>
        Week = 2,
    }

    /// <summary>
    /// Why each job of a plan ends when it does, and what each machine and resource has to do with that.
    /// </summary>
    /// <remarks>It never changes, and outlives its plan. What it is given is matched by name.</remarks>
    public sealed class Explanation : IDisposable
    {
        private readonly ExplanationHandle handle;
        private readonly Instance instance;

        internal Explanation(ExplanationHandle handle, Instance instance)
        {
            this.handle = handle;
            this.instance = instance;
            var info = new NativeExplanationInfo { StructSize = Marshal.SizeOf<NativeExplanationInfo>() };
            Native.shopfront_explanation_describe(handle, ref info).Check();
            Bottleneck = Asset.Read(info.BottleneckKind, info.Bottleneck, instance);
            Span = new Interval(info.Start, info.End);
            Summary = Call.Text(text =>
                Native.shopfront_explanation_summary(handle, text.Bytes, text.Capacity, out text.Size));
        }

        /// <summary>
        /// The asset that the most lateness passes through, or else that most delays the last job, or null.
        /// </summary>
        public Asset Bottleneck { get; }

        /// <summary>The time that the plan covers: from now, or the first work to do, to the last end.</summary>
        public Interval Span { get; }

        /// <summary>Two lines on the whole plan: its late jobs, and its bottleneck.</summary>
        public string Summary { get; }

        /// <summary>One line on what holds a job up the most, for its row in a table.</summary>
        public string GetReason(Job job) =>
            Call.Text(text =>
                Native.shopfront_explanation_reason(handle, IndexOf(job), text.Bytes, text.Capacity, out text.Size));

        /// <summary>A few lines on a job: when it ends, where its time goes, and its longest waits.</summary>
        public string GetStory(Job job) =>
            Call.Text(text =>
                Native.shopfront_explanation_story(handle, IndexOf(job), text.Bytes, text.Capacity, out text.Size));

        /// <summary>
        /// A job's time from its release to its completion, step by step. The ticks add up to it exactly.
        /// </summary>
        public IReadOnlyList<Share> GetShares(Job job) =>
            Call.List(Figures(job).ShareCount, index => new Share(handle, IndexOf(job), index, instance));

        /// <summary>
        /// A completion that no plan beats: that of the job alone in the plant with its parts, fixed and frozen work.
        /// </summary>
        public long GetEarliestEnd(Job job) => Figures(job).EarliestEnd;

        /// <summary>Whether even the job's earliest end is after its due date.</summary>
        public bool IsLateAlone(Job job) => Figures(job).IsLateAlone != 0;

        /// <summary>The days or weeks of the <see cref="Span"/>. The first and the last are cut to it.</summary>
        public IReadOnlyList<Interval> GetPeriods(Period period = Period.Auto) =>
            Array.AsReadOnly(Call.DetailedItems((Interval[] spans, out int count, IntPtr error) =>
                Native.shopfront_explanation_periods(handle, (int)period, spans, spans.Length, out count, error)));

        /// <summary>How an asset spends a span of time, such as the plan's or one of its periods.</summary>
        public Usage GetUsage(Asset asset, Interval span)
        {
            int index = Call.NotNull(asset, nameof(asset)).IndexIn(instance);
            var usage = new NativeUsage { StructSize = Marshal.SizeOf<NativeUsage>() };
            Call.Detailed(error =>
                Native.shopfront_explanation_usage(handle, asset.Kind, index, span.Start, span.End, ref usage, error));
            return new Usage(usage);
        }

        /// <summary>The ticks of all jobs' tardiness that pass through an asset.</summary>
        public long GetLateness(Asset asset)
        {
            int index = Call.NotNull(asset, nameof(asset)).IndexIn(instance);
            Native.shopfront_explanation_lateness(handle, asset.Kind, index, out long ticks).Check();
            return ticks;
        }

        /// <summary>Frees the explanation. What was read from it stays valid.</summary>
        public void Dispose()
        {
            handle.Dispose();
            instance.Dispose();
        }

        private int IndexOf(Job job) => instance.Own(job).Index;

        private NativeExplainedJob Figures(Job job)
        {
            var figures = new NativeExplainedJob { StructSize = Marshal.SizeOf<NativeExplainedJob>() };
            Native.shopfront_explanation_job(handle, IndexOf(job), ref figures).Check();
            return figures;
        }
    }
}
