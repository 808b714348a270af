// A plant tool in small: load the orders, solve in the background with progress and Ctrl-C, pick a point, and plan
// again when a drill breaks.
//
//   PlantHost orders.csv [SECONDS]

using System;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;
using Shopfront;

internal static class PlantHost
{
    private static readonly DateTime Monday = new DateTime(2026, 3, 2);
    private static readonly PlantClock Clock = new PlantClock(Monday, TimeUnit.Minute);
    private static readonly string[] LightToDark = { "white", "grey", "red" };

    private static int Main(string[] arguments)
    {
        if (arguments.Length == 0)
        {
            Console.Error.WriteLine("usage: PlantHost orders.csv [SECONDS]");
            return 2;
        }
        try
        {
            var time = TimeSpan.FromSeconds(arguments.Length > 1 ? Number(arguments[1]) : 2);
            RunTheDay(arguments[0], time).GetAwaiter().GetResult();
            return 0;
        }
        catch (Exception error) when (error is ShopfrontException || error is IOException || error is FormatException)
        {
            Console.Error.WriteLine(error.Message);
            return 1;
        }
    }

    private static async Task RunTheDay(string orders, TimeSpan time)
    {
        using (Instance morning = Load(orders))
        {
            IReadOnlyList<Placement> plan = await Plan(morning, time, earlier: null);
            Print("The morning's plan", plan);

            DateTime now = Monday.AddHours(10);
            Console.WriteLine($"At {now:HH:mm} Drill 1 breaks, for three hours.");
            using (InstanceBuilder builder = morning.ToBuilder())
            {
                builder.FindMachine("Drill 1").AddDowntime(now, now.AddHours(3));
                using (Instance broken = builder.Build())
                using (Instance later = broken.Replan(plan, now))
                {
                    IReadOnlyList<Placement> revised = await Plan(later, time, earlier: plan);
                    Print("The new plan", revised.Where(placement => placement.EndTime > now));
                }
            }
        }
    }

    private static Instance Load(string orders)
    {
        using (var builder = new InstanceBuilder(Clock))
        {
            DayOfWeek[] weekdays = Enumerable.Range(1, 5).Select(day => (DayOfWeek)day).ToArray();
            var early = new Shift(TimeSpan.FromHours(6), TimeSpan.FromHours(12), weekdays);
            var late = new Shift(TimeSpan.FromHours(12.5), TimeSpan.FromHours(22), weekdays);
            Func<string, MachineBuilder> add = name => builder.AddMachine(name).SetShifts(early, late);
            MachineBuilder saw = add("Saw"), drill = add("Drill 1"), oldDrill = add("Drill 2"),
                booth = add("Paint booth");

            // The booth must be washed out before a lighter colour.
            foreach (string from in LightToDark)
            {
                foreach (string to in LightToDark.Where(colour => colour != from))
                {
                    bool lighter = Array.IndexOf(LightToDark, to) < Array.IndexOf(LightToDark, from);
                    booth.SetSetup(from, to, TimeSpan.FromMinutes(lighter ? 40 : 10));
                }
            }

            foreach (string line in File.ReadLines(orders).Skip(1).Where(line => line.Trim().Length > 0))
            {
                string[] cells = line.Split(',');
                if (cells.Length != 7)
                {
                    throw new FormatException($"{orders}: \"{line}\" does not have seven cells");
                }
                TimeSpan[] times = cells.Skip(4).Select(cell => TimeSpan.FromMinutes(Number(cell))).ToArray();
                JobBuilder job = builder.AddJob(cells[0])
                    .SetFamily(cells[1])
                    .SetDue(DateTime.Parse(cells[2], CultureInfo.InvariantCulture))
                    .SetWeight(long.Parse(cells[3], CultureInfo.InvariantCulture));
                job.AddOperation(saw, times[0]);
                job.AddOperation(new Dictionary<MachineBuilder, TimeSpan>
                {
                    [drill] = times[1],
                    [oldDrill] = times[1] + TimeSpan.FromMinutes(15),
                });
                job.AddOperation(booth, times[2]).SetPausable(false);
            }
            return builder.Build();
        }
    }

    private static async Task<IReadOnlyList<Placement>> Plan(
        Instance instance, TimeSpan time, IEnumerable<Placement> earlier)
    {
        var options = new EngineOptions
        {
            Objectives = { Objective.Makespan, Objective.WeightedTardiness },
            Threads = Environment.ProcessorCount,
        };
        using (var engine = new Engine(instance, options))
        {
            if (earlier != null)
            {
                engine.StartFrom(earlier);
            }
            Front front = await SolveUntilCtrlC(engine, time);
            foreach (FrontPoint point in front)
            {
                DateTime done = Clock.ToDateTime(point[Objective.Makespan]);
                double late = Clock.ToTimeSpan(point[Objective.WeightedTardiness]).TotalHours;
                string mark = point == front.Knee ? "  <- picked" : "";
                Console.WriteLine($"  done {done:ddd HH:mm}, {late,5:F1} weighted hours late{mark}");
            }
            return engine.GetSchedule(front.Knee);
        }
    }

    private static async Task<Front> SolveUntilCtrlC(Engine engine, TimeSpan time)
    {
        // In a window, a Progress<T> made on the UI thread calls back on that thread.
        var progress = new Progress<SolveProgress>(report =>
            Console.Error.Write($"\r{report.Fraction:P0}, {report.Front.Count} plans \r"));
        var stop = new CancellationTokenSource();
        ConsoleCancelEventHandler onCtrlC = (sender, press) =>
        {
            press.Cancel = true;
            stop.Cancel();
        };
        Console.CancelKeyPress += onCtrlC;
        try
        {
            return await engine.SolveAsync(time, progress, stop.Token);
        }
        catch (OperationCanceledException)
        {
            return engine.GetFront();
        }
        finally
        {
            Console.CancelKeyPress -= onCtrlC;
        }
    }

    private static void Print(string title, IEnumerable<Placement> plan)
    {
        Console.WriteLine($"{title}:");
        foreach (var machine in plan.GroupBy(placement => placement.Machine).OrderBy(group => group.Key.Index))
        {
            var work = machine.Select(placement => $"{placement.StartTime:HH:mm} {placement.Job.Name}");
            Console.WriteLine($"  {machine.Key.Name,-12} {string.Join(", ", work)}");
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
