using Quadrat.Analyses.Summaries;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Spread;

/// <summary>
/// Checks that every census counts each patch once, and sets lost landscapes aside so that none is read as empty.
/// </summary>
public sealed class CensusKind : IStageKind
{
    private const int MostPatches = 1000;

    public string Name => "census";

    public bool PreparesData => true;

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var columns = LandscapeColumns.Read(settings);
        var generation = settings.OptionalText("generation");
        var lengthColumn = settings.IsNumber("patches") ? null : settings.Text("patches");
        var length = lengthColumn is null ? settings.Integer("patches", min: 1, max: MostPatches) : 0;
        var allowsAbsent = OccupiedPatches.AreAllThatIsListed(settings);
        var data = stage.TableAt("data");
        stage.Gives(StageOutput.Main, "lost");
        return run =>
        {
            var table = run.Read(data);
            var output = new StageOutput();
            string[] landscape = [.. columns.By, columns.Landscape];
            var censuses = Group.Split(table, generation is null ? landscape : [.. landscape, generation]);
            foreach (var census in censuses)
            {
                var patches = lengthColumn is null ? length : (int)Math.Min(MostPatches, census.Rows.Numbers(lengthColumn).Max());
                output.Report(CensusChecks.Patches(census, columns, patches, allowsAbsent));
            }

            var lost = censuses.Where(census => CensusChecks.IsLost(census, columns)).ToList();
            var counted = new CompleteRows(table, columns.Count).Table;
            return output
                .Report(generation is null ? [] : CensusChecks.Gaps(counted, columns, generation))
                .Report(CensusChecks.Losses(lost, censuses.Count))
                .Add(StageOutput.Main, counted)
                .Add("lost", Table.Stack([table.Take([]), .. lost.Select(census => census.Rows.Take([0]))]));
        };
    }
}
