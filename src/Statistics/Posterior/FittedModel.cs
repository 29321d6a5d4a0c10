using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Posterior;

/// <summary>A model with its posterior draws, for stages that predict from it. Safe to share between threads.</summary>
public sealed class FittedModel
{
    private readonly Table _draws;
    private readonly IReadOnlyDictionary<string, CovariateRange> _ranges;
    private readonly Lazy<Dictionary<string, double[]>> _linkedConstants;

    /// <param name="draws">A column for each term and group effect, and a row for each draw.</param>
    public FittedModel(ModelDesign design, Table draws, IReadOnlyDictionary<string, CovariateRange>? ranges = null)
    {
        Design = design;
        _draws = draws;
        _ranges = ranges ?? new Dictionary<string, CovariateRange>();
        _linkedConstants = new(() =>
            design.Constants.ToDictionary(
                constant => constant.Name,
                constant => Draws(constant.Name).Select(constant.Link.Of).ToArray()
            )
        );
    }

    public ModelDesign Design { get; }

    public Family Family => Design.Family;

    public string Response => Design.Formula.Response.Label;

    /// <summary>The columns that a prediction without group effects needs.</summary>
    public IReadOnlyList<string> Columns => Design.Formula.PopulationColumns;

    /// <summary>The labels of a categorical or ordinal response, with the reference or the lowest first.</summary>
    public IReadOnlyList<string> Categories => Design.Categories;

    public IReadOnlyList<Grouping> Groups => Design.Formula.Groupings;

    public int DrawCount => _draws.RowCount;

    /// <summary>Every term and group effect that has draws.</summary>
    public IEnumerable<string> Terms => _draws.ColumnNames.Except([".chain", ".iteration", ".draw"]);

    /// <summary>The draws of each of the family's constant parameters, on its link's scale.</summary>
    internal IReadOnlyDictionary<string, double[]> LinkedConstants => _linkedConstants.Value;

    public bool Has(string term) => _draws.Has(term);

    public double[] Draws(string term) => Column(term).Values.ToArray();

    /// <summary>A factor's levels with the reference first; null for any other column.</summary>
    public IReadOnlyList<string>? Levels(string column) => Design.FactorLevels.GetValueOrDefault(column);

    /// <summary>Whether a column of the fitted rows is read as labels and not as numbers.</summary>
    internal bool IsFactor(Column column) => column is TextColumn || Levels(column.Name) is not null;

    /// <summary>A numeric column in the fitted rows; null for any other column.</summary>
    public CovariateRange? Covariate(string column) => _ranges.GetValueOrDefault(column);

    /// <summary>The fitted levels of a group, each as its value in the group's columns.</summary>
    public IReadOnlyList<string[]> GroupLevels(string group)
    {
        var grouping = GroupNamed(group);
        var column = Design.Blocks.First(block => block[0].Grouping == grouping)[0];
        var levels = Terms.Select(column.LevelOf).OfType<string>();
        return [.. levels.Select(level => level.Split(Grouping.Separator, grouping.Columns.Count))];
    }

    /// <summary>Up to <paramref name="count"/> draws, evenly spread over the chains.</summary>
    public int[] SpacedDraws(int count)
    {
        count = Math.Min(count, DrawCount);
        return [.. Enumerable.Range(0, count).Select(index => (int)((long)index * DrawCount / count))];
    }

    /// <summary>The same model with only its <see cref="SpacedDraws"/>.</summary>
    public FittedModel Thinned(int count) => count >= DrawCount ? this : new(Design, _draws.Take(SpacedDraws(count)), _ranges);

    /// <summary>Predicts with the effects of the named groups only. A level that was not fitted has no effect.</summary>
    public Prediction At(Table rows, params IEnumerable<string> groups) =>
        new(this, rows, new GroupEffectDraws(this, [.. groups.Select(GroupNamed)], newLevelSeed: null));

    /// <summary>As <see cref="At"/>, but a level that was not fitted has effects drawn from its group's distribution.</summary>
    public Prediction AtNewLevels(Table rows, ulong seed, params IEnumerable<string> groups) =>
        new(this, rows, new GroupEffectDraws(this, [.. groups.Select(GroupNamed)], seed));

    /// <summary>Predicts with the effects of every group.</summary>
    public Prediction WithinGroups(Table rows) => At(rows, Groups.Select(group => group.Name));

    internal NumberColumn Column(string term) =>
        Has(term)
            ? (NumberColumn)_draws[term]
            : throw new PipelineException($"The model of {Response} has no term \"{term}\". {Spelling.Suggest(term, Terms)}");

    private Grouping GroupNamed(string name) =>
        Groups.FirstOrDefault(group => group.Name == name)
        ?? throw new PipelineException(
            $"The model of {Response} has no group \"{name}\". {Spelling.Suggest(name, Groups.Select(group => group.Name))}"
        );
}
