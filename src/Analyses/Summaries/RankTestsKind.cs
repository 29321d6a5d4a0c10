using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Summaries;

/// <summary>Exact Wilcoxon tests between every two levels of a column, paired where the levels share their units.</summary>
public sealed class RankTestsKind : IStageKind
{
    public string Name => "rank_tests";

    public StageAction Plan(IStagePlanner stage)
    {
        var design = new RankTestDesign(stage.Settings);
        var key = stage.Settings.Text("key", stage.Name);
        var data = stage.TableAt("data", TableViews.Canonical(design.Columns));
        stage.Gives(StageOutput.Main);
        return run =>
        {
            var rows = new CompleteRows(run.Read(data), [design.Value], factors: [design.Between]);
            var output = new StageOutput().Report(rows.LeftOut);
            var tests = new TableBuilder([
                .. design.By,
                "first",
                "second",
                "paired",
                "n",
                "difference",
                "se",
                "lower",
                "upper",
                "statistic",
                "p",
                "p_holm",
                "p_normal",
                "exact",
            ]);
            foreach (var group in Group.Split(rows.Table, design.By))
            {
                var contrasts = design.Contrasts(group).ToList();
                foreach (var (first, second, paired, difference, test) in contrasts)
                {
                    var holm = Holm(test.PValue, [.. contrasts.Select(contrast => contrast.Test.PValue)]);
                    tests.Add([
                        .. group.Values,
                        first.Values[^1],
                        second.Values[^1],
                        paired,
                        .. difference.Cells,
                        test.Statistic,
                        test.PValue,
                        holm,
                        test.NormalPValue,
                        test.IsExact,
                    ]);
                    var name = $"{group.Key(key)}.{first.Values[^1]}_vs_{second.Values[^1]}";
                    output
                        .Result($"{name}.difference", difference.Mean, difference.StandardError)
                        .Result($"{name}.p", test.PValue);
                }
            }

            return output.Add(StageOutput.Main, tests.Build());
        };
    }

    /// <summary>Holm's step-down adjustment of one p-value among its family.</summary>
    private static double Holm(double p, double[] family)
    {
        if (double.IsNaN(p))
        {
            return p;
        }

        // The i-th smallest of m values, counted from 0, is multiplied by m − i, and none may end below a smaller one.
        double[] sorted = [.. family.Where(double.IsFinite).Order()];
        var adjusted = sorted.Select((other, i) => other <= p ? other * (sorted.Length - i) : 0).Max();
        return Math.Min(1, adjusted);
    }
}
