using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;

namespace Quadrat.Statistics.Fitting;

/// <summary>Finds the rows whose response, weight, standard error or censoring a model cannot have.</summary>
internal sealed class ResponseCheck(string stage, ModelDesign design, Table rows)
{
    private readonly Observation[] _observed = design.Observed(rows);
    private readonly double[] _trials = design.Formula.Trials.Over(rows);
    private readonly double[] _codes = design.CensoringCodes(rows);
    private readonly double[]? _errors = design.Formula.Additions.StandardError?.Over(rows);
    private readonly ResponseRange[] _limits = design.Limits(rows);

    public IEnumerable<(int Row, string Column, string Problem)> Problems()
    {
        for (var row = 0; row < rows.RowCount; row++)
        {
            if (OfResponse(row) is { } problem)
            {
                yield return (row, design.Formula.Response.Label, problem);
            }
            else if (OfAdditions(row) is var (column, other))
            {
                yield return (row, column, other);
            }
        }
    }

    private string? OfResponse(int row)
    {
        var response = design.Formula.Response;
        var (value, _, censored) = _observed[row];
        if (design.Categories.Count > 0)
        {
            return value < 0 ? $"\"{rows[response.Label].Text(row)}\" is not among the levels of {stage}." : null;
        }

        if (!double.IsFinite(value))
        {
            // A number that is not finite is named by the check of the formula's arithmetic.
            return response.Column is { } name && rows.Has(name) && rows[name] is TextColumn text
                ? $"\"{text.Text(row)}\" is not TRUE, FALSE, yes or no. "
                    + $"To say which text is a success in {stage}, write the response as I({name} == \"{text.Text(row)}\")."
                : null;
        }

        if (design.Family.Requirement(value, _trials[row]) is { } requirement)
        {
            return $"{value} is impossible in {stage}: a {design.Family.Name} response is {requirement}.";
        }

        if (censored is { IsEmpty: true })
        {
            return $"The row is censored to an interval from {value}, so {stage} needs a higher end: cens(c, upper).";
        }

        var isPossible = censored is { } range ? !range.Within(_limits[row]).IsEmpty : _limits[row].Contains(value);
        return isPossible ? null : $"{value} is impossible in {stage}: it lies outside the bounds of trunc().";
    }

    private (string Column, string Problem)? OfAdditions(int row)
    {
        var additions = design.Formula.Additions;
        if (_observed[row].Weight < 0)
        {
            return ($"{additions.Weights}", $"{stage} needs a weight of 0 or more, but this is {_observed[row].Weight}.");
        }

        if (_errors?[row] is { } error && (error < 0 || (error == 0 && !additions.HasSigma)))
        {
            return ($"{additions.StandardError}", $"{stage} needs a standard error above 0, but this is {error}.");
        }

        return double.IsNaN(_codes[row])
            ? ($"{additions.Censoring}", $"{stage} needs left, none, right or interval in cens(), or -1, 0, 1 or 2.")
            : null;
    }
}
