using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Coexistence;

/// <summary>The feasibility domain and its measures: at the medians, for every draw, and one parameter at a time.</summary>
internal static class DomainTables
{
    private const int SensitivityDraws = 1000;

    public static void AddTo(StageOutput output, IReadOnlyList<FittedPair> scenarios, Work work)
    {
        var measured = work.Map(scenarios.Count, i => Measure(scenarios[i].Draws));
        var measures = new TableBuilder([.. FittedPair.ColumnNames, "measure", "at_medians", .. Quantiles.ColumnNames]);
        var corners = new TableBuilder([.. FittedPair.ColumnNames, "corner", "first_rate", "second_rate"]);
        foreach (var (scenario, draws) in scenarios.Zip(measured))
        {
            foreach (var (name, values, atMedians) in PairMeasures.Names.Zip(draws, PairMeasures.Of(scenario.AtMedians)))
            {
                var quantiles = new Quantiles(values);
                measures.Add([.. scenario.Cells, name, atMedians, .. quantiles.Cells]);
                output.Result($"median.{name}.{scenario.Key}", quantiles.Median, quantiles.StandardDeviation);
            }

            foreach (var (i, corner) in scenario.AtMedians.FeasibilityDomain().Corners.Index())
            {
                corners.Add([.. scenario.Cells, i + 1, corner.X, corner.Y]);
            }
        }

        output
            .Add("measures", measures.Build())
            .Add("domains", corners.Build())
            .Add("sensitivity", Table.Stack(work.Map(scenarios.Count, i => Sensitivity(scenarios[i]))))
            .Add("draws", Table.Stack([.. scenarios.Zip(measured, Draws)]), inDatabase: false);
    }

    /// <summary>Each measure's draws.</summary>
    private static double[][] Measure(PlantPair[] draws)
    {
        var byDraw = Array.ConvertAll(draws, PairMeasures.Of);
        return [.. PairMeasures.Names.Select((_, i) => Array.ConvertAll(byDraw, values => values[i]))];
    }

    private static Table Sensitivity(FittedPair scenario)
    {
        var table = new TableBuilder([.. FittedPair.ColumnNames, "species", "parameter", "measure", .. Quantiles.ColumnNames]);
        var first = scenario.First.AtMedians();
        var second = scenario.Second.AtMedians();
        Vary(scenario.First, varied => FittedPair.Pair(varied, second, varied.DrawCount));
        Vary(scenario.Second, varied => FittedPair.Pair(first, varied, varied.DrawCount));
        return table.Build();

        void Vary(PlantPosterior posterior, Func<PlantPosterior, PlantPair[]> pair)
        {
            foreach (var parameter in posterior.Parameters.Keys)
            {
                var draws = pair(posterior.AtMedians(except: parameter, SensitivityDraws));
                foreach (var (name, values) in PairMeasures.Names.Zip(Measure(draws)))
                {
                    table.Add([.. scenario.Cells, posterior.Plant.Name, parameter, name, .. new Quantiles(values).Cells]);
                }
            }
        }
    }

    private static Table Draws(FittedPair scenario, double[][] measures)
    {
        var draws = scenario.Draws;
        return new Table([
            .. FittedPair.ColumnNames.Zip(scenario.Cells, (name, cell) => new TextColumn(name, new int[draws.Length], [cell])),
            new NumberColumn("draw", draws.Select((_, i) => i + 1.0).ToArray(), isInteger: true),
            new TextColumn("outcome", scenario.Invasions.Select(invasion => scenario.NameOf(invasion.Outcome))),
            .. Parameters("first", pair => pair.First),
            .. Parameters("second", pair => pair.Second),
            .. PairMeasures.Names.Zip(measures, (name, values) => new NumberColumn(name, values)),
            new NumberColumn("first_invasion", Array.ConvertAll(scenario.Invasions, invasion => invasion.FirstGrowth)),
            new NumberColumn("second_invasion", Array.ConvertAll(scenario.Invasions, invasion => invasion.SecondGrowth)),
        ]);

        Column[] Parameters(string side, Func<PlantPair, Competitor> of) =>
            [
                new NumberColumn($"{side}_rate", Array.ConvertAll(draws, pair => of(pair).Rate)),
                new NumberColumn($"{side}_{PlantPosterior.OwnAlpha}", Array.ConvertAll(draws, pair => of(pair).OwnAlpha)),
                new NumberColumn($"{side}_{PlantPosterior.RivalAlpha}", Array.ConvertAll(draws, pair => of(pair).RivalAlpha)),
            ];
    }
}
