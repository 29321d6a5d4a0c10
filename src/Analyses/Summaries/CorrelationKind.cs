using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Summaries;

/// <summary>Pearson's correlation in each group, with its 95% interval by Fisher's z, and Spearman's beside it.</summary>
public sealed class CorrelationKind : IStageKind
{
    public string Name => "correlation";

    public StageAction Plan(IStagePlanner stage)
    {
        var x = stage.Settings.Text("x");
        var y = stage.Settings.Text("y");
        var by = stage.Settings.Texts("by");
        var key = stage.Settings.Text("key", stage.Name);
        var data = stage.TableAt("data", TableViews.Canonical([.. by, x, y]));
        stage.Gives(StageOutput.Main);
        return run =>
        {
            var rows = new CompleteRows(run.Read(data), x, y);
            var output = new StageOutput().Report(rows.LeftOut);
            var table = new TableBuilder([.. by, "n", "pearson", "lower", "upper", "spearman"]);
            foreach (var group in Group.Split(rows.Table, by))
            {
                var xs = group.Rows.Numbers(x);
                var ys = group.Rows.Numbers(y);
                var r = Correlation.Pearson(xs, ys);

                // Fisher's z = atanh(r) is nearly normal with standard error 1 / √(n − 3), and dr/dz = 1 − r².
                var error = xs.Length > 3 ? 1 / Math.Sqrt(xs.Length - 3) : double.NaN;
                var margin = Normal.InvCDF(0, 1, 0.975) * error;
                var lower = Math.Tanh(Math.Atanh(r) - margin);
                var upper = Math.Tanh(Math.Atanh(r) + margin);
                table.Add([.. group.Values, xs.Length, r, lower, upper, Correlation.Spearman(xs, ys)]);
                output.Result(group.Key(key), r, (1 - r * r) * error);
            }

            return output.Add(StageOutput.Main, table.Build());
        };
    }
}
