using System;
using System.Collections.Generic;
using System.Linq;
using Shopfront;

internal static class ModelTests
{
    private const string Odd = "Säge 旋盤 🏭, with a name that is longer than the first buffer that is tried for it";

    /// <summary>A Wednesday noon, so that shifts must be turned to fit the week that begins there.</summary>
    private static readonly DateTime Origin = new DateTime(2026, 3, 4, 12, 0, 0);
    private static readonly PlantClock Clock = new PlantClock(Origin, TimeUnit.Hour, 60);

    public static void AllThatIsBuiltReadsBackAlsoThroughJson()
    {
        using (var builder = new InstanceBuilder(Clock).SetShop(Shop.Job).SetNow(Origin.AddHours(1)))
        {
            MachineBuilder saw = builder.AddMachine(Odd).SetShifts(1440, new Interval(0, 600)).SetInitialFamily("red");
            saw.AddDowntime(Origin.AddHours(2), Origin.AddHours(3)).SetSetup("red", "white", TimeSpan.FromMinutes(45));
            MachineBuilder oven = builder.AddMachine("Oven").SetReady(Origin.AddMinutes(70));
            JobBuilder job = builder.AddJob("PO-17").SetRelease(Origin.AddMinutes(5)).SetDue(Origin.AddDays(1));
            job.SetWeight(2).SetAgent("north").SetFamily("red");
            job.AddOperation(saw, TimeSpan.FromMinutes(30)).SetLag(TimeSpan.FromMinutes(15))
                .SetFixed(saw, Origin.AddMinutes(10), Origin.AddMinutes(50));
            OperationBuilder cure = job.AddOperation(new Dictionary<MachineBuilder, long> { [saw] = 100, [oven] = 90 });
            builder.GetOperation(cure.Index).SetName("cure").SetFamily("white").SetPausable(false);

            using (Instance built = builder.Build(), read = Instance.FromJson(built.ToJson()))
            {
                Machine machine = read.FindMachine(Odd);
                Job order = read.FindJob("PO-17");
                Operation first = order.Operations[0], second = read.Operations[1];
                Expect.Shown(
                    "[Job, Buffered, 60, Hour, 60]",
                    new object[] { read.Shop, read.Transfer, read.Now, read.TimeUnit, read.TicksPerUnit });
                Expect.Same(Origin, read.Clock.Origin);
                Expect.Shown(
                    $"[{Odd}, 1440, [[0, 600)], [[120, 180)], red, null, 70]",
                    new object[]
                    {
                        machine, machine.ShiftPeriod, machine.Shifts, machine.Downtime, machine.InitialFamily,
                        machine.Ready, read.Machines[1].Ready,
                    });
                Expect.Shown(
                    "[red white 45]", read.GetSetups(Odd).Select(setup => $"{setup.From} {setup.To} {setup.Duration}"));
                Expect.Shown(
                    "[5, 1440, 2, north, red]",
                    new object[] { order.Release, order.Due, order.Weight, order.Agent, order.Family });
                Expect.Shown(
                    "[null, red, 15, True, 0, 10, 50]",
                    new object[]
                    {
                        first.Name, first.Family, first.Lag, first.IsPausable, first.FixedMachine.Index,
                        first.FixedStart, first.FixedEnd,
                    });
                Expect.Shown(
                    "[cure, white, 1, False, False, 100]",
                    new object[]
                    {
                        second.Name, second.Family, second.Step, second.IsPausable, second.IsFixed,
                        second.Durations[machine],
                    });
                Expect.Shown(
                    "[null, null, null]",
                    new object[] { read.FindJob("PO-18"), read.FindMachine("Saw"), builder.FindJob("PO-18") });
            }
        }
    }

    public static void AJobReleasedAtTheWeekendWaitsForMondaysNightShiftAndPausesByDay()
    {
        using (var builder = new InstanceBuilder(Clock))
        {
            var night = new Shift(TimeSpan.FromHours(22), TimeSpan.FromHours(6), DayOfWeek.Monday, DayOfWeek.Tuesday);
            MachineBuilder oven = builder.AddMachine("Oven").SetShifts(night);
            builder.AddJob("batch").SetRelease(new DateTime(2026, 3, 7)).AddOperation(oven, TimeSpan.FromHours(9));
            using (Instance instance = builder.Build())
            using (var engine = new Engine(instance))
            {
                Placement only = engine.GetSchedule(engine.Solve(100).Knee).Single();
                Expect.Same(new[] { new DateTime(2026, 3, 9, 22, 0, 0), new DateTime(2026, 3, 10, 23, 0, 0) },
                    new[] { only.StartTime, only.EndTime });
            }
        }
    }

    public static void TheClockRoundsToTheNearestTickAndKeepsEpochMilliseconds()
    {
        Expect.Shown(
            "[1, 2, -1]", new[] { 89, 90, -90 }.Select(seconds => Clock.ToTicks(TimeSpan.FromSeconds(seconds))));
        var epoch = new PlantClock(new DateTime(1970, 1, 1), TimeUnit.Second, 1000);
        Expect.Shown("1772409600001", epoch.ToTicks(new DateTime(2026, 3, 2, 0, 0, 0, 1)));
        Expect.Same(new DateTime(2026, 3, 2, 0, 0, 0, 1).Ticks, epoch.ToDateTime(1772409600001).Ticks);
    }

    public static void ARefusalCarriesItsDetailAndChangesNothing()
    {
        using (InstanceBuilder builder = new InstanceBuilder(), other = new InstanceBuilder())
        {
            MachineBuilder saw = builder.AddMachine("Säge");
            JobBuilder job = builder.AddJob("PO-17");
            Expect.Shown(
                "InvalidInstance", Expect.Throws<ShopfrontException>(() => job.AddOperation(saw, -1), "PO-17").Status);
            Expect.Throws<ShopfrontException>(() => builder.AddMachine("Säge"), "Säge");
            Expect.Throws<ShopfrontException>(() => builder.Build(), "PO-17");
            Expect.Shown(
                "BadIndex", Expect.Throws<ShopfrontException>(() => builder.GetOperation(-1).SetLag(1)).Status);
            Expect.Throws<ArgumentNullException>(() => builder.AddJob(null));
            Expect.Throws<ArgumentException>(() => builder.AddJob("a\0b"), "NUL");
            Expect.Throws<ArgumentException>(() => builder.AddJob("\ud800"));
            Expect.Throws<ArgumentException>(() => job.AddOperation(other.AddMachine("Drill"), 1), "another builder");
            Expect.Throws<InvalidOperationException>(() => job.SetDue(Origin), "PlantClock");

            job.AddOperation(saw, 1);
            using (Instance instance = builder.SetShop(Shop.Flow).SetTransfer(Transfer.NoWait).Build())
            {
                Expect.Shown(
                    "[[Säge], [PO-17, step 1], NoWait]",
                    new object[] { instance.Machines, instance.Operations, instance.Transfer });
            }
        }
        Expect.Shown(
            "Syntax", Expect.Throws<ShopfrontException>(() => Instance.FromJson("{\n\"jobs\""), "line 2").Status);
    }

    public static void AScheduleIsCheckedScoredAndReplannedByName()
    {
        using (Instance press = Samples.Press(), reordered = Samples.Press("cba"), smaller = Samples.Press("ca"))
        {
            Func<string, long, long, Placement> place = (job, start, end) =>
                new Placement(press.FindJob(job).Operations[0], press.Machines[0], start, end);
            Placement[] plan = { place("a", 0, 1), place("c", 1, 5), place("b", 5, 7) };
            Expect.Shown("[13, 7]", new[] { reordered.Score(plan, Objective.Flowtime),
                press.Score(plan, Objective.ForAgent(Objective.Makespan, "north")) });
            Expect.Throws<ShopfrontException>(() => press.Check(new[] { plan[0], plan[1], place("b", 4, 6) }), "Press");
            Expect.Throws<ShopfrontException>(() => smaller.Check(plan), "no job b");
            using (Instance later = smaller.Replan(plan, 2))
            {
                Expect.Shown("[1, 0]", later.Operations.Select(operation => operation.FixedStart));
            }
        }
    }
}
