using Quadrat.Reports.Text;

namespace Quadrat.Reports.Figures;

/// <summary>The levels that a figure's layers have in one role, such as colour, in the order that they are shown.</summary>
internal sealed class LevelSet
{
    private readonly Func<Layer, string?> _columnOf;
    private readonly LevelNames _names;
    private readonly ILookup<string, Layer> _users;
    private readonly Dictionary<string, int> _ranks;

    /// <param name="columnOf">Null for a layer in which no column has the role.</param>
    public LevelSet(IEnumerable<Slice> slices, Func<Layer, string?> columnOf, LevelNames names)
    {
        _columnOf = columnOf;
        _names = names;
        var used = slices.Where(slice => columnOf(slice.Layer) is not null).ToList();
        AreNumbers = !used.Any(slice => slice.Layer.HoldsText(columnOf(slice.Layer)!));
        _users = (
            from slice in used
            from level in slice.Rows.Select(row => At(slice.Layer, row)!).Distinct()
            select (level, slice.Layer)
        ).ToLookup(use => use.level, use => use.Layer);
        Levels = names.InOrder(_users.Select(use => use.Key), AreNumbers);
        _ranks = Levels.Index().ToDictionary(level => level.Item, level => level.Index);
    }

    public IReadOnlyList<string> Levels { get; }

    public bool AreNumbers { get; }

    public string? At(Layer layer, int row) => layer.Level(_columnOf(layer), row);

    /// <summary>The place of a row's level in the order; zero in a layer without the role.</summary>
    public int Rank(Layer layer, int row) => At(layer, row) is { } level ? _ranks[level] : 0;

    public string NameOf(string level) => _names.Of(level, AreNumbers);

    public IReadOnlyList<Layer> LayersWith(string level) => [.. _users[level]];
}
