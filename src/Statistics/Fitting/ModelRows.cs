using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Families;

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
        foreach (var column in model.Formula.RequiredColumns.Select(name => table[name]))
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
        Dropped.ToList().ForEach(reason => table.Add(reason.Key, reason.Value));
        return table.Build();
    }

    /// <summary>Whether the response is a column of words for yes and no.</summary>
    private bool IsResponseText =>
        Design.Family is BinomialFamily && Design.Formula.Response.Column is { } name && Used.Has(name) && Used[name] is TextColumn;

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

    private List<Expression> NumericParts()
    {
        var formula = _model.Formula;
        var parts = formula
            .Covariates.Concat(IsResponseText ? [] : [formula.Response])
            .Where(covariate => !Design.FactorLevels.ContainsKey(covariate.Label))
            .Select(covariate => covariate.Value)
            .Concat([formula.Trials, formula.Additions.Weights, formula.Additions.StandardError ?? 0])
            .Concat(formula.Predictors.Values.Select(linear => linear.Offset))
            .Concat(formula.LocationColumns.Select(name => new Variable(name)))
            .ToList();
        return parts.SelectMany(part => part.Names()).Select(name => Used[name]).OfType<TextColumn>().FirstOrDefault() is { } text
            ? throw _model.Mistake($"\"{text.Name}\" must hold numbers here, but holds text such as \"{text.Levels[0]}\".")
            : parts;
    }

    private IEnumerable<Finding> NotFinite(Expression part) =>
        part.Over(Used)
            .Index()
            .Where(cell => !double.IsFinite(cell.Item))
            .Select(cell => AtRow(cell.Index, $"{part}", $"{_model.Stage} needs a finite number, but this is {cell.Item}."));

    private IEnumerable<Finding> ImpossibleResponses() =>
        new ResponseCheck(_model.Stage, Design, Used).Problems().Select(found => AtRow(found.Row, found.Column, found.Problem));

    /// <summary>Without a file and line, the row is known by its values.</summary>
    private Finding AtRow(int row, string column, string problem)
    {
        var values = string.Join(", ", _model.Formula.Columns.Select(name => $"{name} = {Used[name].Text(row)}"));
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
