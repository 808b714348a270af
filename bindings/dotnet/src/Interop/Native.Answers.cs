using System;
using System.Runtime.InteropServices;

namespace Shopfront.Interop
{
    // The calls and structs of shopfront.h for bounds, explanations, remedies and quotes.
    internal static partial class Native
    {
        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_bounds(
            EngineHandle engine, [Out] long[] values, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_engine_convergence(
            EngineHandle engine, ref NativeConvergence convergence);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_explain(
            PlanHandle plan, out ExplanationHandle explanation, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern void shopfront_explanation_free(IntPtr explanation);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_explanation_summary(
            ExplanationHandle explanation, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_explanation_reason(
            ExplanationHandle explanation, int job, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_explanation_story(
            ExplanationHandle explanation, int job, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_explanation_job(
            ExplanationHandle explanation, int job, ref NativeExplainedJob info);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_explanation_share(
            ExplanationHandle explanation, int job, int share, ref NativeShare info);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_explanation_sentence(
            ExplanationHandle explanation, int job, int share, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_explanation_behind(
            ExplanationHandle explanation, int job, int share, [Out] int[] operations, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_explanation_describe(
            ExplanationHandle explanation, ref NativeExplanationInfo info);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_explanation_periods(
            ExplanationHandle explanation, int period, [Out] Interval[] spans, int capacity, out int count,
            IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_explanation_usage(
            ExplanationHandle explanation, int kind, int asset, long start, long end, ref NativeUsage usage,
            IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_explanation_lateness(
            ExplanationHandle explanation, int kind, int asset, out long ticks);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_remedies_new(
            PlanHandle plan, ConfigHandle config, long effort, out RemediesHandle remedies, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern void shopfront_remedies_free(IntPtr remedies);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_remedies_step(
            RemediesHandle remedies, long evaluations, out int finished, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_remedies_settle_effort(RemediesHandle remedies);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_remedies_trials(RemediesHandle remedies, ref NativeTrials trials);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_remedies_objective(
            RemediesHandle remedies, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_remedies_summary(
            RemediesHandle remedies, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_remedies_remedy(
            RemediesHandle remedies, int remedy, ref NativeRemedy info);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_remedies_description(
            RemediesHandle remedies, int remedy, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_remedies_sentence(
            RemediesHandle remedies, int remedy, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_from_remedy(
            RemediesHandle remedies, int remedy, out PlanHandle plan, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_quote_new(
            PlanHandle book, InstanceHandle instance, int job, ConfigHandle config, long effort, out QuoteHandle quote,
            IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern void shopfront_quote_free(IntPtr quote);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_quote_step(
            QuoteHandle quote, long evaluations, out int finished, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_quote_settle_effort(QuoteHandle quote);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_quote_trials(QuoteHandle quote, ref NativeTrials trials);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_quote_earliest_end(QuoteHandle quote, out long end);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_quote_offer(QuoteHandle quote, int offer, ref NativeOffer info);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_quote_delays(
            QuoteHandle quote, int offer, [Out] NativeDelay[] delays, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_quote_sentence(
            QuoteHandle quote, int offer, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_from_offer(
            QuoteHandle quote, int offer, out PlanHandle plan, IntPtr error);
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeConvergence
    {
        public int StructSize;
        public int Proven;
        public long ImprovedAt;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeExplainedJob
    {
        public int StructSize;
        public int ShareCount;
        public int IsLateAlone;
        public int Reserved;
        public long EarliestEnd;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeShare
    {
        public int StructSize;
        public int Cause;
        public int Operation;
        public int AssetKind;
        public int Asset;
        public int HasOther;
        public int Other;
        public int Reserved;
        public long Ticks;
        public long Start;
        public long End;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeExplanationInfo
    {
        public int StructSize;
        public int BottleneckKind;
        public int Bottleneck;
        public int Reserved;
        public long Start;
        public long End;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeUsage
    {
        public int StructSize;
        public int Reserved;
        public long Work;
        public long Setups;
        public long Idle;
        public long Closed;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeTrials
    {
        public int StructSize;
        public int TrialCount;
        public int FoundCount;
        public int Reserved;
        public long Effort;
        public long Done;
        public long Total;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeRemedy
    {
        public int StructSize;
        public int Change;
        public int AssetKind;
        public int Asset;
        public int HasJob;
        public int Job;
        public int LateJobsWithout;
        public int LateJobsWith;
        public long Ticks;
        public long ValueWithout;
        public long ValueWith;
        public long OverrunWithout;
        public long OverrunWith;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeOffer
    {
        public int StructSize;
        public int DelayCount;
        public long End;
        public long Cost;
        public long Overrun;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeDelay
    {
        public int Job;
        public int Reserved;
        public long Ticks;
    }

    /// <summary>Whether an index is that of a machine or of a resource.</summary>
    internal enum AssetKind
    {
        None = 0,
        Machine = 1,
        Resource = 2,
    }
}
