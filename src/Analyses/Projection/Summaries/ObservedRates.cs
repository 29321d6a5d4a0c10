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
        var sizeColumn = model.LifeCycle.SizeColumn;
        var curves = output.Tables["rates"].Texts("rate").Zip(output.Tables["rates"].Texts("state")).ToHashSet();
        foreach (var shown in model.LifeCycle.ShownRates)
        {
            var uses = model.Compiler.BaselineFits.Where(use => use.Name == shown.Rate && data.ContainsKey(use.Rate.Stage));
            foreach (var use in uses.Where(use => FollowsSizeItself(use, model)).OrderBy(use => use.From.StartOf(0)))
            {
                var state = curves.Remove((shown.Label, use.From.Name)) ? use.From.Name : RateCurves.AnyState;
                if (state == RateCurves.AnyState && !curves.Remove((shown.Label, state)))
                {
                    continue;
                }

                var rows = FitData.Complete(data[use.Rate.Stage], use.Fit.Model.Design.Formula.Columns);
                var own = use.StateFactor is { } factor ? rows.Where(row => rows[factor].Text(row) == use.From.Name) : rows;
                var sizes = own.Numbers(sizeColumn);
                var responses = Responses(use, own, model);
                var trials = use.Fit.Model.Design.Formula.Trials.Over(own);
                var mesh = use.From.Mesh! with { Bins = SizeClasses };
                var classes = Enumerable
                    .Range(0, own.RowCount)
                    .GroupBy(row => mesh.BinOf(sizes[row]))
                    .OrderBy(members => members.Key);
                foreach (var members in classes.Where(members => members.Count() >= FewestRows))
                {
                    var size = members.Average(row => sizes[row]);
                    var mean = members.Sum(row => responses[row]) / members.Sum(row => trials[row]);
                    observed.Add(
                        shown.Label,
                        state,
                        size,
                        shown.IsNextSize ? mean - size : Math.Pow(mean, use.Rate.Power),
                        members.Count()
                    );
                }
            }
        }

        output.Tables["observed"] = observed.Build();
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
