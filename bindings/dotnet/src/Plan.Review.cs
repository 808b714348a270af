using System;
using System.Collections.Generic;
using Shopfront.Interop;

namespace Shopfront
{
    // What there is to say about a plan: its faults, breaches and loads, its changes, and its explanation.
    public sealed partial class Plan
    {
        private static readonly object BetweenPlans = new object();

        /// <summary>Every fault for which <see cref="Check"/> would refuse it. A valid plan has none.</summary>
        public IReadOnlyList<Note> GetFaults()
        {
            NotesHandle notes = null;
            Use((own, error) => Native.shopfront_plan_faults(own, out notes, error));
            return Note.Take(notes, Instance);
        }

        /// <summary>
        /// Checks it, and lists each missed deadline, wait that is too long and forbidden changeover.
        /// </summary>
        public IReadOnlyList<Note> GetBreaches()
        {
            NotesHandle notes = null;
            Use((own, error) => Native.shopfront_plan_breaches(own, out notes, error));
            return Note.Take(notes, Instance);
        }

        /// <summary>Checks it, and lists its loads in the order of their starts.</summary>
        public IReadOnlyList<Load> GetLoads() =>
            Locked(own =>
            {
                NativeLoad[] loads = Call.DetailedItems((NativeLoad[] items, out int count, IntPtr error) =>
                    Native.shopfront_plan_loads(own, items, items.Length, out count, error));
                var members = new Queue<int>(Call.DetailedItems((int[] items, out int count, IntPtr error) =>
                    Native.shopfront_plan_load_members(own, items, items.Length, out count, error)));
                return loads.Each(load =>
                    new Load(load, Instance, Call.List(load.MemberCount, _ => Instance.Operations[members.Dequeue()])));
            });

        /// <summary>
        /// Checks it, and compares it with an old plan, or else with what its instance has as planned.
        /// </summary>
        public Changes GetChanges(Plan old = null)
        {
            ChangesHandle changes = null;
            // Two plans that are compared with each other would otherwise each hold one lock and wait for the other.
            lock (BetweenPlans)
            {
                UseOptional(old, (earlier, error) =>
                    Locked(own => Native.shopfront_plan_changes(own, earlier, out changes, error)));
            }
            using (changes)
            {
                return new Changes(changes, Instance);
            }
        }

        /// <summary>Checks it, and works out why each job ends when it does. Dispose that when it has served.</summary>
        public Explanation Explain()
        {
            ExplanationHandle made = null;
            Use((own, error) => Native.shopfront_plan_explain(own, out made, error));
            return new Explanation(made, ShareInstance());
        }
    }
}
