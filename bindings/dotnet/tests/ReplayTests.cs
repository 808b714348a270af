using System;
using System.IO;
using System.Linq;
using System.Threading;
using Shopfront;

internal static class ReplayTests
{
    public static void EveryMethodFindsTheFrontThatItFindsFromC()
    {
        string[][] cases = File.ReadLines(Path.Combine(Runner.Cases, "cases.txt")).Select(line => line.Split('\t'))
            .ToArray();
        Expect.Shown("[]", Algorithm.All.Select(algorithm => algorithm.Name).Except(cases.Select(fields => fields[1])));
        foreach (string[] fields in cases)
        {
            var options = new EngineOptions { Algorithm = fields[1], Seed = ulong.Parse(fields[3]) };
            Array.ForEach(fields[2].Split(','), options.Objectives.Add);
            using (var instance = Instance.FromJson(File.ReadAllText(Path.Combine(Runner.Cases, fields[0]))))
            using (var engine = new Engine(instance, options))
            {
                string found = string.Join(
                    ";", engine.Solve(long.Parse(fields[4])).Select(point => string.Join(",", point)));
                Expect.True(found == fields[5], $"{fields[1]} on {fields[0]} finds {fields[5]}, not {found}");
            }
        }
    }

    public static void TheEvaluationsOfATimedOrCancelledSolveReplayIt()
    {
        foreach (int threads in new[] { 1, 2 })
        {
            using (Engine first = Samples.Line(threads), again = Samples.Line(threads))
            {
                first.Solve(TimeSpan.FromMilliseconds(30));
                first.Solve(Timeout.InfiniteTimeSpan, new AtOnce(report => first.Cancel()));
                again.Step(first.GetStatistics().Evaluations);
                Expect.True(first.ToJson() == again.ToJson(), $"the results on {threads} threads are the same");
            }
        }
    }
}
