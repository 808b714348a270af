using System;
using System.Collections.Generic;
using System.Linq;
using Shopfront;

/// <summary>A kiln and three orders. Fired in turn they end at 45, 75 and 85, and Vase is 15 late.</summary>
internal static class Pottery
{
    public static Instance Build(Action<InstanceBuilder> change = null, string orders = "Urn Vase Bowl")
    {
        var minutes = new Dictionary<string, long> { ["Urn"] = 45, ["Vase"] = 30, ["Bowl"] = 10 };
        var dues = new Dictionary<string, long> { ["Urn"] = 50, ["Vase"] = 60, ["Bowl"] = 200 };
        using (var builder = new InstanceBuilder())
        {
            MachineBuilder kiln = builder.SetTimeUnit(TimeUnit.Minute).AddMachine("Kiln");
            foreach (string name in orders.Split(' '))
            {
                builder.AddJob(name).SetDue(dues[name]).AddOperation(kiln, minutes[name]);
            }
            change?.Invoke(builder);
            return builder.Build();
        }
    }

    public static Plan InTurn()
    {
        using (Instance instance = Build())
        {
            return Fire(instance, 0, 1, 2);
        }
    }

    public static Plan Fire(Instance instance, params int[] order) =>
        Plan.FromQueues(instance, new Dictionary<Machine, Operation[]>
        {
            [instance.Machines[0]] = order.Select(index => instance.Operations[index]).ToArray(),
        });

    public static void Shows(string expected, params object[] found) => Expect.Shown(expected, found);
}
