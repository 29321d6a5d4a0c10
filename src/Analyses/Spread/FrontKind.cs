using Quadrat.Analyses.Summaries;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Spread;

/// <summary>Abundance by patch and generation, the front of each landscape, and its speed.</summary>
public sealed class FrontKind : IStageKind
{
    public string Name => "front";

    public StageAction Plan(IStagePlanner stage)
    {
        var columns = CensusColumns.Read(stage.Settings);
        var generation = CensusColumns.Named(stage.Settings, "generation");
        var threshold = stage.Settings.Number("threshold", min: 1);
        var key = stage.Settings.Text("key", stage.Name);
        var data = stage.TableAt("data", TableViews.Canonical([.. columns.All, generation]));
        stage.Gives(StageOutput.Main, "speed", "abundance", "censuses", "landscapes");
        return run =>
        {
            var (census, by) = (run.Read(data), columns.By);
            var (fronts, speeds) = Trace(census, columns, generation, threshold);
            var output = new StageOutput();
            return output
                .Add(StageOutput.Main, GroupMeans.Of(fronts, [.. by, generation], "front", output, key))
                .Add("speed", GroupMeans.Of(speeds, by, "speed", output, $"{key}.speed"))
                .Add("abundance", GroupMeans.Of(census, [.. by, generation, columns.Patch], columns.Count, output))
                .Add("censuses", fronts)
                .Add("landscapes", speeds);
        };
    }

    private static (Table Fronts, Table Speeds) Trace(Table data, CensusColumns columns, string generation, double threshold)
    {
        var fronts = new TableBuilder([.. columns.By, columns.Landscape, generation, "front", "total"]);
        var speeds = new TableBuilder([.. columns.By, columns.Landscape, "speed"]);
        foreach (
            var (treatment, landscape) in Group
                .Split(data, columns.By)
                .SelectMany(treatment => treatment.Split(columns.Landscape), ValueTuple.Create)
        )
        {
            var censuses = landscape.Split(generation);
            var counts = censuses.Select(census => census.ByPatch(columns, columns.Count)).ToList();
            double[] reached = [.. counts.Select(patches => RangeFront.Of(patches, threshold))];
            double[] generations = [.. censuses.Select(census => census.Rows.Numbers(generation)[0])];

            // Fronts speed up and slow down, so the speed of a landscape lost early cannot be set beside the others'.
            if (generations[^1] == treatment.Rows.Numbers(generation).Max())
            {
                speeds.Add([.. landscape.Values, RangeFront.Speed(generations, reached, counts[0].Length)]);
            }

            foreach (var (i, census) in censuses.Index())
            {
                fronts.Add([.. census.Values, (int)reached[i], counts[i].Sum()]);
            }
        }

        return (fronts.Build(), speeds.Build());
    }
}
