using System;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>Gathers machines, jobs and operations, and refuses each bad value where it is given.</summary>
    /// <remarks>Times are ticks. With a <see cref="PlantClock"/> they may also be dates and lengths of time.</remarks>
    /// <example><code>
    /// using (var builder = new InstanceBuilder())
    /// {
    ///     var saw = builder.AddMachine("Saw");
    ///     builder.AddJob("frame").SetDue(6).AddOperation(saw, 5);
    ///     return builder.Build();
    /// }
    /// </code></example>
    public sealed class InstanceBuilder : IDisposable
    {
        private readonly BuilderHandle handle;

        /// <summary>A builder with no machines and no jobs.</summary>
        public InstanceBuilder()
        {
            Native.RequireCompatible();
            BuilderHandle made = null;
            Call.Detailed(error => Native.shopfront_builder_new(out made, error));
            handle = made;
        }

        /// <summary>A builder with no machines and no jobs, whose ticks are those of a clock.</summary>
        public InstanceBuilder(PlantClock clock) : this()
        {
            Clock = Call.NotNull(clock, nameof(clock));
            SetTimeUnit(clock.Unit, clock.TicksPerUnit);
            Edit((own, error) => Native.shopfront_builder_set_origin(own, clock.OriginSeconds, error));
        }

        internal InstanceBuilder(BuilderHandle handle, PlantClock clock)
        {
            this.handle = handle;
            Clock = clock;
        }

        /// <summary>The clock that turns dates into ticks, or null.</summary>
        public PlantClock Clock { get; private set; }

        /// <summary>Asks for a shop, instead of the first that fits the routes.</summary>
        public InstanceBuilder SetShop(Shop shop) =>
            Edit((own, error) => Native.shopfront_builder_set_shop(own, shop, error));

        /// <summary>Sets how jobs move between the machines of a flow shop.</summary>
        public InstanceBuilder SetTransfer(Transfer transfer) =>
            Edit((own, error) => Native.shopfront_builder_set_transfer(own, transfer, error));

        /// <summary>Sets the time from which the plan may change. It is tick 0 by default.</summary>
        public InstanceBuilder SetNow(long now) =>
            Edit((own, error) => Native.shopfront_builder_set_now(own, now, error));

        /// <summary>Sets the time from which the plan may change.</summary>
        public InstanceBuilder SetNow(DateTime now) => SetNow(Ticks(now));

        /// <summary>Says how many ticks make one unit. Times that were given already keep their ticks.</summary>
        public InstanceBuilder SetTimeUnit(TimeUnit unit, long ticksPerUnit = 1)
        {
            Edit((own, error) => Native.shopfront_builder_set_time_unit(own, unit, ticksPerUnit, error));
            Clock = Clock == null ? null : new PlantClock(Clock.Origin, unit, ticksPerUnit);
            return this;
        }

        /// <summary>Adds a machine that is always open and needs no setups.</summary>
        public MachineBuilder AddMachine(string name)
        {
            int index = 0;
            Edit((own, error) =>
                Native.shopfront_builder_add_machine(own, Call.Utf8(name, nameof(name)), out index, error));
            return new MachineBuilder(this, index);
        }

        /// <summary>Adds an operator, a crew or a tool that is always open and has a capacity of 1.</summary>
        public ResourceBuilder AddResource(string name)
        {
            int index = 0;
            Edit((own, error) =>
                Native.shopfront_builder_add_resource(own, Call.Utf8(name, nameof(name)), out index, error));
            return new ResourceBuilder(this, index);
        }

        /// <summary>Adds a job with release 0, weight 1 and no due date. It needs at least one operation.</summary>
        public JobBuilder AddJob(string name)
        {
            int index = 0;
            Edit((own, error) =>
                Native.shopfront_builder_add_job(own, Call.Utf8(name, nameof(name)), out index, error));
            return new JobBuilder(this, index);
        }

        /// <summary>The machine of this name, or null.</summary>
        public MachineBuilder FindMachine(string name)
        {
            lock (handle)
            {
                Status status = Native.shopfront_builder_find_machine(
                    Open(), Call.Utf8(name, nameof(name)), out int index);
                return status.Found() ? new MachineBuilder(this, index) : null;
            }
        }

        /// <summary>The resource of this name, or null.</summary>
        public ResourceBuilder FindResource(string name)
        {
            lock (handle)
            {
                Status status = Native.shopfront_builder_find_resource(
                    Open(), Call.Utf8(name, nameof(name)), out int index);
                return status.Found() ? new ResourceBuilder(this, index) : null;
            }
        }

        /// <summary>The job of this name, or null.</summary>
        public JobBuilder FindJob(string name)
        {
            lock (handle)
            {
                Status status = Native.shopfront_builder_find_job(Open(), Call.Utf8(name, nameof(name)), out int index);
                return status.Found() ? new JobBuilder(this, index) : null;
            }
        }

        /// <summary>The operation with this <see cref="Operation.Index"/>, to be changed.</summary>
        public OperationBuilder GetOperation(int index) => new OperationBuilder(this, index);

        /// <summary>Validates the whole and makes an instance of it. The builder can go on being used.</summary>
        /// <exception cref="ShopfrontException">The plant breaks a rule, or cannot be scheduled.</exception>
        public Instance Build()
        {
            InstanceHandle made = null;
            Edit((own, error) => Native.shopfront_instance_new(own, out made, error));
            return new Instance(made);
        }

        /// <summary>Frees the builder. The instances that it made are not affected.</summary>
        public void Dispose() => handle.Dispose();

        internal long Ticks(DateTime moment) => PlantClock.Required(Clock).ToTicks(moment);

        internal long Ticks(TimeSpan length) => PlantClock.Required(Clock).ToTicks(length);

        /// <summary>The index of something of another builder would silently mean something else here.</summary>
        internal void RequireOwn(InstanceBuilder owner, string noun, string parameter)
        {
            if (owner != this)
            {
                throw new ArgumentException($"The {noun} belongs to another builder.", parameter);
            }
        }

        internal int IndexOf(MachineBuilder machine)
        {
            RequireOwn(Call.NotNull(machine, nameof(machine)).Owner, "machine", nameof(machine));
            return machine.Index;
        }

        internal int[] IndexesOf(ResourceBuilder[] resources, string parameter) =>
            Array.ConvertAll(Call.NotNull(resources, parameter), resource =>
            {
                RequireOwn(Call.NotNull(resource, parameter).Owner, "resource", parameter);
                return resource.Index;
            });

        /// <summary>
        /// Makes one call. The lock keeps threads that share a builder from corrupting native memory.
        /// </summary>
        internal InstanceBuilder Edit(Func<BuilderHandle, IntPtr, Status> call)
        {
            lock (handle)
            {
                Call.Detailed(error => call(Open(), error));
            }
            return this;
        }

        private BuilderHandle Open()
        {
            if (handle.IsClosed)
            {
                throw new ObjectDisposedException(nameof(InstanceBuilder));
            }
            return handle;
        }
    }
}
