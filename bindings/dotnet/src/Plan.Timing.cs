using System;
using System.Collections.Generic;
using System.Linq;
using Shopfront.Interop;

namespace Shopfront
{
    // Timing a plan by the rules: from given orders, from given starts, and as late as it can be.
    public sealed partial class Plan
    {
        /// <summary>
        /// The plan in which each machine does its operations in the given order, each as early as the rules allow.
        /// </summary>
        /// <remarks>Every free operation is in one queue; fixed and frozen work may be left out.</remarks>
        /// <exception cref="ShopfrontException">The orders deadlock; the message names the circle.</exception>
        public static Plan FromQueues(Instance instance, IEnumerable<KeyValuePair<Machine, Operation[]>> queues)
        {
            InstanceHandle plant = Call.NotNull(instance, nameof(instance)).Handle;
            var rows = Call.NotNull(queues, nameof(queues))
                .SelectMany(queue => queue.Value, (queue, operation) => new { Machine = queue.Key, operation })
                .ToArray();
            int[] machines = Array.ConvertAll(rows, row => instance.Own(row.Machine).Index);
            int[] operations = Array.ConvertAll(rows, row => instance.Own(row.operation).Index);
            PlanHandle made = null;
            Call.Detailed(error =>
                Native.shopfront_plan_from_queues(plant, machines, operations, rows.Length, out made, error));
            return new Plan(made);
        }

        /// <summary>Places work that ends as soon as the calendars have given it its duration.</summary>
        public void PlaceFrom(Operation operation, Machine machine, long start, params Resource[] resources)
        {
            int index = Instance.Own(operation).Index;
            int on = Instance.Own(machine).Index;
            int[] held = IndexesOf(resources);
            Use((own, error) => Native.shopfront_plan_place_from(own, index, on, start, held, held.Length, error));
        }

        /// <summary>
        /// Makes the operations of each load end together. Call it after the last <see cref="PlaceFrom"/>.
        /// </summary>
        public void JoinLoads() => Use((own, error) => Native.shopfront_plan_join_loads(own, error));

        /// <summary>
        /// Starts free work that is not frozen as late as it can. Machines, resources and orders stay.
        /// </summary>
        /// <param name="spare">No job ends after the later of its present end and its due date less this.</param>
        /// <param name="limits">Options whose limits are kept as well as they are now.</param>
        public void StartLate(long spare = 0, EngineOptions limits = null)
        {
            using (ConfigHandle config = (limits ?? new EngineOptions()).ToConfig())
            {
                Use((own, error) => Native.shopfront_plan_start_late(own, spare, config, error));
            }
        }

        /// <summary>The start that <see cref="StartLate"/> would give each operation, by its index.</summary>
        public IReadOnlyList<long> GetLatestStarts(long spare = 0, EngineOptions limits = null)
        {
            var starts = new long[Instance.Operations.Count];
            using (ConfigHandle config = (limits ?? new EngineOptions()).ToConfig())
            {
                Use((own, error) =>
                    Native.shopfront_plan_latest_starts(own, spare, config, starts, starts.Length, out _, error));
            }
            return Array.AsReadOnly(starts);
        }

        /// <summary>
        /// The mean ticks from a job's first start to its completion, or null if any job lacks either.
        /// </summary>
        public double? GetMeanTimeInShop()
        {
            double ticks = 0;
            Status status = Locked(own => Native.shopfront_plan_mean_time_in_shop(own, out ticks));
            if (status == Status.InvalidSchedule)
            {
                return null;
            }
            status.Check();
            return ticks;
        }
    }
}
