using System.Collections.Generic;
using System.Linq;
using Shopfront;
using static Pottery;

internal static class OldPlanTests
{
    /// <summary>Vase now has Urn's index, and Bowl has Vase's. At 50 only Vase has begun.</summary>
    public static void ACancelledFirstOrderShiftsNothing()
    {
        using (Plan old = InTurn())
        using (Instance rebuilt = Build(orders: "Vase Bowl"), later = rebuilt.ReplanFrom(old, 50))
        {
            Expect.Shown("[45, null]", later.Operations.Select(operation => operation.FixedStart));
            Expect.Shown("75", later.FindJob("Bowl").Operations[0].Planned.Start);
        }
    }

    public static void APlanFollowsItsJobsAndTicks()
    {
        using (Plan old = InTurn())
        using (Instance smaller = old.Instance.WithoutJobs(old.Instance.Jobs[0]), finer = smaller.Refined(10))
        using (Plan matched = old.MatchedTo(finer))
        {
            Expect.Shown("[450, 750]", matched.GetOperations().Select(work => work.Placement.Start));
        }
    }

    public static void AReportFindsItsOperationById()
    {
        using (Instance before = Build(builder => builder.GetOperation(0).SetExternalId("20")))
        using (Instance after = Build(builder =>
        {
            builder.GetOperation(0).SetExternalId("10");
            builder.FindJob("Urn").AddOperation(builder.FindMachine("Kiln"), 45).SetExternalId("20");
        }))
        using (Instance later = after.ReplanWith(
            null, new Replanning(60).Report(before.Operations[0], WorkStatus.Running, start: 50), out _))
        {
            Expect.Shown("50", later.FindJob("Urn").Operations[1].FixedStart);
        }
    }

    /// <summary>By the plan Urn ended at 45 and Vase has begun, but Urn needs until 65.</summary>
    public static void ReportsStandAgainstThePlan()
    {
        using (Plan old = InTurn())
        {
            Instance pottery = old.Instance;
            var news = new Replanning(50) { Freeze = 10, IsLenient = true }
                .Report(pottery.Operations[0], WorkStatus.Running, pottery.Machines[0], start: 0, remaining: 15);
            using (Instance later = pottery.ReplanWith(old, news, out IReadOnlyList<Note> notes))
            {
                Expect.Shown("65", later.Operations[0].FixedEnd);
                Expect.Shown("[null, True, False]", later.Operations.Select(operation => operation.Planned?.IsFrozen));
                Shows("[Replanning, Vase]", notes[0].Kind, notes[0].Operation.Job);
            }
            news.Freeze = -1;
            Expect.Throws<ShopfrontException>(() => pottery.ReplanWith(old, news, out _), "freeze");
        }
    }

    public static void OneMoveIsTold()
    {
        using (Plan old = InTurn())
        using (Instance later = old.Instance.ReplanFrom(old, 0))
        using (Plan plan = Fire(later, 1, 2, 0))
        {
            foreach (Changes changes in new[] { plan.GetChanges(), plan.GetChanges(old) })
            {
                Move move = changes.Moves.Single();
                Shows("[Kiln, 0, Urn, step 1 on Kiln [40, 85)]", move.OldMachine, move.OldStart, move.To);
                Shows("[[Urn], [Vase]]", changes.NowLate, changes.NowOnTime);
            }
            Expect.Shown("1", plan.Score(Objective.Moves));
        }
    }
}
