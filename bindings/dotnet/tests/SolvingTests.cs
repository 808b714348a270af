using System;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;
using Shopfront;

internal static class SolvingTests
{
    public static void TheFrontHasItsKneeItsBestAndValidSchedules()
    {
        using (Instance press = Samples.Press())
        using (var engine = new Engine(press, Samples.PressOptions()))
        {
            Expect.Shown("[[], null]", new object[] { engine.GetFront(), engine.GetFront().Knee });
            Front front = engine.SolveAsync(3000).Result;
            Expect.Shown(Samples.PressFront, front);
            Expect.Shown("[[13, 2], [16, 1]]", new[] { front.Knee, front.Best(Objective.Tardiness) });
            Expect.Shown("[a, c, b]", engine.GetSchedule(front.Knee).Select(placement => placement.Job));
            Expect.Shown(
                "[4, 2, 1]", front.Select(point => press.Score(engine.GetSchedule(point), Objective.Tardiness)));
            // Strips of 2 × 1, 3 × 3 and 1 × 4.
            Expect.Shown("15", Library.Hypervolume(front, 17, 5));
            Expect.Same(Engine.MemoryNeeded(press, Samples.PressOptions()), front.Statistics.Memory);
        }
    }

    public static void ALimitThatCannotBeMetGivesTheNearestSchedule()
    {
        EngineOptions options = Samples.PressOptions();
        options.Limits["makespan@south"] = 3;
        using (Instance press = Samples.Press())
        using (var engine = new Engine(press, options))
        {
            Front front = engine.Solve(3000);
            Expect.Shown(
                "[[[16, 1]], False, 4, 3]",
                new object[]
                {
                    front, front.Statistics.WithinLimits, front[0]["makespan@south"], engine.Limits["makespan@south"],
                });
            Expect.Throws<KeyNotFoundException>(() => front.Best(Objective.Deviation), "flowtime, tardiness");
        }
    }

    public static void EachKindOfWarmStartIsOnTheFrontFromTheFirstStep()
    {
        using (Instance press = Samples.Press(), reordered = Samples.Press("cba"))
        using (var earlier = new Engine(press, Samples.PressOptions()))
        {
            Front front = earlier.Solve(3000);
            Action<Engine>[] starts =
            {
                engine => engine.StartFrom(earlier),
                engine => engine.StartFromJson(earlier.ToJson()),
                engine => front.ToList().ForEach(point => engine.StartFrom(earlier.GetSchedule(point))),
            };
            foreach (Action<Engine> start in starts)
            {
                using (var engine = new Engine(reordered, Samples.PressOptions()))
                {
                    start(engine);
                    Expect.Shown(Samples.PressFront, engine.Solve(0));
                    Expect.Shown("WrongState", Expect.Throws<ShopfrontException>(() => start(engine)).Status);
                }
            }
        }
    }

    public static void ParametersAreListedAndSetInAnyLocale()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = culture;
        Algorithm nsga2 = Algorithm.Find("nsga2");
        Parameter rate = nsga2.Parameters.First(parameter => parameter.Type == "real" && parameter.Min == "0");
        Expect.Shown("[Parallel, Flow, HybridFlow, Job]", Algorithm.All[0].Shops);
        Expect.Shown("[null, hybrid-flow]", new object[] { Algorithm.Find("nsga3"), Library.NameOf(Shop.HybridFlow) });
        using (Instance press = Samples.Press())
        using (var engine = new Engine(press,
            new EngineOptions { Algorithm = "nsga2", Seed = ulong.MaxValue, Parameters = { [rate.Name] = 0.00001 } }))
        {
            Expect.Shown(
                "[nsga2, 0.00001, 18446744073709551615]",
                new object[] { engine.Algorithm, engine.Parameters[rate.Name], engine.Parameters["seed"] });
            Expect.True(nsga2.Parameters.Single(parameter =>
                parameter.Name == "simd" && parameter.IsCommon).Choices.Contains(engine.Simd), "the level is listed");
            Expect.Throws<ShopfrontException>(() =>
                new Engine(press, new EngineOptions { Threads = -1 }), "parameter threads");
            Expect.Throws<ShopfrontException>(() =>
                new Engine(press, new EngineOptions { Objectives = { "tardyness" } }), "did you mean");
        }
    }

    public static void ProgressRisesToOneAndEndsWithTheFront()
    {
        using (Engine engine = Samples.Line())
        {
            var reports = new List<SolveProgress>();
            Front front = engine.SolveAsync(100000, new AtOnce(reports.Add)).Result;
            Expect.True(reports.Count > 1 && reports.All(report => report.Front.Count > 0), "every report has a front");
            Expect.Same(reports.Select(report => report.Fraction).OrderBy(fraction => fraction),
                reports.Select(report => report.Fraction));
            Expect.True(reports.Last().Fraction == 1 && reports.Last().Front == front, "the last report is the result");
            Expect.Throws<InvalidOperationException>(() => engine.GetSchedule(reports[0].Front[0]), "no longer");
        }
    }

    public static void ACancelledTaskKeepsItsFrontAndTheEngineGoesOn()
    {
        using (Engine engine = Samples.Line(threads: 2))
        using (var stop = new CancellationTokenSource())
        {
            // The second round has a token that is cancelled before it begins.
            for (int round = 0; round < 2; round++)
            {
                Task<Front> task = engine.SolveAsync(
                    Timeout.InfiniteTimeSpan, new AtOnce(report => stop.Cancel()), stop.Token);
                Expect.Throws<OperationCanceledException>(() => task.GetAwaiter().GetResult());
                Expect.True(task.IsCanceled
                    && engine.GetFront().Count > 0, "the task is cancelled and the front is there");
                Expect.Shown("Paused", engine.Step(100));
            }
        }
    }

    public static void OtherThreadsReadDuringASolveButCannotStartASecond()
    {
        using (Engine engine = Samples.Line())
        {
            Task<Front> task = engine.SolveAsync(Timeout.InfiniteTimeSpan);
            Expect.Throws<InvalidOperationException>(() => engine.SolveAsync(1), "already");
            SpinWait.SpinUntil(() => engine.GetFront().Statistics.Evaluations > 10000);
            engine.Cancel();
            Expect.True(task.Result.Statistics.Evaluations > 10000, "Cancel ends the solve with its front");
        }
    }

    public static void AThrowFromTheProgressHandlerFaultsOnlyThatSolve()
    {
        using (Engine engine = Samples.Line())
        {
            Expect.Throws<FormatException>(() => engine.Solve(10000, new AtOnce(report => int.Parse("x"))));
            Expect.True(engine.Solve(10000).Statistics.Evaluations >= 10000, "the next solve runs");
        }
    }
}
