using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using static Quadrat.Analyses.Coexistence.CompetitionOutcome;

namespace Quadrat.Analyses.Coexistence;

/// <summary>The share of draws with each outcome, by each rule, for each scenario and averaged over pairs of models.</summary>
internal static class OutcomeTables
{
    private const double NotableShare = 0.01;

    private static readonly Rule[] Rules =
    [
        new("invasion", "outcome", (_, invasion) => invasion.Outcome, Enum.GetValues<CompetitionOutcome>()),
        new("signs", "feasible", (pair, _) => pair.BySigns, [Coexist, FirstWins, SecondWins, Neither]),
    ];

    /// <summary>Reads the outcome of one draw.</summary>
    private delegate CompetitionOutcome Judge(PlantPair pair, MutualInvasion invasion);

    public static void AddTo(StageOutput output, IReadOnlyList<FittedPair> pairs)
    {
        var shares = new TableBuilder([.. FittedPair.ColumnNames, "rule", "outcome", "share", "above_limit", "at_medians"]);
        var averages = new TableBuilder("environment", "first", "second", "rule", "outcome", "mean", "least", "most");
        foreach (var pairing in pairs.GroupBy(pair => new Pairing(pair.Environment, pair.First.Plant, pair.Second.Plant)))
        {
            var (environment, first, second) = pairing.Key;
            var any = pairing.First();
            foreach (var (rule, outcome) in Rules.SelectMany(rule => rule.Outcomes.Select(outcome => (rule, outcome))))
            {
                var found = pairing.Select(pair => AddShare(output, shares, pair, rule, outcome)).ToList();
                var mean = found.Average();
                var name = any.NameOf(outcome);
                averages.Add(environment, first.Name, second.Name, rule.Name, name, mean, found.Min(), found.Max());
                output.Result(rule.Key($"{environment}.mean.{first.Name}.{second.Name}", any, outcome), mean);
            }
        }

        output.Add(StageOutput.Main, shares.Build()).Add("averages", averages.Build()).Add("scenarios", Describe(output, pairs));
    }

    private static double AddShare(
        StageOutput output,
        TableBuilder shares,
        FittedPair pair,
        Rule rule,
        CompetitionOutcome outcome
    )
    {
        var matching = pair.Draws.Where((draw, i) => rule.Judge(draw, pair.Invasions[i]) == outcome).ToList();
        var share = (double)matching.Count / pair.Draws.Length;
        var above = (double)matching.Count(draw => draw.IsAboveLimit(outcome)) / pair.Draws.Length;
        var isAtMedians = rule.Judge(pair.AtMedians, pair.InvasionAtMedians) == outcome;
        shares.Add([.. pair.Cells, rule.Name, pair.NameOf(outcome), share, above, isAtMedians]);
        output.Result(rule.Key(pair.Key, pair, outcome), share);
        return share;
    }

    private static Table Describe(StageOutput output, IReadOnlyList<FittedPair> pairs)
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
            "first_invasion",
            "second_invasion",
        ]);
        foreach (var pair in pairs)
        {
            var cycling = Enumerable
                .Range(0, pair.Draws.Length)
                .Average(draw => pair.First.Cycles(draw) || pair.Second.Cycles(draw) ? 1 : 0);
            var medians = pair.AtMedians;
            table.Add([
                .. pair.Cells,
                cycling,
                medians.First.Rate,
                medians.Second.Rate,
                medians.Equilibrium.First,
                medians.Equilibrium.Second,
                pair.NameOf(pair.InvasionAtMedians.Outcome),
                pair.NameOf(medians.BySigns),
                pair.InvasionAtMedians.FirstGrowth,
                pair.InvasionAtMedians.SecondGrowth,
            ]);
            output.Result($"cycling.{pair.Key}", cycling);
            if (cycling >= NotableShare)
            {
                var message =
                    $"In the environment {pair.Environment}, with {pair.First.Plant.Name} under {pair.First.Function.Name} and "
                    + $"{pair.Second.Plant.Name} under {pair.Second.Function.Name}, a resident cycles in {100 * cycling:0}% of "
                    + "draws. Invasion is averaged over its cycles.";
                output.Report(new Finding(Severity.Note, "resident cycles", message));
            }
        }

        return table.Build();
    }

    /// <summary>A way of reading the outcome from a pair, with the start of its result keys.</summary>
    private sealed record Rule(string Name, string Prefix, Judge Judge, CompetitionOutcome[] Outcomes)
    {
        // "feasible" by itself is the share with both equilibria positive.
        public string Key(string subject, FittedPair pair, CompetitionOutcome outcome) =>
            Name == "signs" && outcome == Coexist ? $"{Prefix}.{subject}" : $"{Prefix}.{subject}.{pair.NameOf(outcome)}";
    }
}
