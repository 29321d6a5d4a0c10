using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>The data behind each fitted curve, averaged in classes of size, to draw beside it.</summary>
internal static class ObservedRates
{
    private const int SizeClasses = 14;
    private const int FewestRows = 5;

    public static void AddTo(ProjectionOutput output, ProjectionModel model, Dictionary<string, Table> data)
    {
        var observed = new TableBuilder("rate", "state", "size", "mean", "rows");
        var rates = output.Tables["rates"];

        // Each curve is crossed off as it gets its points, so that one which several states share gets them once.
        var curves = rates.Texts("rate").Zip(rates.Texts("state")).ToHashSet();
        foreach (var shown in model.LifeCycle.ShownRates)
        {
            var uses = model.Compiler.BaselineFits.Where(use => use.Name == shown.Rate && data.ContainsKey(use.Rate.Stage));
            foreach (var use in uses.Where(use => FollowsSizeItself(use, model)).OrderBy(use => use.From.StartOf(0)))
            {
                if (curves.Remove((shown.Label, use.From.Name)))
                {
                    AddPoints(shown, use.From.Name, use);
                }
                else if (curves.Remove((shown.Label, RateCurves.AnyState)))
                {
                    AddPoints(shown, RateCurves.AnyState, use);
                }
            }
        }

        output.Tables["observed"] = observed.Build();

        void AddPoints(ShownRate shown, string state, FitUse use)
        {
            foreach (var (size, mean, rows) in ClassMeans(use, data[use.Rate.Stage], model))
            {
                var value = shown.IsNextSize ? mean - size : Math.Pow(mean, use.Rate.Power);
                observed.Add(shown.Label, state, size, value, rows);
            }
        }
    }

    private static IEnumerable<(double Size, double Mean, int Rows)> ClassMeans(FitUse use, Table data, ProjectionModel model)
    {
        var formula = use.Fit.Model.Design.Formula;
        var rows = FitData.Complete(data, formula.Columns);
        var own = use.StateFactor is { } factor ? rows.Where(row => rows[factor].Text(row) == use.From.Name) : rows;
        var sizes = own.Numbers(model.LifeCycle.SizeColumn);
        var responses = Responses(use, own, model);
        var trials = formula.Trials.Over(own);
        var mesh = use.From.Mesh! with { Bins = SizeClasses };
        var classes = Enumerable.Range(0, own.RowCount).GroupBy(row => mesh.BinOf(sizes[row]));
        foreach (var members in classes.Where(members => members.Count() >= FewestRows).OrderBy(members => members.Key))
        {
            var size = members.Average(row => sizes[row]);
            var mean = members.Sum(row => responses[row]) / members.Sum(row => trials[row]);
            yield return (size, mean, members.Count());
        }
    }

    private static bool FollowsSizeItself(FitUse use, ProjectionModel model) =>
        use.SizeInputs.Any(input =>
            input.Column == model.LifeCycle.SizeColumn && input.Value == model.Compiler.Graph.Sizes(use.From)
        );

    /// <summary>Each row's response on the scale on which the rate is drawn.</summary>
    private static double[] Responses(FitUse use, Table rows, ProjectionModel model)
    {
        var response = use.Fit.Model.Design.Formula.Response;
        if (use.Rate.Category is { } category)
        {
            return Array.ConvertAll(rows.Texts(response.Label), outcome => outcome == category ? 1.0 : 0);
        }

        var written = use.Fit.Model.Design.Response(rows);
        var sizes = rows.Numbers(model.LifeCycle.SizeColumn);
        var natural = model.Scale.Chosen.GetValueOrDefault(use.Rate) ?? new Variable(SizeOnArrival.Draw);
        var value = use.Rate.IsGain ? new Variable(LifeCycle.Size) + natural : natural;
        return value.Over(
            new Dictionary<string, double[]> { [SizeOnArrival.Draw] = written, [LifeCycle.Size] = sizes },
            rows.RowCount
        );
    }
}
