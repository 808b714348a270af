using System;
using System.Linq;
using Shopfront;

internal static class PlanTests
{
    private static readonly DateTime Monday = new DateTime(2026, 3, 2);

    public static void DatesAssembliesAndResourcesReadBack()
    {
        using (Instance built = Workshop(), read = Instance.FromJson(built.ToJson()))
        {
            Resource fitters = read.FindResource("Fitters");
            Machine press = read.Machines[0];
            Operation pressing = read.Operations[0];
            Expect.Shown(
                "[2, 10080, [360, 840), [[2280, 2300)], [[0, 500)], True]",
                new object[]
                {
                    fitters.Capacity, fitters.ShiftPeriod, fitters.Shifts[0], fitters.Overtime,
                    read.Resources[2].Downtime, read.NeedsResources,
                });
            Expect.Shown(
                "[3, [[0, 60)], [1 of Fitters or Setter], [1 of Setter]]",
                new object[] { press.Rate, press.Overtime, press.Needs, press.SetupNeeds });
            Expect.Shown(
                "[600, 1900, 1800, [Frame], [2 of Jig], [Fitters]]",
                new object[]
                {
                    pressing.Release, pressing.Deadline, pressing.Job.Deadline, pressing.After, pressing.Needs,
                    read.Operations[1].FixedResources,
                });
        }
    }

    /// <summary>The fitters leave at 840 with 20 minutes of the bike to go, and are back at 1800.</summary>
    public static void APlanIsFilledByHandCheckedStoredAndFollowed()
    {
        using (Instance workshop = Workshop())
        using (Plan plan = new Plan(workshop), stored = new Plan(workshop))
        {
            Operation bike = workshop.Operations[0], frame = workshop.Operations[1];
            Resource fitters = workshop.Resources[0], setter = workshop.Resources[1], jig = workshop.Resources[2];
            Expect.Shown("[null, null]", new object[] { plan.GetOperation(bike), plan.GetLateness(bike.Job) });
            plan.Place(new Placement(frame, workshop.Machines[0], 390, 420), fitters);
            plan.Place(new Placement(bike, workshop.Machines[0], 600, 1820), fitters, jig);
            Expect.Throws<ShopfrontException>(plan.Check, "job Bike, step 1: its setup");
            plan.PlaceSetup(bike, 420, 465, setter);
            stored.ReadJson(plan.ToJson());
            plan.Clear();

            Expect.Shown("[]", plan.GetOperations());
            Expect.Shown(
                "[Frame, step 1 on Press [390, 420) with Fitters, Bike, step 1 on Press [600, 1820) with Fitters, Jig]",
                stored.GetOperations());
            Expect.Shown(
                "[[420, 465), [Setter], 1820, 320, 20, 45]",
                new object[]
                {
                    stored.GetOperation(bike).Setup, stored.GetOperation(bike).SetupResources,
                    stored.GetCompletion(bike.Job), stored.GetLateness(bike.Job), stored.GetOverrun(bike.Job),
                    stored.Score("setup-time"),
                });
            using (Instance later = workshop.ReplanFrom(stored, Monday.AddHours(11)))
            {
                Expect.Shown("[Fitters, Jig]", later.Operations[0].FixedResources);
            }
            var bare = stored.GetOperations().Select(each => each.Placement);
            Expect.Same(Status.Unsupported, Expect.Throws<ShopfrontException>(() => workshop.Check(bare)).Status);
        }
    }

    public static void APlanOutlivesItsEngineAndStartsAnother()
    {
        Plan plan;
        using (Instance instance = TwoJobs())
        using (var engine = new Engine(instance))
        {
            plan = engine.GetPlan(engine.Solve(1000)[0]);
            Expect.Same(7, plan.Score("makespan"));
            engine.FillPlan(1, plan);
        }
        using (Instance instance = TwoJobs())
        using (var next = new Engine(instance))
        {
            next.StartFromPlan(plan);
            next.Step(0);
            Expect.Shown("[[11, 0]]", next.GetFront());
            Expect.Throws<ShopfrontException>(() => next.FillPlan(0, plan), "another instance");
        }
        plan.Dispose();
        Expect.Throws<ObjectDisposedException>(plan.Check);
    }

    public static void AResourceOfAnotherBuilderIsRefused()
    {
        using (InstanceBuilder one = new InstanceBuilder(), other = new InstanceBuilder())
        {
            Expect.Throws<ArgumentException>(
                () => one.AddMachine("Saw").AddNeed(other.AddResource("Ann")), "resource belongs to another builder");
        }
    }

    private static Instance TwoJobs() =>
        Instance.FromJson(@"{'machines': [{'name': 'Saw'}, {'name': 'Drill'}], 'jobs': [
            {'name': 'frame', 'due': 6, 'operations': [{'durations': {'Saw': 5}}, {'durations': {'Drill': 1}}]},
            {'name': 'panel', 'due': 20, 'operations': [{'durations': {'Saw': 1}}, {'durations': {'Drill': 5}}]}]}"
            .Replace('\'', '"'));

    private static Instance Workshop()
    {
        using (var builder = new InstanceBuilder(new PlantClock(Monday, TimeUnit.Minute)).SetNow(400))
        {
            var early = new Shift(TimeSpan.FromHours(6), TimeSpan.FromHours(14), DayOfWeek.Monday, DayOfWeek.Tuesday);
            ResourceBuilder fitters = builder.AddResource("Fitters").SetCapacity(2).SetShifts(early);
            fitters.AddOvertime(Monday.AddMinutes(2280), Monday.AddMinutes(2300));
            ResourceBuilder setter = builder.AddResource("Setter");
            builder.AddResource("Jig").SetCapacity(2).AddDowntime(Monday, Monday.AddMinutes(500));
            MachineBuilder press = builder.AddMachine("Press").SetRate(3).SetSetup("red", "white", 45);
            press.AddOvertime(Monday, Monday.AddHours(1)).AddNeed(fitters, setter).AddSetupNeed(setter);

            JobBuilder bike = builder.AddJob("Bike").SetFamily("white").SetDue(1500).SetDeadline(Monday.AddHours(30));
            JobBuilder frame = builder.AddJob("Frame").SetFamily("red");
            bike.AddOperation(press, 260).SetRelease(Monday.AddHours(10)).SetDeadline(1900).AddAfter(frame)
                .AddNeed(2, builder.FindResource("Jig"));
            frame.AddOperation(press, 30).SetFixed(press, 390).SetFixedResources(fitters);
            return builder.Build();
        }
    }
}
