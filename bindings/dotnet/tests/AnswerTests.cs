using System;
using System.Linq;
using Shopfront;
using static Pottery;

internal static class AnswerTests
{
    public static void AFrontIsProven()
    {
        var options = new EngineOptions
        {
            Objectives = { Objective.Makespan },
            Parameters = { ["stop-when-proven"] = "yes" },
        };
        using (Instance pottery = Build())
        using (var engine = new Engine(pottery, options))
        {
            Statistics figures = engine.Solve(20000).Statistics;
            Shows("[[85], True, True]", figures.Bounds, figures.Proven, figures.Finished);
            Expect.True(figures.ImprovedAt <= figures.Evaluations, "it last improved in the past");
        }
    }

    public static void ALateJobIsExplainedAfterItsPlanIsGone()
    {
        Plan plan = InTurn();
        Job vase = plan.Instance.FindJob("Vase");
        Explanation why = plan.Explain();
        plan.Dispose();
        Expect.Shown("[Machine 45, Work 30]", why.GetShares(vase).Select(share => $"{share.Cause} {share.Ticks}"));
        Share wait = why.GetShares(vase)[0];
        Shows("[Kiln, [Urn, step 1], null, [0, 45)]", wait.Asset, wait.Behind, wait.Other, wait.Span);
        Expect.Shown("waited 45 min for Kiln, behind Urn", wait);
        Expect.Same(wait, why.GetReason(vase));
        Expect.True(why.GetStory(vase).Contains("15 min late") && why.Summary.Contains("Kiln"), "it is told in words");
        Shows("[30, False, 15]", why.GetEarliestEnd(vase), why.IsLateAlone(vase), why.GetLateness(why.Bottleneck));
        Usage usage = why.GetUsage(why.Bottleneck, new Interval(0, 100));
        Shows("[85, 0, 15, 0]", usage.Work, usage.Setups, usage.Idle, usage.Closed);
        Expect.Shown("[[0, 85)]", why.GetPeriods(Period.Day));
        why.Dispose();
        Expect.Throws<ObjectDisposedException>(() => why.GetReason(vase));
    }

    public static void ASecondKilnWouldHelp()
    {
        using (Plan plan = InTurn())
        using (var remedies = new Remedies(plan, long.MaxValue))
        {
            Run(remedies);
            Remedy best = remedies.GetFound()[0];
            Shows("[Machine, Kiln, 15, 0]", best.Change, best.Asset, best.Without.Value, best.With.Value);
            Expect.Shown("One more machine like Kiln", best.Description);
            Expect.True(remedies.GetSummary().Contains("not proven"), "it says how far it can be trusted");
            using (Plan helped = remedies.GetPlan(0))
            {
                Shows("[0, 2]", helped.Score(remedies.Objective), helped.Instance.Machines.Count);
            }
            remedies.Dispose();
            Expect.Throws<ObjectDisposedException>(() => remedies.Step(1));
        }
    }

    public static void TheBowlIsQuoted()
    {
        using (Instance known = Build(orders: "Urn Vase"), all = Build())
        using (Plan book = Fire(known, 0, 1))
        using (var quote = new Quote(book, all, all.FindJob("Bowl"), long.MaxValue))
        {
            Run(quote);
            Expect.Shown("[85 0, 55 10, 10 15]", quote.GetOffers().Select(offer => $"{offer.End} {offer.Cost}"));
            Shows("[[[Vase, 10], [Urn, 5]], 10]", quote.GetOffers()[2].Delays, quote.EarliestEnd);
            Expect.Shown("Ending at 85 min makes no other job later.", quote.GetOffers()[0]);
            using (Plan plan = quote.GetPlan(1))
            {
                Expect.Shown("55", plan.GetCompletion(all.FindJob("Bowl")));
            }
        }
    }

    private static void Run(Trials trials)
    {
        trials.Step(300);
        trials.SettleEffort();
        while (!trials.Step(100))
        {
            Expect.True(trials.Fraction < 1, "some work is left");
        }
        Shows("[300, 1]", trials.Effort, trials.Fraction);
    }
}
