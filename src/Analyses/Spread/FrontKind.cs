using Quadrat.Analyses.Summaries;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Spread;

/// <summary>Abundance by patch and generation, the front of each landscape, and its speed.</summary>
public sealed class FrontKind : IStageKind
{
    public string Name => "front";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var columns = LandscapeColumns.Read(settings);
        var generation = LandscapeColumns.Named(settings, "generation");
        var threshold = settings.Number("threshold", min: 1);
        var key = settings.Text("key", stage.Name);
        var occupied = OccupiedPatches.AreAllThatIsListed(settings) ? new OccupiedPatches(settings, columns, generation) : null;
        var data = stage.TableAt("data", TableViews.Canonical([.. columns.All, generation, .. occupied?.LengthColumn ?? []]));
        stage.Gives(StageOutput.Main, "speed", "abundance", "censuses", "landscapes");
        return run =>
        {
            var sheet = run.Read(data);
            if (sheet.Numbers(generation).Any(double.IsNaN))
            {
                throw new BadDataException("incomplete census", $"Some rows have no {generation}. Enter it, or leave them out.");
            }

            var census = occupied?.Complete(sheet) ?? sheet;
            var (fronts, speeds) = Trace(census, columns, generation, threshold, hasEnd: occupied?.KnowsLength ?? true);
            var output = new StageOutput().Report(occupied?.CensusesWithoutRows(sheet) ?? []);
            return output
                .Add(StageOutput.Main, GroupMeans.Of(fronts, [.. columns.By, generation], "front", output, key))
                .Add("speed", GroupMeans.Of(speeds, columns.By, "speed", output, $"{key}.speed"))
                .Add("abundance", GroupMeans.Of(census, [.. columns.By, generation, columns.Patch], columns.Count, output))
                .Add("censuses", fronts)
                .Add("landscapes", speeds);
        };
    }

    /// <param name="hasEnd">Whether a front in the last patch can go no further.</param>
    private static (Table Fronts, Table Speeds) Trace(
        Table data,
        LandscapeColumns columns,
        string generation,
        double threshold,
        bool hasEnd
    )
    {
        var fronts = new TableBuilder([.. columns.By, columns.Landscape, generation, "front", "total"]);
        var speeds = new TableBuilder([.. columns.By, columns.Landscape, "speed"]);
        foreach (var treatment in Group.Split(data, columns.By))
        {
            var lastGeneration = treatment.Rows.Numbers(generation).Max();
            foreach (var landscape in treatment.Split(columns.Landscape))
            {
                var censuses = landscape.Split(generation);
                var counts = censuses.Select(census => census.ByPatch(columns, columns.Count)).ToList();
                double[] reached = [.. counts.Select(patches => RangeFront.Of(patches, threshold))];
                double[] generations = [.. censuses.Select(census => census.Rows.Numbers(generation)[0])];

                // Fronts speed up and slow down, so the speed of a landscape lost early cannot be set beside the others'.
                if (generations[^1] == lastGeneration)
                {
                    var length = hasEnd ? counts[0].Length : int.MaxValue;
                    speeds.Add([.. landscape.Values, RangeFront.Speed(generations, reached, length)]);
                }

                foreach (var (i, census) in censuses.Index())
                {
                    fronts.Add([.. census.Values, (int)reached[i], counts[i].Sum()]);
                }
            }
        }

        return (fronts.Build(), speeds.Build());
    }
}
