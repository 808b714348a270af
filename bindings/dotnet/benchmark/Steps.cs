// Steps INSTANCE.json EVALUATIONS   Prints the seconds that a search takes in steps of 10,000, and its front.

using System;
using System.Diagnostics;
using System.IO;
using System.Linq;
using Shopfront;

internal static class Steps
{
    private const long Step = 10000;

    private static void Main(string[] arguments)
    {
        using (var instance = Instance.FromJson(File.ReadAllText(arguments[0])))
        using (var engine = new Engine(instance))
        {
            var clock = Stopwatch.StartNew();
            for (long left = long.Parse(arguments[1]); left > 0; left -= Step)
            {
                engine.Step(Step);
            }
            double seconds = clock.Elapsed.TotalSeconds;
            string front = string.Join(",", engine.GetFront().SelectMany(point => point));
            Console.WriteLine(FormattableString.Invariant($"{seconds:F6} {front}"));
        }
    }
}
