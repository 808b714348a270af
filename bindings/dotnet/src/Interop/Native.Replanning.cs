using System;
using System.Runtime.InteropServices;

namespace Shopfront.Interop
{
    // The calls and structs of shopfront.h for notes, replanning and what has changed.
    internal static partial class Native
    {
        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_faults(PlanHandle plan, out NotesHandle notes, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_breaches(PlanHandle plan, out NotesHandle notes, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern void shopfront_notes_free(IntPtr notes);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_notes_count(NotesHandle notes, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_notes_note(NotesHandle notes, int note, ref NativeNote info);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_notes_sentence(
            NotesHandle notes, int note, [Out] byte[] buffer, long capacity, out long size);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_replanning_new(long now, out ReplanningHandle replanning, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern void shopfront_replanning_free(IntPtr replanning);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_replanning_set_freeze(
            ReplanningHandle replanning, long span, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_replanning_set_lenient(ReplanningHandle replanning, int lenient);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_replanning_report(
            ReplanningHandle replanning, int operation, int status, int[] machine, long[] start, long[] end,
            long[] remaining, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_replan_with(
            InstanceHandle instance, PlanHandle plan, ReplanningHandle replanning, out InstanceHandle replanned,
            out NotesHandle notes, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_without_jobs(
            InstanceHandle instance, int[] jobs, int count, out InstanceHandle smaller, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_instance_refined(
            InstanceHandle instance, long factor, out InstanceHandle refined, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_matched_to(
            PlanHandle plan, InstanceHandle instance, out PlanHandle matched, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_plan_changes(
            PlanHandle plan, PlanHandle old, out ChangesHandle changes, IntPtr error);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern void shopfront_changes_free(IntPtr changes);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_changes_moves(
            ChangesHandle changes, [Out] NativeMove[] moves, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_changes_now_late(
            ChangesHandle changes, [Out] int[] jobs, int capacity, out int count);

        [DllImport(Name, CallingConvention = Cdecl, ExactSpelling = true)]
        internal static extern Status shopfront_changes_now_on_time(
            ChangesHandle changes, [Out] int[] jobs, int capacity, out int count);
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeNote
    {
        public int StructSize;
        public int Kind;
        public int HasOperation;
        public int Operation;
        public long Amount;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct NativeMove
    {
        public int Operation;
        public int HasOldMachine;
        public int OldMachine;
        public int Machine;
        public long OldStart;
        public long Start;
        public long End;
    }
}
