using System.Linq;
using Shopfront;
using static Pottery;

internal static class ProcessTests
{
    public static void ProcessesAndOldPlacesReadBack()
    {
        using (Instance instance = Build(builder =>
        {
            MachineBuilder kiln = builder.FindMachine("Kiln").AddForbidden("black", "white");
            ResourceBuilder ann = builder.AddResource("Ann");
            builder.FindJob("Urn").AddOperation(builder.AddMachine("Glazier").SetUnlimited(true), 5);
            builder.GetOperation(0).SetLots(3).SetMaxWait(7).SetSize(4).SetExternalId("0010").AddNeed(ann)
                .SetPlanned(kiln, 9, frozen: true).SetPlannedResources(ann);
        }))
        {
            Operation urn = instance.Operations[0];
            Operation vase = instance.Operations[1];
            Shows("[3, 7, 4, 0010]", urn.Lots, urn.MaxWait, urn.Size, urn.ExternalId);
            Shows("[1, null, null, null]", vase.Lots, vase.MaxWait, vase.ExternalId, vase.Planned);
            OldPlace place = urn.Planned;
            Shows("[Kiln, 9, True, [Ann]]", place.Machine, place.Start, place.IsFrozen, place.Resources);
            Shows("[True, [white]]", instance.Machines[1].IsUnlimited, instance.GetForbidden("Kiln")["black"]);
        }
    }

    public static void LoadsBreachesAndFaultsAreListed()
    {
        using (Instance instance = Build(builder =>
        {
            builder.FindMachine("Kiln").SetBatch(2);
            builder.FindJob("Vase").SetDeadline(40);
        }))
        using (var plan = new Plan(instance))
        {
            Expect.Shown("[Urn, Vase, Bowl]", plan.GetFaults().Select(fault => fault.Operation.Job));
            Expect.Throws<ShopfrontException>(() => plan.GetLoads(), "Urn");
            Expect.Shown("null", plan.GetMeanTimeInShop());
            foreach (Operation operation in instance.Operations)
            {
                plan.PlaceFrom(operation, instance.Machines[0], operation.Job.Name == "Bowl" ? 45 : 0);
            }
            plan.JoinLoads();
            Expect.Shown("[[Urn, Vase], [Bowl]]",
                plan.GetLoads().Select(each => each.Members.Select(step => step.Job)));
            Load load = plan.GetLoads()[0];
            Shows("[[0, 45), 2, 2, []]", load.Span, load.Size, load.Machine.Batch, plan.GetFaults());
            Note breach = plan.GetBreaches().Single();
            Shows("[Deadline, Vase, 5]", breach.Kind, breach.Operation.Job, breach.Amount);
        }
    }

    public static void PlansAndFrontsStartLate()
    {
        var options = new EngineOptions
        {
            Objectives = { Objective.Tardiness },
            Limits = { [Objective.Makespan] = 100 },
        };
        using (Plan plan = InTurn())
        using (var engine = new Engine(plan.Instance, options))
        {
            Job bowl = plan.Instance.FindJob("Bowl");
            Expect.Shown("[0, 45, 90]", plan.GetLatestStarts(0, options));
            plan.StartLate(20);
            Shows("[180, 28]", plan.GetCompletion(bowl), (int)plan.GetMeanTimeInShop());
            engine.Step(500);
            engine.StartLate();
            using (Plan late = engine.GetPlan(engine.GetFront()[0]))
            {
                Expect.Shown("100", late.GetCompletion(bowl));
            }
        }
    }
}
