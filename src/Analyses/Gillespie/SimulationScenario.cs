using Quadrat.Analyses.Dynamics;
using Quadrat.Analyses.Summaries;
using Quadrat.Core.Configuration;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Gillespie;

/// <summary>One combination of the levels of a simulation's factors, with the parameters that they set.</summary>
internal sealed record SimulationScenario(
    Group Levels,
    IReadOnlyList<KeyValuePair<string, WrittenExpression>> Parameters,
    bool IsNaive = false
)
{
    public const string MethodFactor = "method";

    private const int MostScenarios = 2000;

    private static readonly string[] TableColumns =
    [
        "scenario",
        MethodFactor,
        "outcome",
        "state",
        "time",
        "n",
        "mean",
        "se",
        "sd",
        "cv",
        "lower",
        "upper",
        "median",
        "extinct",
        "deterministic",
        "value",
        "share",
        "replicate",
        "replicates",
        "events",
        "stopped",
        "exact",
        "naive",
        "difference",
        "gap",
        "largest_gap",
        "biased",
        "quantity",
        "actual",
        "estimate",
        "fitted",
        "parameter",
        "times",
        "relative",
    ];

    /// <summary>The columns that start each table: the scenario in words, then each factor.</summary>
    public IReadOnlyList<string> ColumnNames => ["scenario", .. Levels.By];

    public object?[] Cells => [Label, .. Levels.Values];

    public string Label =>
        Levels.By.Count == 0
            ? "baseline"
            : string.Join(", ", Levels.By.Zip(Levels.Values, (factor, level) => level as string ?? $"{factor} = {level}"));

    /// <summary>The parameters that some scenario sets.</summary>
    public static IEnumerable<string> NamesSetIn(Settings factors) =>
        factors.Keys.SelectMany(factor =>
            factors.IsSection(factor)
                ? factors.Section(factor).Keys.SelectMany(level => factors.Section(factor).Section(level).Keys)
                : [factor]
        );

    /// <summary>Every combination of the factors' levels, the last factor changing fastest.</summary>
    public static IReadOnlyList<SimulationScenario> Cross(
        Settings factors,
        IReadOnlyList<string> names,
        IReadOnlyList<string> defaults
    )
    {
        List<SimulationScenario> scenarios = [new(new Group([], [], new Table()), [])];
        foreach (var factor in factors.Keys)
        {
            var levels = factors.IsSection(factor) ? Named(factors.Section(factor), names, defaults) : Listed(factors, factor);
            var problem =
                TableColumns.Concat(scenarios[0].Levels.By).Contains(factor, StringComparer.OrdinalIgnoreCase)
                    ? $"The output already has a column \"{factor}\", in some letter case. Rename the factor."
                : levels.Count == 0 ? "Give a list of numbers, or a section for each level."
                : levels.Count * scenarios.Count > MostScenarios ? $"Give levels for at most {MostScenarios} scenarios."
                : null;
            if (problem is not null)
            {
                factors.Reject(factor, problem);
                continue;
            }

            scenarios = [.. scenarios.SelectMany(_ => levels, (before, level) => before.At(factor, level.Name, level.Sets))];
        }

        return scenarios;
    }

    /// <summary>The scenario once for each method, which becomes a factor where there are several.</summary>
    public IEnumerable<SimulationScenario> ByMethod(IReadOnlyList<string> methods) =>
        methods.Select(method => (methods.Count > 1 ? At(MethodFactor, method, []) : this) with { IsNaive = method == "naive" });

    public SimulationScenario WithoutMethod() =>
        Levels.By is [.., MethodFactor]
            ? this with
            {
                Levels = Levels with { By = [.. Levels.By.SkipLast(1)], Values = [.. Levels.Values.SkipLast(1)] },
            }
            : this;

    private SimulationScenario At(string factor, object level, IEnumerable<KeyValuePair<string, WrittenExpression>> sets) =>
        new(Levels with { By = [.. Levels.By, factor], Values = [.. Levels.Values, level] }, [.. Parameters, .. sets]);

    private static List<ScenarioLevel> Listed(Settings factors, string factor) =>
        factors
            .Numbers(factor)
            .Distinct()
            .Select(value => new ScenarioLevel(value, new() { [factor] = new(value, factors, factor) }))
            .ToList();

    private static List<ScenarioLevel> Named(Settings factor, IReadOnlyList<string> knownNames, IReadOnlyList<string> defaults)
    {
        List<ScenarioLevel> levels =
        [
            .. factor.Keys.Select(name => new ScenarioLevel(name, WrittenExpression.ReadAll(factor.Section(name), knownNames))),
        ];
        var needed = levels.SelectMany(level => level.Sets.Keys).Except(defaults).ToList();
        foreach (var level in levels)
        {
            if (needed.Except(level.Sets.Keys).FirstOrDefault() is { } unset)
            {
                factor.Reject($"{level.Name}", $"Other levels set \"{unset}\". Set it here too, or in parameters.");
            }
        }

        return levels;
    }

    /// <summary>One level of a factor, with the parameters that it sets.</summary>
    private sealed record ScenarioLevel(object Name, OrderedDictionary<string, WrittenExpression> Sets);
}
