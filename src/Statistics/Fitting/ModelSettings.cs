using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Fitting;

/// <summary>The settings of a <c>fit</c> stage that say which model it fits to which table.</summary>
public sealed class ModelSettings
{
    private const string StagePrefix = "fit-";

    private readonly Settings _settings;
    private readonly Dictionary<string, string> _references;

    public ModelSettings(string stage, Settings settings)
    {
        (Stage, _settings, Data) = (stage, settings, settings.Text("data"));
        var family = Family.Named(settings.Choice("family", [.. Family.All.Select(known => known.Name)], "gaussian"));
        var link = settings.Has("link") ? Link.Named(settings.Choice("link", [.. Link.All.Select(known => known.Name)])) : null;
        var references = settings.Section("reference");
        _references = references.Keys.ToDictionary(column => column, column => references.Text(column));
        try
        {
            Formula = new ModelFormula(settings.Texts("formula"), family, link);
        }
        catch (FormulaException mistake)
        {
            settings.Reject("formula", mistake.Message);
            Formula = new ModelFormula(["y ~ 1"], Family.All[0]);
        }
    }

    public string Stage { get; }

    /// <summary>The model's name in result keys.</summary>
    public string Name => NameOf(Stage);

    /// <summary>The reference of the table that is fitted.</summary>
    public string Data { get; }

    public ModelFormula Formula { get; }

    public static string NameOf(string stage) =>
        stage.StartsWith(StagePrefix, StringComparison.Ordinal) ? stage[StagePrefix.Length..] : stage;

    /// <summary>The model's own columns in sorted order, so that no other edit changes the fit.</summary>
    public Table OwnColumns(Table whole) =>
        new(TableViews.Canonical(Formula.Columns)(RequireColumns(whole)).Columns.Select(WithOneZero));

    /// <summary>The model's columns with each row's place in its raw file, where the table has kept that.</summary>
    public Table OwnColumnsWithPlaces(Table whole) => RequireColumns(whole).SelectWithPlaces(Formula.Columns);

    public Table RequireColumns(Table whole) =>
        Formula.Columns.FirstOrDefault(column => !whole.Has(column)) is { } absent
            ? throw Mistake(
                $"The table \"{Data}\" has no column \"{absent}\". {Spelling.Suggest(absent, whole.ColumnNames)}"
                    + (
                        Formula.LocationColumns.Contains(absent)
                            ? $" If it is a parameter, add the formula \"{absent} ~ 1\"."
                            : ""
                    )
            )
            : whole;

    public PipelineException Mistake(string message) => _settings.Mistake("formula", message);

    /// <param name="rows">Complete rows.</param>
    public ModelDesign DesignFor(Table rows)
    {
        var factors = Formula
            .Covariates.Where(covariate => covariate.IsFactor || (covariate.Column is { } name && rows[name] is TextColumn))
            .Concat(Formula.Family is CategoricalFamily ? [Formula.Response] : [])
            .Select(covariate => covariate.Label)
            .Distinct();
        try
        {
            var levels = factors.ToDictionary(column => column, column => ReferenceFirst(column, rows.Levels(column)));
            return new ModelDesign(Formula, levels);
        }
        catch (FormulaException mistake)
        {
            throw Mistake(mistake.Message);
        }
    }

    /// <summary>−0 sorts as 0 but is stored differently, so it would let the order of rows show.</summary>
    private static Column WithOneZero(Column column) =>
        column is NumberColumn numbers
            ? new NumberColumn(
                column.Name,
                Array.ConvertAll(numbers.Values.ToArray(), x => x + 0.0),
                column.Type is ColumnType.Integer
            )
            : column;

    private string[] ReferenceFirst(string column, string[] levels) =>
        !_references.TryGetValue(column, out var reference) ? levels
        : levels.Contains(reference) ? [reference, .. levels.Except([reference])]
        : throw _settings
            .Section("reference")
            .Mistake(column, $"No row that {Stage} uses has {column} = \"{reference}\". {Spelling.Suggest(reference, levels)}");
}
