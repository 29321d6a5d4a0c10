using Quadrat.Analyses.Summaries;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Resampling;

namespace Quadrat.Analyses.Spread;

/// <summary>Forecasts an expansion from growth and dispersal estimates alone, and holds it against what was observed.</summary>
public sealed class SpreadForecastKind : IStageKind
{
    private const int MostGenerations = 1000;

    private static readonly string[] Comparison = ["forecast", "lower", "upper", "observed", "miss"];

    public string Name => "spread_forecast";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var columns = LandscapeColumns.Read(settings);
        var generation = LandscapeColumns.Named(settings, "generation");
        var days = LandscapeColumns.Named(settings, "days");
        string[] species = settings.OptionalText("species") is { } name ? [name] : [];
        var threshold = settings.Number("threshold", min: 1);
        var key = settings.Text("key", stage.Name);
        var replicates = settings.Integer("replicates", 500, min: 20, max: 100_000);
        var data = stage.TableAt("data", TableViews.Canonical([.. columns.All, .. species, generation, days]));
        var growth = stage.Table($"{settings.Text("growth")}.draws", settings, "growth");
        var dispersal = stage.Table($"{settings.Text("dispersal")}.draws", settings, "dispersal");
        stage.Gives(StageOutput.Main, "abundance");
        return run =>
        {
            var output = new StageOutput();
            var growthDraws = run.Read(growth);
            var dispersalDraws = run.Read(dispersal);
            var findings = new List<Finding>();
            var fronts = new TableBuilder([.. columns.By, .. species, generation, .. Comparison]);
            var abundance = new TableBuilder([.. columns.By, .. species, generation, columns.Patch, .. Comparison]);
            foreach (var treatment in Group.Split(run.Read(data), columns.By))
            {
                var present = treatment
                    .Split(species)
                    .Select(own => ForecastSpecies.From(own, columns, generation, days, growthDraws, dispersalDraws));
                var scenario = Checked(new ForecastScenario([.. present], threshold), treatment);
                foreach (var own in scenario.Species)
                {
                    findings.AddRange(ForecastSpecies.MixedEstimates(own.Group, growthDraws, "growth", RickerGrowth.Names));
                    findings.AddRange(ForecastSpecies.MixedEstimates(own.Group, dispersalDraws, "dispersal", ["diffusion"]));
                }

                var seed = treatment.Seed(run.Seed);
                var reruns = run.Work.Map(replicates, replicate => scenario.Replicate(new RandomStream(seed, replicate)));
                foreach (var (group, time, cells) in Compare(scenario, reruns))
                {
                    fronts.Add([.. group.Values, time, .. cells[^1]]);
                    output.Result($"{group.Key(key)}.{generation}_{time}", (double)cells[^1][0]!);
                    foreach (var (patch, cell) in cells[..^1].Index())
                    {
                        abundance.Add([.. group.Values, time, patch + 1, .. cell]);
                    }
                }
            }

            var table = fronts.Build();
            return output
                .Report(findings.Distinct())
                .Add(StageOutput.Main, table)
                .Add("abundance", abundance.Build())
                .Result($"{key}.compared", table.Numbers("miss").Count(double.IsFinite))
                .Result($"{key}.misses", table.Numbers("miss").Count(miss => miss == 1));
        };
    }

    private static ForecastScenario Checked(ForecastScenario scenario, Group treatment)
    {
        var censuses = scenario.Species.SelectMany(own => own.Observed.Values);
        var shareLength = censuses.SelectMany(landscapes => landscapes).All(counts => counts.Length == scenario.Length);
        var shareStart = scenario.Species.All(own => own.Observed.Keys[0] == scenario.FirstGeneration);
        if (!shareLength || !shareStart || scenario.Steps > MostGenerations)
        {
            throw new BadDataException(
                "forecast",
                $"The landscapes of {treatment.Label} must share a length and a start, at most {MostGenerations} generations ago."
            );
        }

        return scenario;
    }

    /// <summary>For each species and generation, the comparison's cells for each patch and then for the front.</summary>
    /// <param name="reruns">By replicate, and then as <see cref="ForecastScenario.Replicate"/> gives them.</param>
    private static IEnumerable<(Group Group, int Generation, object?[][] Cells)> Compare(
        ForecastScenario scenario,
        double[][][][] reruns
    )
    {
        foreach (var (species, own) in scenario.Species.Index())
        {
            for (var step = 0; step < scenario.Steps; step++)
            {
                var generation = scenario.FirstGeneration + step + 1;
                var observed = own.Observed.TryGetValue(generation, out var landscapes) ? scenario.Means(landscapes) : null;
                var cells = new object?[scenario.Length + 1][];
                for (var i = 0; i < cells.Length; i++)
                {
                    cells[i] = Cells(Array.ConvertAll(reruns, rerun => rerun[step][species][i]), observed?[i]);
                }

                yield return (own.Group, generation, cells);
            }
        }
    }

    private static object?[] Cells(double[] forecasts, double? observed)
    {
        var interval = ClusterBootstrap.PercentileInterval(forecasts);
        bool? isMiss = observed is { } seen ? !interval.Contains(seen) : null;
        return [forecasts.Average(), interval.Lower, interval.Upper, observed, isMiss];
    }
}
