using System.Collections.Generic;
using System.Runtime.InteropServices;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>What a job was doing, or waiting for. Later releases may add values.</summary>
    public enum Cause
    {
        /// <summary>The job was worked on.</summary>
        Work = 1,
        /// <summary>It was there while its machine was set up for it.</summary>
        Setup = 2,
        /// <summary>The lag after the step before was running.</summary>
        Lag = 3,
        /// <summary>The machine, or a resource that the work needs, was off shift or away.</summary>
        Closed = 4,
        /// <summary>The machine was down during its shifts.</summary>
        Down = 5,
        /// <summary>The machine had other work ahead of it, or was not ready.</summary>
        Machine = 6,
        /// <summary>Other work held a resource that it needed, or that the work ahead of it did.</summary>
        Resource = 7,
        /// <summary>A job that it comes after was not there.</summary>
        Part = 8,
        /// <summary>The operation's own release had not come.</summary>
        Material = 9,
        /// <summary>Another job of its load was not there.</summary>
        Load = 10,
        /// <summary>It may not pause, and the open time that was left was too short.</summary>
        Stretch = 11,
        /// <summary>
        /// Nothing was in its way: it is frozen, held for a later step or its due date, or was put there by hand.
        /// </summary>
        Held = 12,
        /// <summary>
        /// It waited in open hours before the instance's now, when the plant's work is not all known.
        /// </summary>
        Past = 13,
    }

    /// <summary>The ticks that one step of a job spent on one cause.</summary>
    public sealed class Share
    {
        private readonly string sentence;

        internal Share(ExplanationHandle explanation, int job, int index, Instance instance)
        {
            var info = new NativeShare { StructSize = Marshal.SizeOf<NativeShare>() };
            Native.shopfront_explanation_share(explanation, job, index, ref info).Check();
            Cause = (Cause)info.Cause;
            Ticks = info.Ticks;
            Operation = instance.Operations[info.Operation];
            Asset = Asset.Read(info.AssetKind, info.Asset, instance);
            Other = info.HasOther != 0 ? instance.Jobs[info.Other] : null;
            Span = new Interval(info.Start, info.End);
            Behind = Call.Items((int[] ahead, out int count) =>
                Native.shopfront_explanation_behind(explanation, job, index, ahead, ahead.Length, out count))
                .Each(operation => instance.Operations[operation]);
            sentence = Call.Text(text =>
                Native.shopfront_explanation_sentence(
                    explanation, job, index, text.Bytes, text.Capacity, out text.Size));
        }

        /// <summary>What the job was doing, or waiting for.</summary>
        public Cause Cause { get; }

        /// <summary>How long; at least 1.</summary>
        public long Ticks { get; }

        /// <summary>The step that ran, or was next.</summary>
        public Operation Operation { get; }

        /// <summary>The resource that was taken or closed, and otherwise the step's machine.</summary>
        public Asset Asset { get; }

        /// <summary>The job that was waited for, as a part or for a load, or null.</summary>
        public Job Other { get; }

        /// <summary>All of the ticks lie in this. Those of other shares may lie among them.</summary>
        public Interval Span { get; }

        /// <summary>The operations that held the machine or resource meanwhile, by their starts.</summary>
        public IReadOnlyList<Operation> Behind { get; }

        /// <summary>The share in words, such as "waited 45 min for Kiln, behind Urn".</summary>
        public override string ToString() => sentence;
    }
}
