using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>The data behind each fitted curve, averaged in classes of size, to draw beside it.</summary>
internal sealed class ObservedRates(IStagePlanner stage, LifeCycleSettings lifeCycle)
{
    private const int SizeClasses = 14;
    private const int FewestRows = 5;

    private readonly Dictionary<RateSetting, TableInput> _data = (
        from rate in lifeCycle.Rates
        where rate is { DescribesPlants: true, Fit: not null }
        let reference = stage.SettingsOf(rate.Fit!)?.OptionalText("data")
        where reference is not null && stage.StageKinds.ContainsKey(reference.Split('.')[0])
        select (rate, stage.Table(reference, rate.Section, rate.Key, TableViews.CanonicalWhole))
    ).ToDictionary();

    public void AddTo(StageOutput output, IStageRun run, ProjectionModel model)
    {
        var rates = new TableBuilder("rate", "partner", "size", "mean", "rows");
        var turnover = new TableBuilder("from", "to", "size", "mean", "rows");
        foreach (var fit in model.Fits.Where(fit => fit.UsesSize && _data.ContainsKey(fit.Rate)))
        {
            var (formula, whole) = (fit.Fit.Design.Formula, run.Read(_data[fit.Rate]));
            var columns = whole.Select(formula.Columns);
            var data = columns.Where(row => !columns.Columns.Any(column => column.IsMissing(row)));
            var sizes = data.Numbers(lifeCycle.SizeColumn);
            var partners = fit.UsesPartner ? data.Texts(lifeCycle.Partners!.Column) : null;
            var classes = Enumerable
                .Range(0, data.RowCount)
                .GroupBy(row =>
                    (Partner: partners?[row] ?? fit.States[0], Class: (model.Mesh with { Bins = SizeClasses }).BinOf(sizes[row]))
                )
                .Where(rows => rows.Count() >= FewestRows && fit.States.Contains(rows.Key.Partner))
                .OrderBy(rows => (fit.States.ToList().IndexOf(rows.Key.Partner), rows.Key.Class));
            foreach (var rows in classes)
            {
                var (size, plants) = (rows.Average(row => sizes[row]), data.Take(rows));
                if (fit.Rate.Kind == RateKind.Turnover)
                {
                    var outcomes = plants.Texts(formula.Response.Column!);
                    lifeCycle
                        .States.ToList()
                        .ForEach(to =>
                            turnover.Add(
                                rows.Key.Partner,
                                to,
                                size,
                                outcomes.Average(outcome => outcome == to ? 1 : 0),
                                plants.RowCount
                            )
                        );
                }
                else
                {
                    var mean = formula.Response.Value.Over(plants).Sum() / formula.Trials.Over(plants).Sum();
                    var value = fit.Rate.Kind == RateKind.Size ? mean - size : Math.Pow(mean, fit.Rate.Power);
                    rates.Add(fit.Rate.Name, rows.Key.Partner, size, value, plants.RowCount);
                }
            }
        }

        output.Add("observed", rates.Build()).Add("observed_turnover", turnover.Build());
    }
}
