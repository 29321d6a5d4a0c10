using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Coexistence;

/// <summary>The share of draws with each outcome, by each rule, for each scenario and averaged over pairs of models.</summary>
internal static class OutcomeTables
{
    private const double NotableShare = 0.01;

    private static readonly Rule[] Rules =
    [
        new("invasion", "outcome", pair => pair.ByInvasion, Enum.GetValues<CompetitionOutcome>()),
        new("signs", "feasible", pair => pair.BySigns, [CompetitionOutcome.Coexist, CompetitionOutcome.FirstWins, CompetitionOutcome.SecondWins, CompetitionOutcome.Neither]),
    ];

    public static void AddTo(StageOutput output, IReadOnlyList<FittedPair> scenarios)
    {
        var shares = new TableBuilder([.. FittedPair.ColumnNames, "rule", "outcome", "share", "above_limit", "at_medians"]);
        var averages = new TableBuilder("environment", "first", "second", "rule", "outcome", "mean", "least", "most");
        foreach (var pair in scenarios.GroupBy(scenario => (scenario.Environment, scenario.First.Plant, scenario.Second.Plant)))
        {
            foreach (var (rule, outcome) in Rules.SelectMany(rule => rule.Outcomes.Select(outcome => (rule, outcome))))
            {
                var found = pair.Select(scenario => AddShare(output, shares, scenario, rule, outcome)).ToList();
                var (any, names) = (pair.First(), pair.First().Cells[..3]);
                averages.Add([.. names, rule.Name, any.NameOf(outcome), found.Average(), found.Min(), found.Max()]);
                output.Result(rule.Key($"{names[0]}.mean.{names[1]}.{names[2]}", any, outcome), found.Average());
            }
        }

        output
            .Add(StageOutput.Main, shares.Build())
            .Add("averages", averages.Build())
            .Add("scenarios", Describe(output, scenarios));
    }

    private static double AddShare(StageOutput output, TableBuilder shares, FittedPair scenario, Rule rule, CompetitionOutcome outcome)
    {
        double draws = scenario.Draws.Length;
        var share = scenario.Draws.Count(pair => rule.Judge(pair) == outcome) / draws;
        var above = scenario.Draws.Count(pair => rule.Judge(pair) == outcome && pair.IsAboveLimit(outcome)) / draws;
        shares.Add([
            .. scenario.Cells,
            rule.Name,
            scenario.NameOf(outcome),
            share,
            above,
            rule.Judge(scenario.AtMedians) == outcome,
        ]);
        output.Result(rule.Key(scenario.Key, scenario, outcome), share);
        return share;
    }

    private static Table Describe(StageOutput output, IReadOnlyList<FittedPair> scenarios)
    {
        var table = new TableBuilder([
            .. FittedPair.ColumnNames,
            "cycling",
            "first_rate",
            "second_rate",
            "first_plants",
            "second_plants",
            "outcome",
            "signs",
        ]);
        foreach (var scenario in scenarios)
        {
            var cycling = Enumerable
                .Range(0, scenario.Draws.Length)
                .Average(draw => scenario.First.Cycles(draw) || scenario.Second.Cycles(draw) ? 1 : 0);
            var medians = scenario.AtMedians;
            table.Add([
                .. scenario.Cells,
                cycling,
                medians.First.Rate,
                medians.Second.Rate,
                medians.Equilibrium.First,
                medians.Equilibrium.Second,
                scenario.NameOf(medians.ByInvasion),
                scenario.NameOf(medians.BySigns),
            ]);
            output.Result($"cycling.{scenario.Key}", cycling);
            if (cycling >= NotableShare)
            {
                output.Report(
                    new Finding(
                        Severity.Note,
                        "resident cycles",
                        $"A resident cycles in {100 * cycling:0}% of draws of {scenario.Key}; invasion is judged at equilibrium."
                    )
                );
            }
        }

        return table.Build();
    }

    private sealed record Rule(string Name, string Prefix, Func<PlantPair, CompetitionOutcome> Judge, CompetitionOutcome[] Outcomes)
    {
        // "feasible" by itself is the share with both equilibria positive.
        public string Key(string subject, FittedPair scenario, CompetitionOutcome outcome) =>
            Name == "signs" && outcome == CompetitionOutcome.Coexist
                ? $"{Prefix}.{subject}"
                : $"{Prefix}.{subject}.{scenario.NameOf(outcome)}";
    }
}
