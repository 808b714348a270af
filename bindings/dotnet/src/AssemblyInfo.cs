using System.Reflection;

[assembly: AssemblyTitle("Shopfront")]
[assembly: AssemblyDescription("Pareto fronts of production schedules")]
[assembly: AssemblyVersion("0.1.0")]
