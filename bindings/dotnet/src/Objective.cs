namespace Shopfront
{
    /// <summary>The names of the values that can be minimised or limited. C is a job's completion.</summary>
    public static class Objective
    {
        /// <summary>The greatest C.</summary>
        public const string Makespan = "makespan";

        /// <summary>The sum of C − release.</summary>
        public const string Flowtime = "flowtime";

        /// <summary>The sum of weight × (C − release).</summary>
        public const string WeightedFlowtime = "weighted-flowtime";

        /// <summary>The sum of max(0, C − due).</summary>
        public const string Tardiness = "tardiness";

        /// <summary>The sum of weight × max(0, C − due).</summary>
        public const string WeightedTardiness = "weighted-tardiness";

        /// <summary>The greatest max(0, C − due).</summary>
        public const string MaxTardiness = "max-tardiness";

        /// <summary>The number of jobs with C after their due date.</summary>
        public const string TardyJobs = "tardy-jobs";

        /// <summary>The sum of |C − due|.</summary>
        public const string Deviation = "deviation";

        /// <summary>The sum of the setups before operations that are not fixed.</summary>
        public const string SetupTime = "setup-time";

        /// <summary>The sum of the machine's rate × (setup + duration) over operations that are not fixed.</summary>
        public const string Cost = "cost";

        /// <summary>The greatest sum of such setups and durations on one machine.</summary>
        public const string MaxWorkload = "max-workload";

        /// <summary>The fewest planned operations to lift out of their old queues and put elsewhere.</summary>
        public const string Moves = "moves";

        /// <summary>The objective that counts only one agent's jobs.</summary>
        public static string ForAgent(string objective, string agent) => $"{objective}@{agent}";
    }
}
