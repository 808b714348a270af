// Tests REPOSITORY CASES   Runs every public static method of every class whose name ends in "Tests". One executable
// must run on both Mono and .NET 8, which no test framework that Debian packages can do.

using System;
using System.Collections;
using System.Linq;
using System.Reflection;
using System.Threading.Tasks;

internal static class Runner
{
    /// <summary>Only a hang takes this long.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static string Repository { get; private set; }

    public static string Cases { get; private set; }

    private static int Main(string[] arguments)
    {
        Repository = arguments[0];
        Cases = arguments[1];
        var suites = typeof(Runner).Assembly.GetTypes()
            .Where(type => type.Name.EndsWith("Tests", StringComparison.Ordinal));
        var tests = suites.SelectMany(suite => suite.GetMethods(BindingFlags.Public | BindingFlags.Static)).ToArray();
        int failed = tests.Count(test => !Passes(test));
        Console.WriteLine($"{tests.Length - failed} passed, {failed} failed");
        return failed == 0 && tests.Length > 0 ? 0 : 1;
    }

    private static bool Passes(MethodInfo test)
    {
        try
        {
            Expect.True(Task.Run(() => test.Invoke(null, null)).Wait(Patience), "the test ends");
            return true;
        }
        catch (Exception error)
        {
            Console.WriteLine($"FAILED {test.DeclaringType}.{test.Name}: {error.GetBaseException()}");
            return false;
        }
    }
}

internal static class Expect
{
    public static void True(bool holds, string what)
    {
        if (!holds)
        {
            throw new Exception($"expected that {what}");
        }
    }

    /// <summary>Compares a value, or lists at any depth, by how they are written: <c>[[1, 2], [3, null]]</c>.</summary>
    public static void Shown(string expected, object found) =>
        True(Show(found) == expected, $"{Show(found)} is {expected}");

    public static void Same(object expected, object found) => Shown(Show(expected), found);

    public static T Throws<T>(Action action, string message = "") where T : Exception
    {
        try
        {
            action();
        }
        catch (T error)
        {
            True(error.Message.Contains(message), $"\"{error.Message}\" holds \"{message}\"");
            return error;
        }
        throw new Exception($"expected a {typeof(T).Name}");
    }

    private static string Show(object value) =>
        value is IEnumerable && !(value is string)
            ? $"[{string.Join(", ", ((IEnumerable)value).Cast<object>().Select(Show))}]"
            : value?.ToString() ?? "null";
}
