using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Coexistence;

/// <summary>Each species' mean yearly ln(N′/N) when rare among the other, and what follows from the two.</summary>
internal readonly record struct MutualInvasion(double FirstGrowth, double SecondGrowth, CompetitionOutcome Outcome);

/// <summary>Two species in one environment, each under one density function. The manual calls this a scenario.</summary>
internal sealed class FittedPair
{
    public FittedPair(string environment, PlantPosterior first, PlantPosterior second)
    {
        Environment = environment;
        First = first;
        Second = second;
        Draws = Pair(first, second, Math.Min(first.DrawCount, second.DrawCount));
        Invasions = [.. Draws.Select((_, draw) => Invade(first, second, draw))];
        var firstMedians = first.AtMedians();
        var secondMedians = second.AtMedians();
        AtMedians = new PlantPair(firstMedians[0], secondMedians[0]);
        InvasionAtMedians = Invade(firstMedians, secondMedians, 0);
    }

    public static IReadOnlyList<string> ColumnNames { get; } = ["environment", "first", "second", "first_model", "second_model"];

    public string Environment { get; }

    public PlantPosterior First { get; }

    public PlantPosterior Second { get; }

    /// <summary>
    /// The species were fitted apart, so their posteriors are independent and any pairing of draws is a joint draw.
    /// </summary>
    public PlantPair[] Draws { get; }

    public MutualInvasion[] Invasions { get; }

    public PlantPair AtMedians { get; }

    public MutualInvasion InvasionAtMedians { get; }

    public string[] Cells => [Environment, First.Plant.Name, Second.Plant.Name, First.Function.Name, Second.Function.Name];

    public string Key => $"{Environment}.{First.Plant.Name}_{First.Function.Name}.{Second.Plant.Name}_{Second.Function.Name}";

    public static PlantPair[] Pair(PlantPosterior first, PlantPosterior second, int count) =>
        [.. Enumerable.Range(0, count).Select(draw => new PlantPair(first[draw], second[draw]))];

    /// <summary>A win goes by the winner's name.</summary>
    public string NameOf(CompetitionOutcome outcome) =>
        outcome switch
        {
            CompetitionOutcome.FirstWins => First.Plant.Name,
            CompetitionOutcome.SecondWins => Second.Plant.Name,
            _ => outcome.Word(),
        };

    private static MutualInvasion Invade(PlantPosterior first, PlantPosterior second, int draw)
    {
        var pair = new PlantPair(first[draw], second[draw]);
        var firstGrowth = first.InvasionGrowth(second, draw);
        var secondGrowth = second.InvasionGrowth(first, draw);
        var outcome = first.Cycles(draw) || second.Cycles(draw) ? pair.Given(firstGrowth > 0, secondGrowth > 0) : pair.ByInvasion;
        return new MutualInvasion(firstGrowth, secondGrowth, outcome);
    }
}
