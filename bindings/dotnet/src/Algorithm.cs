using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;
using Shopfront.Interop;

namespace Shopfront
{
    /// <summary>A search method that <see cref="EngineOptions.Algorithm"/> can name.</summary>
    public sealed class Algorithm
    {
        private static readonly Lazy<IReadOnlyList<Algorithm>> Listed = new Lazy<IReadOnlyList<Algorithm>>(
            () => Enumerable.Range(0, Native.shopfront_algorithm_count()).Select(index => new Algorithm(index)).ToList()
                .AsReadOnly());

        private Algorithm(int index)
        {
            var info = new AlgorithmInfo { StructSize = Marshal.SizeOf<AlgorithmInfo>() };
            Native.shopfront_algorithm_describe(index, ref info).Check();
            Name = Call.Text(text => Native.shopfront_algorithm_name(index, text.Bytes, text.Capacity, out text.Size));
            Summary = Call.Text(text =>
                Native.shopfront_algorithm_summary(index, text.Bytes, text.Capacity, out text.Size));
            var shops = (Shop[])Enum.GetValues(typeof(Shop));
            Shops = Array.AsReadOnly(Array.FindAll(shops, shop => (info.Shops >> (int)shop & 1) != 0));
            var places = Enumerable.Range(0, info.ParameterCount);
            Parameters = places.Select(place => new Parameter(index, place, place < info.CommonCount)).ToList()
                .AsReadOnly();
        }

        /// <summary>The methods of the native library, "auto" first.</summary>
        public static IReadOnlyList<Algorithm> All => Listed.Value;

        /// <summary>Its name.</summary>
        public string Name { get; }

        /// <summary>What it does, in a line.</summary>
        public string Summary { get; }

        /// <summary>The shops that it runs on.</summary>
        public IReadOnlyList<Shop> Shops { get; }

        /// <summary>The parameters that every method has, and then its own.</summary>
        public IReadOnlyList<Parameter> Parameters { get; }

        /// <summary>The method of this name, or null.</summary>
        public static Algorithm Find(string name) =>
            Native.shopfront_algorithm_find(Call.Utf8(name, nameof(name)), out int index).Found() ? All[index] : null;

        /// <summary>Its name.</summary>
        public override string ToString() => Name;
    }

    /// <summary>
    /// A setting for <see cref="EngineOptions.Parameters"/>. Its values are given as the text that sets them.
    /// </summary>
    public sealed class Parameter
    {
        internal Parameter(int algorithm, int index, bool isCommon)
        {
            Func<ParameterField, string> read = field => Call.OptionalText(text =>
                Native.shopfront_algorithm_parameter(
                    algorithm, index, field, text.Bytes, text.Capacity, out text.Size));
            Name = read(ParameterField.Name);
            Help = read(ParameterField.Help);
            Type = read(ParameterField.Type);
            Default = read(ParameterField.Default);
            Min = read(ParameterField.Min);
            Max = read(ParameterField.Max);
            Choices = Array.AsReadOnly(read(ParameterField.Choices)?.Split(',') ?? new string[0]);
            IsCommon = isCommon;
        }

        /// <summary>Its name.</summary>
        public string Name { get; }

        /// <summary>What it does, in a line.</summary>
        public string Help { get; }

        /// <summary>"integer", "real" or "choice".</summary>
        public string Type { get; }

        /// <summary>Its value until it is set.</summary>
        public string Default { get; }

        /// <summary>The least value of a number; null for a choice.</summary>
        public string Min { get; }

        /// <summary>The greatest value of a number; null for a choice.</summary>
        public string Max { get; }

        /// <summary>The words of a choice; none for a number.</summary>
        public IReadOnlyList<string> Choices { get; }

        /// <summary>Whether every method has it.</summary>
        public bool IsCommon { get; }

        /// <summary>Its name.</summary>
        public override string ToString() => Name;
    }
}
