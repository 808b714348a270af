// The front of two jobs on a saw and a drill.

using System;
using Shopfront;

internal static class FirstFront
{
    private static void Main()
    {
        using (var builder = new InstanceBuilder())
        {
            MachineBuilder saw = builder.AddMachine("Saw"), drill = builder.AddMachine("Drill");
            JobBuilder frame = builder.AddJob("frame").SetDue(6), panel = builder.AddJob("panel").SetDue(20);
            frame.AddOperation(saw, 5);
            frame.AddOperation(drill, 1);
            panel.AddOperation(saw, 1);
            panel.AddOperation(drill, 5);

            using (Instance instance = builder.Build())
            using (var engine = new Engine(instance))
            {
                foreach (FrontPoint point in engine.Solve(evaluations: 10000))
                {
                    Console.WriteLine(point);
                    using (Plan plan = engine.GetPlan(point))
                    {
                        Console.WriteLine("  " + string.Join("\n  ", plan.GetOperations()));
                    }
                }
            }
        }
    }
}
