using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Coexistence;

/// <summary>Two species in one environment, each under one density function.</summary>
internal sealed record FittedPair(string Environment, PlantPosterior First, PlantPosterior Second)
{
    public static IReadOnlyList<string> ColumnNames { get; } = ["environment", "first", "second", "first_model", "second_model"];

    /// <summary>
    /// The species were fitted apart, so their posteriors are independent and any pairing of draws is a joint draw.
    /// </summary>
    public PlantPair[] Draws { get; } = Pair(First, Second, Math.Min(First.DrawCount, Second.DrawCount));

    public PlantPair AtMedians { get; } = new(First.AtMedians()[0], Second.AtMedians()[0]);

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
}
