using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>
    /// Finds the earliest end for an order that makes no other job later, and earlier ones with what each costs. A job
    /// is later if it ends after both its due date and its end in the book's plan.
    /// </summary>
    public sealed class Quote : Trials
    {
        private readonly QuoteHandle handle;

        /// <summary>
        /// A quote for an order of an instance that also has the jobs of the book, by the same names. Each trial gets
        /// so many evaluations of "auto", with the seed and threads of the options.
        /// </summary>
        public Quote(Plan book, Instance instance, Job order, long effort, EngineOptions options = null)
        {
            NotNegative(effort, nameof(effort));
            int job = Call.NotNull(instance, nameof(instance)).Own(order).Index;
            QuoteHandle made = null;
            using (ConfigHandle config = (options ?? new EngineOptions()).ToConfig())
            {
                Call.NotNull(book, nameof(book)).Use((planned, error) =>
                    Native.shopfront_quote_new(planned, instance.Handle, job, config, effort, out made, error));
            }
            handle = made;
            // The C library shares an instance only through a plan or an engine.
            using (var empty = new Plan(instance))
            {
                Instance = empty.ShareInstance();
            }
            Native.shopfront_quote_earliest_end(handle, out long end).Check();
            EarliestEnd = end;
        }

        /// <summary>An end that no plan beats: that of the order alone in the plant.</summary>
        public long EarliestEnd { get; }

        internal override SafeHandle Handle => handle;

        /// <summary>Up to six dates from the trials that are over, the latest and cheapest first.</summary>
        public IReadOnlyList<Offer> GetOffers() =>
            Locked(() => Call.List(Figures.FoundCount, index => new Offer(handle, index, Instance)));

        /// <summary>The checked plan of the offer that is now at an index.</summary>
        public Plan GetPlan(int offer)
        {
            PlanHandle made = null;
            Call.Detailed(error => Locked(() => Native.shopfront_plan_from_offer(handle, offer, out made, error)));
            return new Plan(made);
        }

        internal override Status Advance(long evaluations, out int finished, IntPtr error) =>
            Native.shopfront_quote_step(handle, evaluations, out finished, error);

        internal override Status Settle() => Native.shopfront_quote_settle_effort(handle);

        internal override Status Describe(ref NativeTrials figures) =>
            Native.shopfront_quote_trials(handle, ref figures);
    }

    /// <summary>A date for an order, and what it costs the other jobs. It is found, not proven.</summary>
    public sealed class Offer
    {
        private readonly string sentence;

        internal Offer(QuoteHandle quote, int index, Instance instance)
        {
            var info = new NativeOffer { StructSize = Marshal.SizeOf<NativeOffer>() };
            Native.shopfront_quote_offer(quote, index, ref info).Check();
            End = info.End;
            Cost = info.Cost;
            Overrun = info.Overrun;
            Delays = Call.Array<NativeDelay>(info.DelayCount, delays =>
                Native.shopfront_quote_delays(quote, index, delays, delays.Length, out _))
                .Each(delay => new KeyValuePair<Job, long>(instance.Jobs[delay.Job], delay.Ticks));
            sentence = Call.Text(text =>
                Native.shopfront_quote_sentence(quote, index, text.Bytes, text.Capacity, out text.Size));
        }

        /// <summary>The tick at which the order is complete.</summary>
        public long End { get; }

        /// <summary>The jobs that it makes later, each with the ticks by which. The longest come first.</summary>
        public IReadOnlyList<KeyValuePair<Job, long>> Delays { get; }

        /// <summary>The sum of those ticks by the jobs' weights, of which none counts as less than 1.</summary>
        public long Cost { get; }

        /// <summary>The overrun of its plan.</summary>
        public long Overrun { get; }

        /// <summary>The offer as a sentence.</summary>
        public override string ToString() => sentence;
    }
}
