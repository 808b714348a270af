using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Shopfront;

/// <summary>Spells the header's and the assembly's declarations in one form, and compares them.</summary>
internal static class DriftTests
{
    private const BindingFlags Any =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;

    private static readonly Assembly Package = typeof(Engine).Assembly;
    private static readonly Type Native = Package.GetType("Shopfront.Interop.Native");
    private static readonly MethodInfo[] Functions =
        Native.GetMethods(Any).Where(method => method.Attributes.HasFlag(MethodAttributes.PinvokeImpl)).ToArray();

    private static readonly Dictionary<string, string> Prefixes = new Dictionary<string, string>
    {
        ["Status"] = "",
        ["Shop"] = "shop",
        ["Transfer"] = "transfer",
        ["TimeUnit"] = "unit",
        ["StepOutcome"] = "step",
        ["NoteKind"] = "note",
        ["WorkStatus"] = "work",
        ["Cause"] = "cause",
        ["Period"] = "period",
        ["Change"] = "change",
        ["Interop.AssetKind"] = "asset",
        ["Interop.ParameterField"] = "parameter",
    };

    private static string Header => File.ReadAllText(Path.Combine(Runner.Repository, "include", "shopfront.h"));

    public static void TheDeclarationsAreTheHeaders() => Expect.Shown("[]", Differences(Header));

    public static void EveryKindOfChangeIsNoticed()
    {
        string[,] changes =
        {
            { "shopfront_abi_version(void);",
                "shopfront_abi_version(void);\nvoid SHOPFRONT_CALL shopfront_more(void);" },
            { "int64_t now, shopfront_error", "int32_t now, shopfront_error" },
            { "int64_t start, int64_t end,", "int64_t end, int64_t start," },
            { "uint32_t *algorithm", "uint32_t algorithm" },
            { "shopfront_engine_cancel(shopfront_engine", "shopfront_engine_cancel(shopfront_config" },
            { "uint64_t memory;", "uint64_t memory;\n    uint64_t more;" },
            { "SHOPFRONT_SHOP_JOB 4", "SHOPFRONT_SHOP_JOB 5" },
        };
        for (int row = 0; row < changes.GetLength(0); row++)
        {
            Expect.True(
                Differences(Header.Replace(changes[row, 0], changes[row, 1])).Any(), $"{changes[row, 1]} is noticed");
        }
    }

    public static void EveryCallIsCdeclAndIsReachable()
    {
        Expect.True(
            Functions.All(call =>
                call.GetCustomAttribute<DllImportAttribute>().CallingConvention == CallingConvention.Cdecl),
            "every call is cdecl, as 32-bit Windows needs");
        string[] files = Directory.GetFiles(
            Path.Combine(Runner.Repository, "bindings", "dotnet", "src"), "*.cs", SearchOption.AllDirectories);
        string source = string.Concat(files.Select(File.ReadAllText));
        var unused = Functions.Select(call => call.Name).Where(name => Regex.Matches(source, $@"\b{name}\(").Count < 2);
        // StartFrom matches every schedule by name, and a heap is for the bare-metal library only.
        Expect.Shown("[shopfront_engine_start_from_instance, shopfront_heap_init, shopfront_heap_usage]",
            unused.OrderBy(name => name));
    }

    public static void TheVersionsAgree() => Expect.Shown(Package.GetName().Version.ToString(3), Library.Version);

    private static IEnumerable<string> Differences(string header)
    {
        string[] theirs = FromHeader(Regex.Replace(header, @"/\*.*?\*/", "", RegexOptions.Singleline)).ToArray();
        string[] ours = FromAssembly().ToArray();
        return theirs.Except(ours).Select(line => $"\nheader: {line}")
            .Concat(ours.Except(theirs).Select(line => $"\nC#: {line}"));
    }

    private static IEnumerable<string> FromHeader(string header)
    {
        foreach (GroupCollection found in Find(header, @"^#define SHOPFRONT_(\w+) (\d+)\r?$"))
        {
            yield return $"{Word(found[1].Value)} = {found[2]}";
        }
        foreach (GroupCollection found in Find(header, @"^typedef struct (\w+) \{([^}]*)\}"))
        {
            yield return $"{Word(found[1].Value)} {{{Declarations(found[2].Value, ';', free: false)}}}";
        }
        foreach (GroupCollection found in Find(header, @"^(\w[\w *]*)SHOPFRONT_CALL (\w+)\(([^)]*)\);"))
        {
            string name = found[2].Value;
            string parameters = Declarations(found[3].Value, ',', name.EndsWith("_free", StringComparison.Ordinal));
            yield return $"{CType(found[1].Value, free: false)} {name}({parameters})";
        }
    }

    private static IEnumerable<string> FromAssembly()
    {
        var constants = Native.GetFields(Any).Where(field => field.IsLiteral && field.FieldType == typeof(int))
            .Select(field => Constant("", field));
        var members = Prefixes.SelectMany(pair =>
            Package.GetType($"Shopfront.{pair.Key}").GetFields().Where(field => field.IsLiteral)
                .Select(field => Constant(pair.Value, field)));
        var structs = Package.GetTypes()
            .Where(type => type == typeof(Interval)
                || (type.Namespace == Native.Namespace && type.IsValueType && !type.IsEnum && !type.IsNested))
            .Select(type => $"{Spell(type)} {{{Fields(type)}}}");
        var functions = Functions.Select(call =>
        {
            var parameters = call.GetParameters()
                .Select(parameter => $"{Spell(parameter.ParameterType)} {Word(parameter.Name)}");
            string result = call.ReturnType == typeof(IntPtr) ? "8*" : Spell(call.ReturnType);
            return $"{result} {call.Name}({string.Join(", ", parameters)})";
        });
        return constants.Concat(members).Concat(structs).Concat(functions);
    }

    private static IEnumerable<GroupCollection> Find(string text, string pattern) =>
        Regex.Matches(text, pattern, RegexOptions.Multiline).Cast<Match>().Select(match => match.Groups);

    private static string Declarations(string list, char separator, bool free)
    {
        var parts = list.Split(separator).Select(part => Regex.Match(part.Trim(), @"^(.+?[ *])(\w+)(\[\w+\])?$"))
            .Where(part => part.Success);
        var spelled = parts.Select(part => part.Groups)
            .Select(found => $"{CType(found[1].Value, free)}{(found[3].Success ? "[]" : "")} {Word(found[2].Value)}");
        return string.Join(", ", spelled);
    }

    /// <summary>
    /// An integer is its width, and a struct or a handle is its name. C# passes a few pointers untyped.
    /// </summary>
    private static string CType(string type, bool free)
    {
        string bare = Regex.Replace(type, @"const|\s", "");
        if (free || bare == "shopfront_error*" || bare == "void*")
        {
            return "address";
        }
        return bare == "char**" ? "address*" : Word(Regex.Replace(bare.Replace("char", "8"), @"u?int(\d+)_t", "$1"));
    }

    private static string Spell(Type type)
    {
        if (type.HasElementType)
        {
            return Spell(type.GetElementType()) + "*";
        }
        if (type.IsEnum || new[] { typeof(byte), typeof(int), typeof(long), typeof(ulong) }.Contains(type))
        {
            return (8 * Marshal.SizeOf(type.IsEnum ? Enum.GetUnderlyingType(type) : type)).ToString();
        }
        return Word(type.Name.Replace("IntPtr", "address").Replace("Interval", "span").Replace("Native", "").Replace(
            "Handle", "*"));
    }

    private static string Spell(FieldInfo field)
    {
        var buffer = field.GetCustomAttribute<System.Runtime.CompilerServices.FixedBufferAttribute>();
        return $"{(buffer == null ? Spell(field.FieldType) : Spell(buffer.ElementType) + "[]")} {Word(field.Name)}";
    }

    private static string Fields(Type type) =>
        string.Join(", ", type.GetFields(Any).OrderBy(field => (long)Marshal.OffsetOf(type, field.Name)).Select(Spell));

    private static string Constant(string prefix, FieldInfo field) =>
        $"{prefix}{Word(field.Name)} = {Convert.ToInt32(field.GetValue(null))}";

    private static string Word(string name) => name.Replace("shopfront_", "").Replace("_", "").ToLowerInvariant();
}
