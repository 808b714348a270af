using System.Collections.Generic;
using System.Runtime.InteropServices;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>What a <see cref="Note"/> tells of. Later releases may add values.</summary>
    public enum NoteKind
    {
        /// <summary>The plan breaks a rule.</summary>
        Fault = 1,
        /// <summary>The operation ends after its deadline or its job's.</summary>
        Deadline = 2,
        /// <summary>It starts later than the longest wait of the step before allows.</summary>
        Wait = 3,
        /// <summary>It follows a family that is forbidden ahead of its own.</summary>
        Changeover = 4,
        /// <summary>Replanning has mended or assumed something that the planner should know.</summary>
        Replanning = 5,
    }

    /// <summary>A fault or a breach of a plan, or something that replanning has assumed.</summary>
    public sealed class Note
    {
        private readonly string sentence;

        private Note(NotesHandle notes, int index, Instance instance)
        {
            var info = new NativeNote { StructSize = Marshal.SizeOf<NativeNote>() };
            Native.shopfront_notes_note(notes, index, ref info).Check();
            Kind = (NoteKind)info.Kind;
            Operation = info.HasOperation != 0 ? instance.Operations[info.Operation] : null;
            Amount = info.Amount;
            sentence = Call.Text(text =>
                Native.shopfront_notes_sentence(notes, index, text.Bytes, text.Capacity, out text.Size));
        }

        /// <summary>What it tells of.</summary>
        public NoteKind Kind { get; }

        /// <summary>The operation that it is about, or null.</summary>
        public Operation Operation { get; }

        /// <summary>What a breach adds to the overrun: the ticks beyond the limit, or 1 for a changeover.</summary>
        public long Amount { get; }

        /// <summary>The note as a sentence.</summary>
        public override string ToString() => sentence;

        /// <summary>Copies the notes, and frees their handle.</summary>
        internal static IReadOnlyList<Note> Take(NotesHandle notes, Instance instance)
        {
            using (notes)
            {
                Native.shopfront_notes_count(notes, out int count).Check();
                return Call.List(count, index => new Note(notes, index, instance));
            }
        }
    }
}
