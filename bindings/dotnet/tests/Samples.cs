using System;
using System.IO;
using Shopfront;

internal static class Samples
{
    /// <summary>Of the six orders of the press's jobs, a b c, a c b and c a b make this front.</summary>
    public const string PressFront = "[[11, 4], [13, 2], [16, 1]]";

    public static EngineOptions PressOptions() =>
        new EngineOptions { Objectives = { Objective.Flowtime, Objective.Tardiness } };

    public static Instance Press(string order = "abc")
    {
        using (var builder = new InstanceBuilder())
        {
            MachineBuilder press = builder.AddMachine("Press");
            foreach (char name in order)
            {
                JobBuilder job = builder.AddJob(name.ToString()).SetDue(name == 'c' ? 3 : 9);
                job.SetAgent(name == 'c' ? "south" : "north").AddOperation(press, 1L << (name - 'a'));
            }
            return builder.Build();
        }
    }

    /// <summary>
    /// An engine on 100 jobs and 20 machines. Its instance is disposed already, which it must not mind.
    /// </summary>
    public static Engine Line(int threads = 1)
    {
        string json = File.ReadAllText(Path.Combine(Runner.Repository, "examples", "instances", "line.json"));
        using (var instance = Instance.FromJson(json))
        {
            return new Engine(instance, new EngineOptions { Threads = threads });
        }
    }
}

/// <summary>Reports on the solving thread, where <see cref="Progress{T}"/> would post to another.</summary>
internal sealed class AtOnce : IProgress<SolveProgress>
{
    private readonly Action<SolveProgress> action;

    public AtOnce(Action<SolveProgress> action)
    {
        this.action = action;
    }

    public void Report(SolveProgress value) => action(value);
}
