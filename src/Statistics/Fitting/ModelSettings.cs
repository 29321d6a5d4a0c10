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
    private const int MostListed = 20;

    private readonly Settings _settings;
    private readonly Dictionary<string, string> _references;
    private readonly IReadOnlyList<string> _levels;

    public ModelSettings(string stage, Settings settings)
    {
        Stage = stage;
        _settings = settings;
        Data = settings.Text("data");
        var (family, link) = ReadFamily(settings);
        _levels = settings.Texts("levels");
        if (_levels.Count > 0 && family is not (CumulativeFamily or null))
        {
            settings.Reject("levels", "Only the cumulative family orders its response. To choose a factor's first level, use reference.");
        }
        else if (_levels.Distinct().Count() < _levels.Count)
        {
            settings.Reject("levels", "A level is listed twice. List each once, from the lowest to the highest.");
        }

        var references = settings.Section("reference");
        _references = references.Keys.ToDictionary(column => column, column => references.Text(column));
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

    /// <summary>The columns that the model reads from a table. They include one named pi, if the table has it and a formula says it.</summary>
    public IReadOnlyList<string> ColumnsIn(Table table) => FormulaFor(table).Columns;

    /// <summary>The model's own columns in sorted order, so that no other edit changes the fit.</summary>
    public Table OwnColumns(Table whole) =>
        new(TableViews.Canonical(ColumnsIn(whole))(RequireColumns(whole)).Columns.Select(WithOneZero));

    /// <summary>The model's columns with each row's place in its raw file, where the table has kept that.</summary>
    public Table OwnColumnsWithPlaces(Table whole) => RequireColumns(whole).SelectWithPlaces(ColumnsIn(whole));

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
        var unfitted = FormulaFor(rows);
        RefuseMisplacedText(unfitted, rows);
        var tested = QuotedText.TestsIn(unfitted.Arithmetic).Select(test => test.Column).Intersect(unfitted.PredictorColumns);
        var factors = unfitted
            .Covariates.Where(covariate => covariate.IsFactor || (covariate.Column is { } name && rows[name] is TextColumn))
            .Concat(Formula.Family.HasCategories ? [Formula.Response] : [])
            .Select(covariate => covariate.Label)
            .Union(tested.Where(column => rows[column] is TextColumn));
        try
        {
            var levels = factors.ToDictionary(column => column, column => LevelsOf(column, rows));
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
    private static Column WithOneZero(Column column) =>
        column is NumberColumn numbers
            ? new NumberColumn(
                column.Name,
                Array.ConvertAll(numbers.Values.ToArray(), x => x + 0.0),
                column.Type is ColumnType.Integer
            )
            : column;

    private ModelFormula Reread(FittedConstants constants) => new(Formula.Texts, Formula.Family, Formula.Link, constants);

    private void RefuseMisplacedText(ModelFormula formula, Table rows)
    {
        // A response of successes may be words for yes and no, and one of categories may be any words.
        var isResponseNumber = formula.Response.Column is not null && !formula.Family.HasCategories && formula.Family is not BinomialFamily;
        var numbers = formula
            .Arithmetic.Concat(isResponseNumber ? [formula.Response.Value] : [])
            .SelectMany(part => QuotedText.WithoutTests(part, (_, _) => 0).Names());
        if (numbers.Select(name => rows[name]).OfType<TextColumn>().FirstOrDefault(column => column.Levels.Count > 0) is { } text)
        {
            throw Mistake($"\"{text.Name}\" must hold numbers here, but holds text such as \"{text.Levels[0]}\".");
        }

        foreach (var (column, tested) in QuotedText.TestsIn(formula.Arithmetic))
        {
            if (rows.Levels(column) is var levels && !levels.Contains(tested))
            {
                throw Mistake($"No row that {Stage} uses has {column} = \"{tested}\". {Spelling.Suggest(tested, levels)}");
            }
        }
    }

    private string[] LevelsOf(string column, Table rows)
    {
        var found = rows.Levels(column);
        if (Formula.Family is not CumulativeFamily || column != Formula.Response.Label)
        {
            return ReferenceFirst(column, found);
        }

        // The alphabet is no guide to the order of classes.
        return _levels.Count > 0 ? [.. _levels]
            : rows[column] is NumberColumn ? found
            : throw _settings.Mistake(
                "levels",
                $"The classes of {column} are text, so their order is not known. List them from the lowest to the highest, "
                    + $"as in levels = [{string.Join(", ", found.Take(MostListed).Select(level => $"\"{level}\""))}]."
            );
    }

    private string[] ReferenceFirst(string column, string[] levels) =>
        !_references.TryGetValue(column, out var reference) ? levels
        : levels.Contains(reference) ? [reference, .. levels.Except([reference])]
        : throw _settings
            .Section("reference")
            .Mistake(column, $"No row that {Stage} uses has {column} = \"{reference}\". {Spelling.Suggest(reference, levels)}");
}
