using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Statistics.Fitting;

/// <summary>The rows that a model can use, and why it drops the others.</summary>
public sealed class ModelRows
{
    private const int MostNamed = 50;

    private readonly ModelSettings _model;

    /// <exception cref="BadDataException">No row is complete, or a complete row is one that the model cannot give.</exception>
    public ModelRows(ModelSettings model, Table table)
    {
        _model = model;
        var missing = MissingColumns(model, table);
        Used = table.Where(row => missing[row].Length == 0);
        var reasons = missing.Where(names => names.Length > 0).CountBy(names => $"missing {names}");
        Dropped = [.. reasons.OrderByDescending(reason => reason.Value)];
        if (Used.RowCount == 0)
        {
            var cause = table.RowCount == 0 ? $"the table \"{model.Data}\" is empty" : Reasons;
            throw Refusal($"{model.Stage} has no rows to fit: {cause}.");
        }

        Design = model.DesignFor(Used);
        if (Design.Categories is [var only])
        {
            throw Refusal(
                $"{model.Stage} needs two or more categories, but {model.Formula.Response.Label} is \"{only}\" in every row."
            );
        }

        RefuseImpossibleRows();
        var weights = Design.Formula.Additions.Weights;
        if (weights.Over(Used).All(weight => weight == 0))
        {
            throw Refusal($"{model.Stage} has no rows to fit: the weight, {weights}, is 0 in every row.");
        }
    }

    public Table Used { get; }

    public ModelDesign Design { get; }

    /// <summary>The number of rows dropped for each reason.</summary>
    public IReadOnlyList<KeyValuePair<string, int>> Dropped { get; }

    public int DroppedCount => Dropped.Sum(reason => reason.Value);

    public string Reasons => string.Join("; ", Dropped.Select(reason => $"{reason.Value} {reason.Key}"));

    /// <summary>For each row, the model's columns that it lacks; empty for a complete row.</summary>
    public static string[] MissingColumns(ModelSettings model, Table table)
    {
        var missing = Enumerable.Repeat("", table.RowCount).ToArray();
        foreach (var column in model.FormulaFor(table).RequiredColumns.Select(name => table[name]))
        {
            foreach (var row in Enumerable.Range(0, table.RowCount).Where(column.IsMissing))
            {
                missing[row] += (missing[row].Length > 0 ? " and " : "") + column.Name;
            }
        }

        return missing;
    }

    public Table ToTable()
    {
        var table = new TableBuilder("reason", "rows").Add("used", Used.RowCount);
        foreach (var (reason, count) in Dropped)
        {
            table.Add(reason, count);
        }

        return table.Build();
    }

    private static BadDataException Refusal(string message) => new("too few rows", message);

    private void RefuseImpossibleRows()
    {
        var findings = NumericParts().SelectMany(NotFinite).Concat(ImpossibleResponses()).Take(MostNamed + 1).ToList();
        if (findings.Count > MostNamed)
        {
            findings[^1] = new Finding(
                Severity.Error,
                findings[^1].Rule,
                $"{_model.Stage} has more such rows; the first {MostNamed} are named."
            );
        }

        BadDataException.ThrowIfAny(findings);
    }

    /// <summary>Each with the name that a message gives it. Bounds may be infinite, and are judged with the response.</summary>
    private IEnumerable<(string Name, Expression Value)> NumericParts()
    {
        var formula = Design.Formula;
        var additions = formula.Additions;
        var covariates = formula
            .Covariates.Append(formula.Response)
            .Where(covariate => covariate.Column is not { } column || Used[column] is NumberColumn)
            .Select(covariate => (covariate.Label, covariate.Value));
        Expression[] others =
        [
            additions.Trials,
            additions.Weights,
            additions.StandardError ?? 0,
            .. formula.Predictors.Values.Select(linear => linear.Offset),
            .. formula.LocationColumns.Select(name => new Variable(name)),
        ];
        return covariates.Concat(others.Select(part => ($"{part}", part))).Distinct();
    }

    private IEnumerable<Finding> NotFinite((string Name, Expression Value) part) =>
        part
            .Value.StrictlyOver(Used)
            .Index()
            .Where(cell => !double.IsFinite(cell.Item))
            .Select(cell => AtRow(cell.Index, part.Name, $"{_model.Stage} needs a finite number, but this is {cell.Item}."));

    private IEnumerable<Finding> ImpossibleResponses() =>
        new ResponseCheck(_model.Stage, Design, Used).Problems().Select(found => AtRow(found.Row, found.Column, found.Problem));

    /// <summary>Without a file and line, the row is known by its values.</summary>
    private Finding AtRow(int row, string column, string problem)
    {
        var values = string.Join(", ", Design.Formula.Columns.Select(name => $"{name} = {Used[name].Text(row)}"));
        var place = Used.Has(Table.LineColumn) ? "" : $" The row of \"{_model.Data}\" has {values}.";
        return Finding.AtRow(
            Severity.Error,
            "impossible value",
            $"{problem}{place} Correct the row or leave it out.",
            Used,
            row,
            column
        );
    }
}
