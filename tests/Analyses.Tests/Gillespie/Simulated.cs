using Quadrat.Analyses.EffectiveParameters;
using Quadrat.Analyses.Gillespie;
using Quadrat.Core.Tables;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.Gillespie;

/// <summary>Runs the settings of one <c>gillespie</c> stage, named <c>sim</c>.</summary>
internal static class Simulated
{
    public const string BirthAndDeath = """
        events.birth = { rate = "b * N", change = { N = 1 } }
        events.death = { rate = "d * N", change = { N = -1 } }

        """;

    public static StageBench Bench() => new(new GillespieKind(), new EffectiveParametersKind());

    public static StageBench Simulate(this StageBench bench, string settings, int jobs = 1) =>
        bench.Run($"format = 1\n[stage.sim]\nkind = \"gillespie\"\n{settings}", jobs);

    public static Table Rows(this Table table, string column, object value) =>
        table.Where(row => table[column].Text(row) == $"{value}");

    public static double Single(this Table table, string column) => table.Numbers(column).Single();

    /// <summary>Four standard errors, which a correct simulator passes with any seed but one in 16,000.</summary>
    public static void AssertMean(this StageBench bench, string key, double expected)
    {
        var result = bench["sim.results"].Rows("key", key);
        Assert.Equal(expected, result.Single("value"), 4 * result.Single("sd"));
    }
}
