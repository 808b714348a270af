using System;
using System.Collections.Generic;
using System.Collections.ObjectModel;
using System.Linq;
using System.Runtime.InteropServices;
using System.Threading;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>A search for the front of one instance.</summary>
    /// <remarks>
    /// Any thread may call any member. While a solve runs, reading waits for the end of its present step.
    /// The instance, options, warm start and total of evaluations determine the front to the bit.
    /// </remarks>
    public sealed partial class Engine : IDisposable
    {
        private static readonly object BetweenEngines = new object();

        private readonly EngineHandle handle;
        private readonly Dictionary<string, string> parameters;
        private readonly object gate = new object();
        /// <summary>The native bytes that the collector has been told of.</summary>
        private long pressure;
        /// <summary>The threads that wait for the gate. A solve lets them go first.</summary>
        private int waiting;
        private int disposed;

        /// <summary>Takes all the memory that the search will need. It does not need the instance to stay.</summary>
        /// <exception cref="ShopfrontException">The options do not fit the instance, or there is no memory.</exception>
        public Engine(Instance instance, EngineOptions options = null)
        {
            InstanceHandle plant = Call.NotNull(instance, nameof(instance)).Handle, shared = null;
            EngineHandle made = null;
            using (ConfigHandle config = (options ?? new EngineOptions()).ToConfig())
            {
                Native.shopfront_config_algorithm(config, out int algorithm).Check();
                Algorithm = Algorithm.All[algorithm];
                parameters = Algorithm.Parameters.ToDictionary(each => each.Name, each => Setting(config, each.Name));
                Call.Detailed(error => Native.shopfront_engine_new(plant, config, out made, error));
            }
            handle = made;
            Call.Detailed(error => Native.shopfront_instance_from_engine(handle, out shared, error));
            Instance = new Instance(shared);

            NativeStatistics figures = Figures();
            Simd = Call.Text(text => Native.shopfront_engine_simd(handle, text.Bytes, text.Capacity, out text.Size));
            Objectives = Enumerable.Range(0, figures.ObjectiveCount).Select(ObjectiveName).ToList().AsReadOnly();
            long[] limits = Call.Array<long>(figures.LimitCount, values =>
                Native.shopfront_engine_limits(handle, values, values.Length, out _));
            Limits = new ReadOnlyDictionary<string, long>(
                Enumerable.Range(0, limits.Length).ToDictionary(LimitName, index => limits[index]));
            // So that engines which nobody disposes are collected before their memory runs the process out.
            pressure = Math.Max(1, Math.Min(figures.Memory, int.MaxValue));
            GC.AddMemoryPressure(pressure);
        }

        /// <summary>Takes back what the collector was told. The handle frees the native engine by itself.</summary>
        ~Engine()
        {
            RelievePressure();
        }

        /// <summary>The instance that it solves. This object belongs to the engine, and is disposed with it.</summary>
        public Instance Instance { get; }

        /// <summary>The method in use.</summary>
        public Algorithm Algorithm { get; }

        /// <summary>What each point's values are.</summary>
        public IReadOnlyList<string> Objectives { get; }

        /// <summary>Each limited value, and the most that it may be.</summary>
        public IReadOnlyDictionary<string, long> Limits { get; }

        /// <summary>Each parameter's value, as the text that sets it.</summary>
        public IReadOnlyDictionary<string, string> Parameters => new ReadOnlyDictionary<string, string>(parameters);

        /// <summary>The vector level in use, as the parameter "simd" names it.</summary>
        public string Simd { get; }

        /// <summary>The bytes that such an engine would take, found without taking them.</summary>
        public static long MemoryNeeded(Instance instance, EngineOptions options = null)
        {
            InstanceHandle plant = Call.NotNull(instance, nameof(instance)).Handle;
            long bytes = 0;
            using (ConfigHandle config = (options ?? new EngineOptions()).ToConfig())
            {
                Call.Detailed(error => Native.shopfront_engine_memory_needed(plant, config, out bytes, error));
            }
            return bytes;
        }

        /// <summary>Seeds the front with a schedule, before the first step. It may be of an earlier instance.</summary>
        /// <remarks>
        /// New jobs are inserted, missing ones dropped, and the order is repaired where it breaks a rule. Steps
        /// without ids go by index, which may shift; <see cref="StartFromPlan"/> is safe from that.
        /// </remarks>
        public void StartFrom(IEnumerable<Placement> schedule)
        {
            NativePlacement[] placements = Instance.Match(schedule, strictly: false);
            Change(error => Native.shopfront_engine_start_from(handle, placements, placements.Length, error));
        }

        /// <summary>Seeds the front with a plan, before the first step. It may be for an earlier instance.</summary>
        public void StartFromPlan(Plan plan)
        {
            using (Enter())
            {
                Call.NotNull(plan, nameof(plan)).Use((earlier, error) =>
                    Native.shopfront_engine_start_from_plan(handle, earlier, error));
            }
        }

        /// <summary>Seeds the front with every schedule of another engine, before the first step.</summary>
        public void StartFrom(Engine earlier)
        {
            if (Call.NotNull(earlier, nameof(earlier)) == this)
            {
                throw new ArgumentException("An engine cannot start from itself.", nameof(earlier));
            }
            // Two engines that start from each other would otherwise each hold one gate and wait for the other.
            lock (BetweenEngines)
            {
                using (earlier.Enter())
                {
                    Change(error => Native.shopfront_engine_start_from_engine(handle, earlier.handle, error));
                }
            }
        }

        /// <summary>
        /// Seeds the front with every schedule in <c>shopfront-result/1</c> text, before the first step.
        /// </summary>
        public void StartFromJson(string json)
        {
            byte[] text = Call.Utf8(json, nameof(json));
            Change(error => Native.shopfront_engine_start_from_json(handle, text, text.Length - 1, error));
        }

        /// <summary>
        /// Grants more evaluations, and searches on this thread until all that were granted are spent.
        /// </summary>
        /// <remarks>It allocates nothing. After the first step the front has at least one point.</remarks>
        public StepOutcome Step(long evaluations)
        {
            if (evaluations < 0)
            {
                throw new ArgumentOutOfRangeException(nameof(evaluations));
            }
            using (Enter())
            {
                Native.shopfront_engine_step(handle, evaluations, out StepOutcome outcome).Check();
                return outcome;
            }
        }

        /// <summary>
        /// Ends the running step or solve, or else the next one. A solve then returns its front as usual.
        /// </summary>
        public void Cancel()
        {
            ThrowIfDisposed();
            Native.shopfront_engine_cancel(handle).Check();
        }

        /// <summary>
        /// Starts every plan of the front late, as <see cref="Plan.StartLate"/> does, and filters and sorts the front
        /// again. Until the next step, <see cref="GetFront"/> and <see cref="GetPlan"/> give these plans.
        /// </summary>
        public void StartLate(long spare = 0) =>
            Change(error => Native.shopfront_engine_start_late(handle, spare, error));

        /// <summary>The figures of the search so far.</summary>
        public Statistics GetStatistics()
        {
            using (Enter())
            {
                return Measure(Figures());
            }
        }

        /// <summary>A copy of the points found so far.</summary>
        public Front GetFront()
        {
            using (Enter())
            {
                NativeStatistics figures = Figures();
                string[] names = Objectives.Concat(Enumerable.Range(0, figures.LimitCount).Select(LimitName)).ToArray();
                var points = Enumerable.Range(0, figures.PointCount).Select(index => Point(index, names)).ToArray();
                int knee = 0;
                if (points.Length > 0)
                {
                    Native.shopfront_engine_knee(handle, out knee).Check();
                }
                return new Front(points, knee, Measure(figures));
            }
        }

        /// <summary>A point's schedule: fixed operations first, and each machine's in the order they run.</summary>
        /// <exception cref="InvalidOperationException">
        /// The search has gone on, and the front no longer has it.
        /// </exception>
        /// <exception cref="ShopfrontException">The instance needs resources; use <see cref="GetPlan"/>.</exception>
        public IReadOnlyList<Placement> GetSchedule(FrontPoint point)
        {
            using (Enter())
            {
                int index = IndexOf(Call.NotNull(point, nameof(point)));
                IReadOnlyList<Operation> operations = Instance.Operations;
                IReadOnlyList<Machine> machines = Instance.Machines;
                NativePlacement[] schedule = Call.Array<NativePlacement>(operations.Count, items =>
                    Native.shopfront_engine_schedule(handle, index, items, items.Length, out _));
                return Array.ConvertAll(
                    schedule, each =>
                        new Placement(operations[each.Operation], machines[each.Machine], each.Start, each.End));
            }
        }

        /// <summary>A point's schedule with its resources and setups. Dispose it when it has served.</summary>
        /// <exception cref="InvalidOperationException">The front no longer has the point.</exception>
        public Plan GetPlan(FrontPoint point)
        {
            using (Enter())
            {
                int index = IndexOf(Call.NotNull(point, nameof(point)));
                var plan = new Plan(Instance);
                FillPlan(index, plan);
                return plan;
            }
        }

        /// <summary>
        /// Fills a plan for this engine's instance with the schedule at an index of the present front. It allocates
        /// nothing, unless the front was started late.
        /// </summary>
        public void FillPlan(int point, Plan plan)
        {
            using (Enter())
            {
                Call.NotNull(plan, nameof(plan)).FillFrom(handle, point);
            }
        }

        /// <summary>
        /// The front and its schedules as <c>shopfront-result/1</c> text, which the command reads too.
        /// </summary>
        public string ToJson()
        {
            using (Enter())
            {
                return Call.Text(text =>
                    Native.shopfront_engine_to_json(handle, text.Bytes, text.Capacity, out text.Size));
            }
        }

        /// <summary>
        /// Ends a running step, and frees the engine. A running solve throws ObjectDisposedException.
        /// </summary>
        public void Dispose()
        {
            if (Interlocked.Exchange(ref disposed, 1) != 0)
            {
                return;
            }
            Native.shopfront_engine_cancel(handle);
            lock (gate)
            {
                handle.Dispose();
                Instance.Dispose();
            }
            RelievePressure();
            GC.SuppressFinalize(this);
        }

        private static string Setting(ConfigHandle config, string name)
        {
            byte[] key = Call.Utf8(name, nameof(name));
            return Call.Text(text =>
                Native.shopfront_config_get(config, key, text.Bytes, text.Capacity, out text.Size));
        }

        private NativeStatistics Figures()
        {
            var figures = new NativeStatistics { StructSize = Marshal.SizeOf<NativeStatistics>() };
            Native.shopfront_engine_statistics(handle, ref figures).Check();
            return figures;
        }

        private Statistics Measure(NativeStatistics figures)
        {
            var convergence = new NativeConvergence { StructSize = Marshal.SizeOf<NativeConvergence>() };
            Native.shopfront_engine_convergence(handle, ref convergence).Check();
            long[] bounds = Call.Items((long[] values, out int count) =>
                Native.shopfront_engine_bounds(handle, values, values.Length, out count));
            return new Statistics(figures, convergence, bounds);
        }

        private string ObjectiveName(int index) =>
            Call.Text(text =>
                Native.shopfront_engine_objective(handle, index, text.Bytes, text.Capacity, out text.Size));

        private string LimitName(int index) =>
            Call.Text(text =>
                Native.shopfront_engine_limit_name(handle, index, text.Bytes, text.Capacity, out text.Size));

        private FrontPoint Point(int index, string[] names)
        {
            long[] values = Call.Array<long>(Objectives.Count, items =>
                Native.shopfront_engine_point(handle, index, items, items.Length, out _));
            long[] limited = Call.Array<long>(Limits.Count, items =>
                Native.shopfront_engine_limited_values(handle, index, items, items.Length, out _));
            return new FrontPoint(names, values, limited);
        }

        /// <summary>Finds a point by its values, since every step may move it.</summary>
        private int IndexOf(FrontPoint point)
        {
            int count = Figures().PointCount, width = Objectives.Count;
            long[] front = Call.Array<long>(count * width, values =>
                Native.shopfront_engine_front(handle, values, values.Length, out _));
            for (int index = 0; index < count; index++)
            {
                if (new ArraySegment<long>(front, index * width, width).SequenceEqual(point))
                {
                    return index;
                }
            }
            throw new InvalidOperationException($"The front no longer has the point {point}; get the front again.");
        }

        private void Change(Func<IntPtr, Status> call)
        {
            using (Enter())
            {
                Call.Detailed(call);
            }
        }

        private void RelievePressure()
        {
            if (pressure > 0)
            {
                GC.RemoveMemoryPressure(pressure);
                pressure = 0;
            }
        }

        private void ThrowIfDisposed()
        {
            if (Volatile.Read(ref disposed) != 0)
            {
                throw new ObjectDisposedException(nameof(Engine));
            }
        }

        /// <summary>Takes the native engine, which serves one thread at a time, until the turn is disposed.</summary>
        private Turn Enter()
        {
            Interlocked.Increment(ref waiting);
            try
            {
                Monitor.Enter(gate);
            }
            finally
            {
                Interlocked.Decrement(ref waiting);
            }
            if (Volatile.Read(ref disposed) != 0)
            {
                Monitor.Exit(gate);
                throw new ObjectDisposedException(nameof(Engine));
            }
            return new Turn(gate);
        }

        private struct Turn : IDisposable
        {
            private readonly object gate;

            public Turn(object gate)
            {
                this.gate = gate;
            }

            public void Dispose() => Monitor.Exit(gate);
        }
    }
}
