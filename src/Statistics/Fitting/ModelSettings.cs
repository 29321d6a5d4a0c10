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
    private readonly LevelSettings _levels;

    public ModelSettings(string stage, Settings settings)
    {
        Stage = stage;
        _settings = settings;
        Data = settings.Text("data");
        var (family, link) = ReadFamily(settings);
        _levels = new LevelSettings(stage, settings, family);
        try
        {
            // A formula is not judged by a family that was only put in the place of an unknown one.
            var texts = settings.Texts("formula");
            Formula = family is null ? StandIn : new ModelFormula(texts, family, link);
        }
        catch (FormulaException mistake)
        {
            settings.Reject("formula", mistake.Message);
            Formula = StandIn;
        }
    }

    public string Stage { get; }

    /// <summary>The model's name in result keys.</summary>
    public string Name => NameOf(Stage);

    /// <summary>The reference of the table that is fitted.</summary>
    public string Data { get; }

    public ModelFormula Formula { get; }

    private static ModelFormula StandIn => new(["y ~ 1"], new GaussianFamily());

    public static string NameOf(string stage) =>
        stage.StartsWith(StagePrefix, StringComparison.Ordinal) ? stage[StagePrefix.Length..] : stage;

    /// <summary>
    /// The columns that the model reads from a table. They include one named pi, if the table has it and a formula says it.
    /// </summary>
    public IReadOnlyList<string> ColumnsIn(Table table) => FormulaFor(table).Columns;

    /// <summary>The model's own columns in sorted order, so that no other edit changes the fit.</summary>
    public Table OwnColumns(Table whole)
    {
        var sorted = TableViews.Canonical(ColumnsIn(whole))(RequireColumns(whole));
        return new Table(sorted.Columns.Select(WithOneZero));
    }

    /// <summary>The model's columns with each row's place in its raw file, where the table has kept that.</summary>
    public Table OwnColumnsWithPlaces(Table whole) => RequireColumns(whole).SelectWithPlaces(ColumnsIn(whole));

    /// <summary>The same table, once it is known to have every column that the model reads.</summary>
    public Table RequireColumns(Table whole)
    {
        if (Formula.Columns.FirstOrDefault(column => !whole.Has(column)) is not { } absent)
        {
            return whole;
        }

        var isInNonLinearMean = Formula.LocationColumns.Contains(absent);
        var ifParameter = isInNonLinearMean ? $" If it is a parameter, add the formula \"{absent} ~ 1\"." : "";
        throw Mistake(
            $"The table \"{Data}\" has no column \"{absent}\". {Spelling.Suggest(absent, whole.ColumnNames)}{ifParameter}"
        );
    }

    public PipelineException Mistake(string message) => _settings.Mistake("formula", message);

    /// <param name="rows">Complete rows.</param>
    public ModelDesign DesignFor(Table rows)
    {
        try
        {
            var unfitted = FormulaFor(rows);
            TextCheck.Run(unfitted, rows);
            var levels = _levels.In(rows, unfitted);
            var numbers = rows.Columns.OfType<NumberColumn>().Select(column => column.Name);
            return new ModelDesign(Reread(new FittedConstants(rows)), levels, numbers);
        }
        catch (FormulaException mistake)
        {
            throw Mistake(mistake.Message);
        }
    }

    /// <summary>The formula as it reads beside a table's columns, before anything is learned from the rows.</summary>
    internal ModelFormula FormulaFor(Table table) =>
        FittedConstants.OfColumns(table) is { HasColumnPi: true } constants ? Reread(constants) : Formula;

    /// <summary>The family is null if it is not known.</summary>
    private static (Family? Family, Link? Link) ReadFamily(Settings settings)
    {
        var link = settings.Has("link") ? Link.Named(settings.Choice("link", [.. Link.All.Select(known => known.Name)])) : null;
        try
        {
            var (family, ownLink) = FamilySpelling.Parse(settings.Text("family", "gaussian"));
            if (link is not null && ownLink is not null && link != ownLink)
            {
                settings.Reject("link", $"The family already has the {ownLink.Name} link. Give the link once.");
            }

            return (family, link ?? ownLink);
        }
        catch (FormulaException mistake)
        {
            settings.Reject("family", mistake.Message);
            return (null, null);
        }
    }

    /// <summary>−0 sorts as 0 but is stored differently, so it would let the order of rows show.</summary>
    private static Column WithOneZero(Column column)
    {
        if (column is not NumberColumn numbers)
        {
            return column;
        }

        var values = Array.ConvertAll(numbers.Values.ToArray(), value => value == 0 ? 0 : value);
        return new NumberColumn(column.Name, values, isInteger: column.Type is ColumnType.Integer);
    }

    private ModelFormula Reread(FittedConstants constants) => new(Formula.Texts, Formula.Family, Formula.Link, constants);
}
