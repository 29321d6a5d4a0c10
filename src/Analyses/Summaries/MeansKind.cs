using Quadrat.Core.Stages;

namespace Quadrat.Analyses.Summaries;

/// <summary>The mean of a column in each group, with its interval.</summary>
public sealed class MeansKind : IStageKind
{
    public string Name => "means";

    public StageAction Plan(IStagePlanner stage)
    {
        var value = stage.Settings.Text("value");
        var by = stage.Settings.Texts("by");
        var key = stage.Settings.OptionalText("key");
        var data = stage.TableAt("data", TableViews.Canonical([.. by, value]));
        stage.Gives(StageOutput.Main);
        return run =>
        {
            var table = run.Read(data);
            var output = new StageOutput().Report(new CompleteRows(table, value).LeftOut);
            return output.Add(StageOutput.Main, GroupMeans.Of(table, by, value, output, key));
        };
    }
}
