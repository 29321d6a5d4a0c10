using Quadrat.Analyses.Summaries;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Analyses.Spread;

/// <summary>Fits the diffusion kernel in each group, with a bootstrap over landscapes and a test of overdispersion.</summary>
public sealed class DiffusionKind : IStageKind
{
    public string Name => "diffusion";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var columns = LandscapeColumns.Read(settings);
        var founders = LandscapeColumns.Named(settings, "founders");
        var days = LandscapeColumns.Named(settings, "days");
        var replicates = settings.Integer("replicates", 1000, min: 20, max: 1_000_000);
        var key = settings.Text("key", stage.Name);
        var pool = settings.Texts("pool");
        var data = stage.TableAt("data", TableViews.Canonical([.. columns.All, .. pool, founders, days]));
        stage.Gives(StageOutput.Main, "overdispersion", "shares", "draws");
        return run =>
        {
            var tables = new DiffusionTables(columns.By, key);
            foreach (var group in Group.Split(run.Read(data), columns.By))
            {
                var trials = group.Split([.. pool, columns.Landscape]).Select(Trial).Where(trial => trial.Total > 0).ToList();
                tables.Fit(group, trials, replicates, run);
            }

            return tables.Build();
        };

        DispersalTrial Trial(Group landscape)
        {
            var start = landscape.ByPatch(columns, founders);
            var time = landscape.ByPatch(columns, days);
            var total = start.Sum();
            return total > 0 && time[0] > 0 && time.Distinct().Count() == 1
                ? new DispersalTrial(
                    [.. start.Select(count => count / total)],
                    time[0],
                    landscape.ByPatch(columns, columns.Count)
                )
                : throw new BadDataException(
                    "dispersal trial",
                    $"The trial of {landscape.Label} needs some {founders}, and one value of {days} above 0. Correct its rows."
                );
        }
    }
}
