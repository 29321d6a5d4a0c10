using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>
/// A fitted model in its place in the life cycle: which of its terms are size, partner and year, and what holds the rest.
/// </summary>
internal sealed class RateModel
{
    private readonly LifeCycleSettings _lifeCycle;
    private readonly string? _partnerColumn;
    private readonly string[] _partnerGroups;
    private readonly string[] _yearGroups;

    public RateModel(RateSetting rate, FittedModel fit, LifeCycleSettings lifeCycle)
    {
        (Rate, Fit, _lifeCycle) = (rate, fit, lifeCycle);
        _partnerColumn = rate.DescribesPlants ? lifeCycle.Partners?.Column : null;
        var groups = fit.Groups.Where(group => !group.Columns.Except([lifeCycle.YearColumn, _partnerColumn]).Any()).ToList();
        var yearGroups = groups.FindAll(group => group.Columns.Contains(lifeCycle.YearColumn));
        _yearGroups = [.. yearGroups.Select(group => group.Name)];
        _partnerGroups = [.. groups.Select(group => group.Name).Except(_yearGroups)];
        var years =
            from grouping in yearGroups
            from level in fit.GroupLevels(grouping.Name)
            select level[grouping.Columns.ToList().IndexOf(lifeCycle.YearColumn)];
        Years = [.. years.Distinct().Order(StringComparer.Ordinal)];
        UsesSize = rate.DescribesPlants && fit.Columns.Contains(lifeCycle.SizeColumn) && fit.Levels(lifeCycle.SizeColumn) is null;
        UsesPartner =
            _partnerColumn is not null && fit.Columns.Concat(groups.SelectMany(group => group.Columns)).Contains(_partnerColumn);
        Held = fit
            .Columns.Where(column => column != _partnerColumn && !(UsesSize && column == lifeCycle.SizeColumn))
            .ToDictionary(column => column, HeldValue);
        CheckFamily();
        CheckStates();
    }

    public RateSetting Rate { get; }

    public FittedModel Fit { get; }

    /// <summary>The years for which the fit has effects.</summary>
    public IReadOnlyList<string> Years { get; }

    public bool UsesSize { get; }

    public bool UsesPartner { get; }

    /// <summary>The value of each predictor that the projection does not follow.</summary>
    public IReadOnlyDictionary<string, object> Held { get; }

    /// <summary>The states that a prediction has rows for: one stands for all where partners do not matter.</summary>
    public IReadOnlyList<string> States => UsesPartner ? _lifeCycle.States : [PartnerSettings.AllPartners];

    private IEnumerable<string> StandIns => States.Select(state => Rate.SameAs.GetValueOrDefault(state, state));

    /// <summary>A prediction with a row for each of <see cref="States"/> and, within it, each size.</summary>
    public Prediction At(IReadOnlyList<double> sizes, string? year)
    {
        var rows = StandIns.SelectMany(_ => sizes, (state, size) => (State: state, Size: size)).ToList();
        var table = new Table(Column.FromCells(_lifeCycle.SizeColumn, [.. rows.Select(row => (object)row.Size)]));
        table = UsesPartner ? table.With(new TextColumn(_partnerColumn!, rows.Select(row => row.State))) : table;
        table = Held.Aggregate(table, (sofar, held) => sofar.With(Column.FromCells(held.Key, [.. rows.Select(_ => held.Value)])));
        return year is null ? Fit.At(table, _partnerGroups) : Fit.At(WithYear(table, year), [.. _partnerGroups, .. _yearGroups]);
    }

    // A trend in year is held like any other predictor in the typical year, and follows the year in a named one.
    private Table WithYear(Table table, string year)
    {
        var cell = Held.GetValueOrDefault(_lifeCycle.YearColumn) is double ? double.Parse(year) : (object)year;
        return table.With(Column.FromCells(_lifeCycle.YearColumn, [.. Enumerable.Repeat(cell, table.RowCount)]));
    }

    private object HeldValue(string column)
    {
        var levels = Fit.Levels(column);
        return (_lifeCycle.Covariates.GetValueOrDefault(column), levels) switch
        {
            (null, null) => Fit.Covariate(column)!.Mean,
            (null, _) => levels[0],
            (double number, null) => number,
            (var given, not null) when levels.Contains($"{given}") => $"{given}",
            _ => throw _lifeCycle.Settings.Mistake(
                "covariates",
                levels is null
                    ? $"\"{column}\" is a number in {Rate.Fit}. Give a number."
                    : $"Give a level of \"{column}\" in {Rate.Fit}: {string.Join(", ", levels)}."
            ),
        };
    }

    private void CheckFamily()
    {
        var needed = Rate.Kind switch
        {
            RateKind.Size when !Fit.Family.HasScale => "gaussian, student or skew_normal",
            RateKind.Turnover when Fit.Categories.Count == 0 => "categorical",
            RateKind.Probability or RateKind.Amount when Fit.Categories.Count > 0 => "one whose mean is a number",
            _ => null,
        };
        if (needed is not null)
        {
            throw Rate.Mistake($"{Rate.Fit} has the family {Fit.Family.Name}, but this rate needs {needed}.");
        }
    }

    private void CheckStates()
    {
        if (UsesPartner && Fit.Columns.Contains(_partnerColumn!))
        {
            var levels = Fit.Levels(_partnerColumn!)
                ?? throw Rate.Mistake(
                    $"{Rate.Fit} takes \"{_partnerColumn}\" as a number. Write factor({_partnerColumn}) in its formula."
                );
            if (StandIns.Except(levels).FirstOrDefault() is { } unseen)
            {
                throw Rate.Mistake(
                    $"{Rate.Fit} has no rows where {_partnerColumn} is \"{unseen}\", only {string.Join(", ", levels)}. "
                        + "Correct the partner's name, or let another state stand in: "
                        + $"{{ fit = \"{Rate.Fit}\", same_as = {{ {unseen} = \"{levels[0]}\" }} }}."
                );
            }
        }

        if (Rate.Kind == RateKind.Turnover && Fit.Categories.Except(_lifeCycle.States).FirstOrDefault() is { } undeclared)
        {
            throw Rate.Mistake(
                $"{Rate.Fit} has the outcome \"{undeclared}\", which is not a declared state. "
                    + Spelling.Suggest(undeclared, _lifeCycle.States)
            );
        }
    }
}
