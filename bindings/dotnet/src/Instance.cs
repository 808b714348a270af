using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>A plant's machines and jobs, validated and known to have a schedule.</summary>
    /// <remarks>It never changes, so any number of threads may use it at once.</remarks>
    public sealed partial class Instance : IDisposable
    {
        /// <summary>An index that the library reads as a machine that is gone.</summary>
        private const int NoMachine = -1;

        private readonly InstanceHandle handle;
        private readonly Lazy<IReadOnlyList<Machine>> machines;
        private readonly Lazy<IReadOnlyList<Resource>> resources;
        private readonly Lazy<IReadOnlyList<Job>> jobs;
        private readonly Lazy<IReadOnlyList<Operation>> operations;

        internal Instance(InstanceHandle handle)
        {
            this.handle = handle;
            var info = new InstanceInfo { StructSize = Marshal.SizeOf<InstanceInfo>() };
            Native.shopfront_instance_describe(handle, ref info).Check();
            Shop = info.Shop;
            Transfer = info.Transfer;
            Now = info.Now;
            TimeUnit = info.TimeUnit != 0 ? info.TimeUnit : (TimeUnit?)null;
            TicksPerUnit = info.TicksPerUnit;
            bool dated = TimeUnit.HasValue && info.HasOrigin != 0;
            Clock = dated ? PlantClock.FromSeconds(info.Origin, info.TimeUnit, info.TicksPerUnit) : null;

            var terms = new InstanceTerms { StructSize = Marshal.SizeOf<InstanceTerms>() };
            Native.shopfront_instance_describe_terms(handle, ref terms).Check();
            NeedsResources = terms.NeedsResources != 0;

            resources = Copied(() => Call.List(terms.ResourceCount, index => new Resource(Handle, index)));
            machines = Copied(() => Call.List(info.MachineCount, index => new Machine(Handle, index, Resources)));
            jobs = Copied(() => ReadJobs(info.JobCount));
            operations = Copied<Operation>(() => Jobs.SelectMany(job => job.Operations).OrderBy(step => step.Index));
        }

        /// <summary>The shop that was asked for, or else the first that fits the routes.</summary>
        public Shop Shop { get; }

        /// <summary>How jobs move between machines.</summary>
        public Transfer Transfer { get; }

        /// <summary>The tick from which the plan may change.</summary>
        public long Now { get; }

        /// <summary>The unit in which times are shown, if one was given.</summary>
        public TimeUnit? TimeUnit { get; }

        /// <summary>How many ticks make one unit.</summary>
        public long TicksPerUnit { get; }

        /// <summary>The clock that turns ticks into dates, or null without a unit and an origin.</summary>
        public PlantClock Clock { get; }

        /// <summary>The machines, in the order they were added.</summary>
        public IReadOnlyList<Machine> Machines => Read(machines);

        /// <summary>The resources, in the order they were added.</summary>
        public IReadOnlyList<Resource> Resources => Read(resources);

        /// <summary>
        /// Whether any work needs a resource. Its schedules then take a <see cref="Plan"/>, and the members that take
        /// or give bare placements refuse it.
        /// </summary>
        public bool NeedsResources { get; }

        /// <summary>The jobs, in the order they were added.</summary>
        public IReadOnlyList<Job> Jobs => Read(jobs);

        /// <summary>The operations of all jobs, in the order they were added.</summary>
        public IReadOnlyList<Operation> Operations => Read(operations);

        internal InstanceHandle Handle
        {
            get
            {
                ThrowIfDisposed();
                return handle;
            }
        }

        /// <summary>Reads <c>shopfront-instance/1</c> text.</summary>
        /// <exception cref="ShopfrontException">The text is no valid instance; the message says where.</exception>
        public static Instance FromJson(string json)
        {
            Native.RequireCompatible();
            byte[] text = Call.Utf8(json, nameof(json));
            InstanceHandle made = null;
            Call.Detailed(error => Native.shopfront_instance_from_json(text, text.Length - 1, out made, error));
            return new Instance(made);
        }

        /// <summary>Writes it as <c>shopfront-instance/1</c> text, which the command reads too.</summary>
        public string ToJson() =>
            Call.Text(text =>
                Native.shopfront_instance_to_json(Handle, text.Bytes, text.Capacity, out text.Size, IntPtr.Zero));

        /// <summary>A builder that holds this instance, with the same indexes, to be changed and built again.</summary>
        public InstanceBuilder ToBuilder()
        {
            BuilderHandle made = null;
            Call.Detailed(error => Native.shopfront_builder_from_instance(Handle, out made, error));
            return new InstanceBuilder(made, Clock);
        }

        /// <summary>The machine of this name, or null.</summary>
        public Machine FindMachine(string name)
        {
            Status status = Native.shopfront_instance_find_machine(
                Handle, Call.Utf8(name, nameof(name)), out int index);
            return status.Found() ? Machines[index] : null;
        }

        /// <summary>The resource of this name, or null.</summary>
        public Resource FindResource(string name)
        {
            Status status = Native.shopfront_instance_find_resource(
                Handle, Call.Utf8(name, nameof(name)), out int index);
            return status.Found() ? Resources[index] : null;
        }

        /// <summary>The job of this name, or null.</summary>
        public Job FindJob(string name)
        {
            Status status = Native.shopfront_instance_find_job(Handle, Call.Utf8(name, nameof(name)), out int index);
            return status.Found() ? Jobs[index] : null;
        }

        /// <summary>
        /// The setups of the machine of this name. They can be many, so they are read only when asked for.
        /// </summary>
        public IReadOnlyList<Setup> GetSetups(string machine)
        {
            Native.shopfront_instance_find_machine(Handle, Call.Utf8(machine, nameof(machine)), out int found).Check();
            var indexes = Enumerable.Range(0, Machine.Describe(Handle, found).SetupCount);
            return indexes.Select(index => new Setup(Handle, found, index)).ToArray();
        }

        /// <summary>The forbidden changeovers of the machine of this name, from one family to another.</summary>
        public ILookup<string, string> GetForbidden(string machine)
        {
            Native.shopfront_instance_find_machine(Handle, Call.Utf8(machine, nameof(machine)), out int found).Check();
            return Enumerable.Range(0, Machine.Process(Handle, found).ForbiddenCount).ToLookup(
                index => Call.Text(text =>
                    Native.shopfront_instance_forbidden_from(
                        Handle, found, index, text.Bytes, text.Capacity, out text.Size)),
                index => Call.Text(text =>
                    Native.shopfront_instance_forbidden_to(
                        Handle, found, index, text.Bytes, text.Capacity, out text.Size)));
        }

        /// <summary>Checks a schedule against every rule.</summary>
        /// <exception cref="ShopfrontException">It breaks one; the message says which.</exception>
        public void Check(IEnumerable<Placement> schedule)
        {
            NativePlacement[] placements = Match(schedule, strictly: true);
            Call.Detailed(error => Native.shopfront_instance_check(Handle, placements, placements.Length, error));
        }

        /// <summary>Checks a schedule, and gives its value on one <see cref="Objective"/>.</summary>
        public long Score(IEnumerable<Placement> schedule, string objective)
        {
            NativePlacement[] placements = Match(schedule, strictly: true);
            byte[] name = Call.Utf8(objective, nameof(objective));
            long value = 0;
            Call.Detailed(error =>
                Native.shopfront_instance_score(Handle, placements, placements.Length, name, out value, error));
            return value;
        }

        /// <summary>The instance at a later time, with all work fixed that a schedule starts before then.</summary>
        /// <remarks>
        /// For a breakdown or new jobs, first change the instance through <see cref="ToBuilder"/>. Operations that the
        /// schedule lacks stay free. Work that is hit by new downtime ends later, or is freed if it may not pause.
        /// <para>
        /// Warning: a bare schedule keeps no clock, and its steps without ids go by index. Indexes shift when an
        /// instance is built again, and the wrong work is then fixed. Keep a <see cref="Plan"/>, and use
        /// <see cref="ReplanFrom(Plan, long)"/>.
        /// </para>
        /// </remarks>
        public Instance Replan(IEnumerable<Placement> schedule, long now)
        {
            NativePlacement[] placements = Match(schedule, strictly: false);
            InstanceHandle made = null;
            Call.Detailed(error =>
                Native.shopfront_instance_replan(Handle, placements, placements.Length, now, out made, error));
            return new Instance(made);
        }

        /// <summary>The instance at a later time, with all work fixed that a schedule starts before then.</summary>
        /// <remarks>Steps go by index, which may shift. Prefer <see cref="ReplanFrom(Plan, DateTime)"/>.</remarks>
        public Instance Replan(IEnumerable<Placement> schedule, DateTime now) =>
            Replan(schedule, PlantClock.Required(Clock).ToTicks(now));

        /// <summary>The instance at a later time, with all work fixed that a plan starts before then.</summary>
        /// <remarks>
        /// Work that has begun keeps its resources. The plan may be for an earlier instance, and is matched by name.
        /// All its other work becomes <see cref="Operation.Planned"/>, for <see cref="Objective.Moves"/>.
        /// </remarks>
        public Instance ReplanFrom(Plan plan, long now)
        {
            InstanceHandle made = null;
            Call.NotNull(plan, nameof(plan)).Use((followed, error) =>
                Native.shopfront_instance_replan_from(Handle, followed, now, out made, error));
            return new Instance(made);
        }

        /// <summary>The instance at a later time, with all work fixed that a plan starts before then.</summary>
        public Instance ReplanFrom(Plan plan, DateTime now) =>
            ReplanFrom(plan, PlantClock.Required(Clock).ToTicks(now));

        /// <summary>Frees the instance. Its engines and schedules are not affected.</summary>
        public void Dispose() => handle.Dispose();

        /// <summary>
        /// A schedule in this instance's indexes. Unless it is read strictly, what is gone is dropped.
        /// </summary>
        internal NativePlacement[] Match(IEnumerable<Placement> schedule, bool strictly)
        {
            var matched = new List<NativePlacement>();
            foreach (Placement placement in Call.NotNull(schedule, nameof(schedule)))
            {
                Operation operation = Find(Call.NotNull(placement, nameof(schedule)).Operation);
                Machine machine = FindMachine(placement.Machine.Name);
                if (strictly && (operation == null || machine == null))
                {
                    string missing = operation == null ? $"job {placement.Operation}" : $"machine {placement.Machine}";
                    throw new ShopfrontException(Status.InvalidSchedule, $"the instance has no {missing}");
                }
                if (operation != null)
                {
                    matched.Add(new NativePlacement
                    {
                        Operation = operation.Index,
                        Machine = machine?.Index ?? NoMachine,
                        Start = placement.Start,
                        End = placement.End,
                    });
                }
            }
            return matched.ToArray();
        }

        private static Lazy<IReadOnlyList<T>> Copied<T>(Func<IEnumerable<T>> items) =>
            new Lazy<IReadOnlyList<T>>(() => Array.AsReadOnly(items().ToArray()));

        private IEnumerable<Job> ReadJobs(int count)
        {
            var all = new Job[count];
            for (int index = 0; index < count; index++)
            {
                all[index] = new Job(Handle, index, this, all);
            }
            return all;
        }

        /// <summary>After Dispose a list always throws, whether or not it happened to be read before.</summary>
        private T Read<T>(Lazy<T> list)
        {
            ThrowIfDisposed();
            return list.Value;
        }

        private void ThrowIfDisposed()
        {
            if (handle.IsClosed)
            {
                throw new ObjectDisposedException(nameof(Instance));
            }
        }
    }
}
