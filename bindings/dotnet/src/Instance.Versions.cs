using System.Collections.Generic;
using System.Linq;
using Shopfront.Interop;

namespace Shopfront
{
    // Later versions of an instance, and finding in one what another has.
    public sealed partial class Instance
    {
        /// <summary>Like <see cref="ReplanFrom(Plan, long)"/>, with reported progress and a frozen span.</summary>
        /// <param name="plan">The plan that was followed, or null if there is none to go by.</param>
        /// <param name="replanning">The time, the reports and the span.</param>
        /// <param name="notes">What was taken in another way than it was given, job by job.</param>
        public Instance ReplanWith(Plan plan, Replanning replanning, out IReadOnlyList<Note> notes) =>
            Call.NotNull(replanning, nameof(replanning)).Apply(this, plan, out notes);

        /// <summary>The same plant and shop without some jobs, such as cancelled orders. Indexes close up.</summary>
        public Instance WithoutJobs(params Job[] dropped)
        {
            int[] indexes = Call.NotNull(dropped, nameof(dropped)).Select(job => Own(job).Index).ToArray();
            InstanceHandle made = null;
            Call.Detailed(error =>
                Native.shopfront_instance_without_jobs(Handle, indexes, indexes.Length, out made, error));
            return new Instance(made);
        }

        /// <summary>The same instance with so many ticks for each of its own.</summary>
        public Instance Refined(long factor)
        {
            InstanceHandle made = null;
            Call.Detailed(error => Native.shopfront_instance_refined(Handle, factor, out made, error));
            return new Instance(made);
        }

        internal Job Own(Job job) => Found(FindJob(Call.NotNull(job, nameof(job)).Name), "job", job);

        internal Machine Own(Machine machine) =>
            Found(FindMachine(Call.NotNull(machine, nameof(machine)).Name), "machine", machine);

        internal Resource Own(Resource resource) =>
            Found(FindResource(Call.NotNull(resource, nameof(resource)).Name), "resource", resource);

        internal Operation Own(Operation operation) =>
            Found(Find(Call.NotNull(operation, nameof(operation))), "job", operation);

        private static T Found<T>(T found, string noun, object name) where T : class
        {
            if (found == null)
            {
                throw new ShopfrontException(Status.InvalidSchedule, $"the instance has no {noun} {name}");
            }
            return found;
        }

        /// <summary>The operation with the same id, or else the one at the same step unless their ids differ.</summary>
        private Operation Find(Operation given)
        {
            IReadOnlyList<Operation> route = FindJob(given.Job.Name)?.Operations;
            Operation atStep = route?.ElementAtOrDefault(given.Step);
            if (given.ExternalId == null || atStep?.ExternalId == given.ExternalId)
            {
                return atStep;
            }
            return route?.FirstOrDefault(step => step.ExternalId == given.ExternalId)
                ?? (atStep?.ExternalId == null ? atStep : null);
        }
    }
}
