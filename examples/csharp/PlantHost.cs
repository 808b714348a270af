// A plant tool in small: load the orders, solve in the background with progress and Ctrl-C, pick a point, plan again
// with few moves when a drill breaks, and say why an order is late.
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
        using (Plan plan = await Solve(morning, Objective.Makespan, time))
        {
            Print("The morning's plan", plan, Monday);

            DateTime now = Monday.AddHours(10);
            Console.WriteLine($"At {now:HH:mm} Drill 1 breaks, for three hours.");
            using (Instance later = BreakTheDrill(plan, now))
            using (Plan revised = await Solve(later, Objective.Moves, time))
            {
                Print("The new plan", revised, now);
                PrintChanges(revised.GetChanges(plan));
                ExplainTheLatestOrder(revised);
            }
        }
    }

    private static Instance BreakTheDrill(Plan plan, DateTime now)
    {
        using (InstanceBuilder builder = plan.Instance.ToBuilder())
        {
            builder.FindMachine("Drill 1").AddDowntime(now, now.AddHours(3));
            using (Instance broken = builder.Build())
            {
                // What was to start in the next half hour stays.
                var news = new Replanning(Clock.ToTicks(now)) { Freeze = Clock.ToTicks(TimeSpan.FromMinutes(30)) };
                Instance later = broken.ReplanWith(plan, news, out IReadOnlyList<Note> notes);
                foreach (Note note in notes)
                {
                    Console.WriteLine($"  {note}");
                }
                return later;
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

    // Trades an objective against lateness. A replanned instance knows the old plan, and the search starts from that.
    private static async Task<Plan> Solve(Instance instance, string objective, TimeSpan time)
    {
        var options = new EngineOptions
        {
            Objectives = { objective, Objective.WeightedTardiness },
            Threads = Environment.ProcessorCount,
        };
        using (var engine = new Engine(instance, options))
        {
            Front front = await SolveUntilCtrlC(engine, time);
            foreach (FrontPoint point in front)
            {
                string price = objective == Objective.Moves
                    ? $"{point[objective]} moves"
                    : $"done {Clock.ToDateTime(point[objective]):ddd HH:mm}";
                double late = Clock.ToTimeSpan(point[Objective.WeightedTardiness]).TotalHours;
                string mark = point == front.Knee ? "  <- picked" : "";
                Console.WriteLine($"  {price}, {late,5:F1} weighted hours late{mark}");
            }
            return engine.GetPlan(front.Knee);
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

    private static void Print(string title, Plan plan, DateTime from)
    {
        Console.WriteLine($"{title}:");
        var ahead = plan.GetOperations().Select(work => work.Placement).Where(placement => placement.EndTime > from);
        foreach (var machine in ahead.GroupBy(placement => placement.Machine).OrderBy(group => group.Key.Index))
        {
            var work = machine.Select(placement => $"{placement.StartTime:HH:mm} {placement.Job.Name}");
            Console.WriteLine($"  {machine.Key.Name,-12} {string.Join(", ", work)}");
        }
    }

    private static void PrintChanges(Changes changes)
    {
        foreach (Placement to in changes.Moves.Select(move => move.To))
        {
            Console.WriteLine($"  move {to.Operation} to {to.Machine} at {to.StartTime:HH:mm}");
        }
        foreach (Job order in changes.NowLate)
        {
            Console.WriteLine($"  {order} is now late");
        }
    }

    private static void ExplainTheLatestOrder(Plan plan)
    {
        using (Explanation why = plan.Explain())
        {
            Console.WriteLine(why.Summary);
            Console.WriteLine(why.GetStory(plan.Instance.Jobs.OrderByDescending(plan.GetLateness).First()));
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
