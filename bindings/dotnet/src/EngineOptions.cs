using System;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Runtime.InteropServices;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>
    /// What an <see cref="Engine"/> minimises, and how. It is validated and copied when the engine is made.
    /// </summary>
    /// <example><code>
    /// new EngineOptions
    /// {
    ///     Objectives = { Objective.Makespan, Objective.WeightedTardiness },
    ///     Limits = { [Objective.TardyJobs] = 3 },
    ///     Threads = Environment.ProcessorCount,
    /// }
    /// </code></example>
    public sealed class EngineOptions
    {
        /// <summary>
        /// One to four values to minimise. None means makespan with tardiness, or else with flow time.
        /// </summary>
        public IList<string> Objectives { get; } = new List<string>();

        /// <summary>
        /// The most that a value may be, in ticks. Objectives and other limited values number at most four.
        /// </summary>
        public IDictionary<string, long> Limits { get; } = new Dictionary<string, long>();

        /// <summary>The name of one of <see cref="Shopfront.Algorithm.All"/>.</summary>
        public string Algorithm { get; set; } = "auto";

        /// <summary>The seed of the random numbers. The same seed gives the same search.</summary>
        public ulong Seed { get; set; } = 1;

        /// <summary>The searches that run side by side. A replay needs the same number.</summary>
        public int Threads { get; set; } = 1;

        /// <summary>Parameters by name, as numbers or as text. A bad value is refused, never clamped.</summary>
        public IDictionary<string, object> Parameters { get; } = new Dictionary<string, object>();

        internal ConfigHandle ToConfig()
        {
            ConfigHandle config = null;
            Call.Detailed(error => Native.shopfront_config_new(out config, error));
            try
            {
                Fill(config);
                return config;
            }
            catch
            {
                config.Dispose();
                throw;
            }
        }

        private void Fill(ConfigHandle config)
        {
            if (Objectives.Count > 0)
            {
                SetObjectives(config, Objectives.Select(name => Call.Utf8(name, nameof(Objectives))).ToArray());
            }
            foreach (var limit in Limits)
            {
                byte[] name = Call.Utf8(limit.Key, nameof(Limits));
                Call.Detailed(error => Native.shopfront_config_set_limit(config, name, limit.Value, error));
            }
            byte[] algorithm = Call.Utf8(Algorithm, nameof(Algorithm)), seed = Call.Utf8("seed", nameof(Seed));
            Call.Detailed(error => Native.shopfront_config_set_algorithm(config, algorithm, error));
            Call.Detailed(error => Native.shopfront_config_set_integer(config, seed, Seed, error));
            Set(config, "threads", Threads);
            foreach (var parameter in Parameters)
            {
                Set(config, parameter.Key, parameter.Value);
            }
        }

        private static void SetObjectives(ConfigHandle config, byte[][] names)
        {
            GCHandle[] pins = Array.ConvertAll(names, name => GCHandle.Alloc(name, GCHandleType.Pinned));
            try
            {
                IntPtr[] pointers = Array.ConvertAll(pins, pin => pin.AddrOfPinnedObject());
                Call.Detailed(error => Native.shopfront_config_set_objectives(config, pointers, names.Length, error));
            }
            finally
            {
                Array.ForEach(pins, pin => pin.Free());
            }
        }

        private static void Set(ConfigHandle config, string name, object value)
        {
            // The library takes a point in every locale, and no exponent.
            string format = value is double || value is float ? "0." + new string('#', 30) : null;
            string text = (value as IFormattable)?.ToString(format, CultureInfo.InvariantCulture) ?? value?.ToString();
            byte[] key = Call.Utf8(name, nameof(Parameters)), setting = Call.Utf8(text, nameof(Parameters));
            Call.Detailed(error => Native.shopfront_config_set(config, key, setting, error));
        }
    }
}
