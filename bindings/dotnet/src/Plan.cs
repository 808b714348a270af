using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>One whole schedule of one instance: each operation's machine, times, setup and resources.</summary>
    /// <remarks>
    /// It may lack operations and break rules until it is checked. Jobs, machines and resources that it is given are
    /// matched by name. It stays valid when its engine and instance are disposed, and any thread may use it.
    /// </remarks>
    public sealed partial class Plan : IDisposable
    {
        private readonly PlanHandle handle;

        /// <summary>A plan that places nothing yet.</summary>
        public Plan(Instance instance) : this(Empty(Call.NotNull(instance, nameof(instance)).Handle)) { }

        internal Plan(PlanHandle handle)
        {
            this.handle = handle;
            Instance = ShareInstance();
        }

        /// <summary>The instance that it is for. This object belongs to the plan, and is disposed with it.</summary>
        public Instance Instance { get; }

        /// <summary>A copy in the indexes and ticks of an instance, which may be a later version of its own.</summary>
        /// <remarks>
        /// Work that is gone is dropped, and reading work on a machine or resource that is gone throws. Members that
        /// take an older plan match it by themselves.
        /// </remarks>
        public Plan MatchedTo(Instance instance)
        {
            InstanceHandle plant = Call.NotNull(instance, nameof(instance)).Handle;
            PlanHandle made = null;
            Use((own, error) => Native.shopfront_plan_matched_to(own, plant, out made, error));
            return new Plan(made);
        }

        /// <summary>Takes all operations out.</summary>
        public void Clear() => Locked(own => Native.shopfront_plan_clear(own)).Check();

        /// <summary>Places an operation, with a resource for each need of its machine and then of its own.</summary>
        /// <remarks>
        /// Operations that tie in time on one machine run in the order in which they were first placed. Placing one
        /// again moves it, and forgets its setup.
        /// </remarks>
        public void Place(Placement placement, params Resource[] resources)
        {
            NativePlacement at = Instance.Match(new[] { Call.NotNull(placement, nameof(placement)) }, true)[0];
            int[] held = IndexesOf(resources);
            Use((own, error) =>
                Native.shopfront_plan_place(own, at.Operation, at.Machine, at.Start, at.End, held, held.Length, error));
        }

        /// <summary>Says when the setup before a placed operation is done, and what it holds.</summary>
        public void PlaceSetup(Operation operation, long start, long end, params Resource[] resources)
        {
            int index = Instance.Own(operation).Index;
            int[] held = IndexesOf(resources);
            Use((own, error) => Native.shopfront_plan_place_setup(own, index, start, end, held, held.Length, error));
        }

        /// <summary>Becomes the schedule at an index of the front in <c>shopfront-result/1</c> text.</summary>
        public void ReadJson(string json, int point = 0)
        {
            byte[] text = Call.Utf8(json, nameof(json));
            Use((own, error) => Native.shopfront_plan_read_json(own, text, text.Length - 1, point, error));
        }

        /// <summary>Writes it as <c>shopfront-result/1</c> text, which the command reads too.</summary>
        public string ToJson() =>
            Locked(own =>
                Call.Text(text => Native.shopfront_plan_to_json(own, text.Bytes, text.Capacity, out text.Size)));

        /// <summary>A copy of the operations that are placed, with those that tie in the order they run.</summary>
        public IReadOnlyList<PlannedOperation> GetOperations() =>
            Locked(own =>
            {
                // Only the number is wanted here, so the buffer is short unless the plan is empty.
                Native.shopfront_plan_placements(own, null, 0, out int count);
                NativePlacement[] placed = Call.Array<NativePlacement>(count, items =>
                    Native.shopfront_plan_placements(own, items, items.Length, out _));
                return Call.List(count, place => PlannedOperation.Read(own, Instance, placed[place].Operation));
            });

        /// <summary>Where it has an operation, or null if that is not placed.</summary>
        public PlannedOperation GetOperation(Operation operation) =>
            Locked(own => PlannedOperation.Read(own, Instance, Instance.Own(operation).Index));

        /// <summary>The tick at which a job's last operation ends, if that is placed.</summary>
        public long? GetCompletion(Job job)
        {
            NativePlannedJob figures = Figures(Instance.Own(job));
            return figures.IsComplete != 0 ? figures.Completion : (long?)null;
        }

        /// <summary>A job's completion less its due date, if it has both. It is negative for an early job.</summary>
        public long? GetLateness(Job job) => GetCompletion(job) - Instance.Own(job).Due;

        /// <summary>What a job's free operations add to the overrun: the sum of their breaches.</summary>
        public long GetOverrun(Job job) => Figures(Instance.Own(job)).Overrun;

        /// <summary>Checks it against every rule. A breach, such as a missed deadline, breaks none.</summary>
        /// <exception cref="ShopfrontException">It breaks one; the message says which.</exception>
        public void Check() => Use((own, error) => Native.shopfront_plan_check(own, error));

        /// <summary>Checks it, and gives its value on one <see cref="Objective"/>.</summary>
        public long Score(string objective)
        {
            byte[] name = Call.Utf8(objective, nameof(objective));
            long value = 0;
            Use((own, error) => Native.shopfront_plan_score(own, name, out value, error));
            return value;
        }

        /// <summary>Frees the plan. What was read from it stays valid.</summary>
        public void Dispose()
        {
            handle.Dispose();
            Instance.Dispose();
        }

        /// <summary>Makes one call that takes a shopfront_error.</summary>
        internal void Use(Func<PlanHandle, IntPtr, Status> call) =>
            Call.Detailed(error => Locked(own => call(own, error)));

        internal void FillFrom(EngineHandle engine, int point)
        {
            lock (handle)
            {
                Status status = Native.shopfront_engine_plan(engine, point, Open());
                if (status == Status.BadArgument)
                {
                    throw new ShopfrontException(status, "the plan is for another instance than the engine's");
                }
                status.Check();
            }
        }

        /// <summary>Like <see cref="Use"/>, and passes NULL for no plan.</summary>
        internal static void UseOptional(Plan plan, Func<PlanHandle, IntPtr, Status> call)
        {
            if (plan != null)
            {
                plan.Use(call);
                return;
            }
            using (var none = new PlanHandle())
            {
                Call.Detailed(error => call(none, error));
            }
        }

        /// <summary>Another handle to its instance, which the caller disposes.</summary>
        internal Instance ShareInstance()
        {
            InstanceHandle shared = null;
            Use((own, error) => Native.shopfront_instance_from_plan(own, out shared, error));
            return new Instance(shared);
        }

        private static PlanHandle Empty(InstanceHandle instance)
        {
            PlanHandle made = null;
            Call.Detailed(error => Native.shopfront_plan_new(instance, out made, error));
            return made;
        }

        /// <summary>The lock keeps threads that share a plan from corrupting native memory.</summary>
        private T Locked<T>(Func<PlanHandle, T> call)
        {
            lock (handle)
            {
                return call(Open());
            }
        }

        private PlanHandle Open()
        {
            if (handle.IsClosed)
            {
                throw new ObjectDisposedException(nameof(Plan));
            }
            return handle;
        }

        private NativePlannedJob Figures(Job job)
        {
            var figures = new NativePlannedJob { StructSize = Marshal.SizeOf<NativePlannedJob>() };
            Locked(own => Native.shopfront_plan_job(own, job.Index, ref figures)).Check();
            return figures;
        }

        private int[] IndexesOf(Resource[] resources) =>
            Array.ConvertAll(Call.NotNull(resources, nameof(resources)), given => Instance.Own(given).Index);
    }
}
