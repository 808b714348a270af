using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;
using Shopfront;

internal static class LifetimeTests
{
    public static void UseAfterDisposeThrowsAndASecondDisposeDoesNot()
    {
        Instance instance = Samples.Press();
        InstanceBuilder builder = instance.ToBuilder();
        JobBuilder job = builder.FindJob("a");
        var engine = new Engine(instance, Samples.PressOptions());
        Front front = engine.Solve(3000);
        IReadOnlyList<Placement> schedule = engine.GetSchedule(front[0]);
        foreach (IDisposable owner in new IDisposable[] { instance, builder, engine, instance, builder, engine })
        {
            owner.Dispose();
        }
        Action[] uses =
        {
            () => builder.AddJob("d"), () => builder.FindMachine("Press"), () => builder.Build(), () => job.SetDue(1),
            () => instance.ToJson(), () => instance.Jobs.Count(), () => instance.Check(schedule),
            () => new Engine(instance), () => engine.Step(1), () => engine.Cancel(), () => engine.GetFront(),
            () => engine.GetSchedule(front[0]), () => engine.SolveAsync(1), () => engine.ToJson(),
            () => engine.StartFrom(schedule), () => engine.Instance.ToBuilder(),
        };
        Array.ForEach(uses, use => Expect.Throws<ObjectDisposedException>(use));

        Expect.Shown(Samples.PressFront, front);
        Expect.Shown("[a, step 1 on Press [0, 1), b, step 1 on Press [1, 3), c, step 1 on Press [3, 7)]", schedule);
    }

    public static void DisposeEndsASolveAtAnyMoment()
    {
        for (int round = 0; round < 20; round++)
        {
            Engine engine = Samples.Line(threads: 1 + round % 2);
            using (var stop = new CancellationTokenSource())
            {
                Task<Front> task = engine.SolveAsync(Timeout.InfiniteTimeSpan, null, stop.Token);
                Thread.Sleep(round);
                engine.Dispose();
                stop.Cancel();
                Expect.Throws<ObjectDisposedException>(() => task.GetAwaiter().GetResult());
            }
        }
    }

    public static void DisposeEndsAnEndlessStep()
    {
        Engine engine = Samples.Line();
        Task<StepOutcome> step = Task.Run(() => engine.Step(long.MaxValue));
        Thread.Sleep(50);
        engine.Dispose();
        Task.WaitAny(step);
        // On a busy machine Dispose may have come first.
        bool refused = step.Exception?.InnerException is ObjectDisposedException;
        Expect.True(refused || step.Result == StepOutcome.Cancelled, "the step ends");
    }

    public static void DisposeMayComeFromTheProgressHandler()
    {
        Engine engine = Samples.Line();
        var progress = new AtOnce(report => engine.Dispose());
        Expect.Throws<ObjectDisposedException>(() => engine.Solve(Timeout.InfiniteTimeSpan, progress));
    }

    public static void CollectionsDuringASolveThatNobodyHoldsChangeNothing()
    {
        Task<Front> task = Samples.Line().SolveAsync(200000);
        while (!task.IsCompleted)
        {
            new Engine(Samples.Press().ToBuilder().Build()).Step(10);
            Collect();
        }
        using (Engine calm = Samples.Line())
        {
            Expect.Same(calm.Solve(200000), task.Result);
        }
    }

    public static void EnginesThatAreNeverDisposedAreCollectedWithTheirThreads()
    {
        const int Engines = 10, Workers = 8;
        int before = CountThreads(), during = 0;
        // Mono scans stacks conservatively, so the engines live on a thread whose stack goes away.
        var maker = new Thread(() =>
        {
            var options = new EngineOptions { Threads = 1 + Workers };
            Engine[] engines = Enumerable.Range(0, Engines).Select(_ => new Engine(Samples.Press(), options)).ToArray();
            during = CountThreads();
            GC.KeepAlive(engines);
        });
        maker.Start();
        maker.Join();
        Collect();
        int halfway = before + Engines * Workers / 2, after = CountThreads();
        Expect.True(during > halfway && after < halfway, $"threads rise and fall: {before}, {during}, {after}");
    }

    private static int CountThreads() => Directory.GetDirectories("/proc/self/task").Length;

    private static void Collect()
    {
        for (int pass = 0; pass < 2; pass++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }
    }
}
