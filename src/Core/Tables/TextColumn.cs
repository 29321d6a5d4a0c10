namespace Quadrat.Core.Tables;

/// <summary>Text held as codes into a list of distinct values, since field data repeats a few labels many times.</summary>
public sealed class TextColumn : Column
{
    public const int MissingCode = -1;

    private readonly ReadOnlyMemory<int> _codes;

    public TextColumn(string name, IEnumerable<string?> values)
        : base(name)
    {
        var known = new Dictionary<string, int>();
        var levels = new List<string>();
        _codes = values.Select(CodeOf).ToArray();
        Levels = levels;

        int CodeOf(string? value)
        {
            if (value is null)
            {
                return MissingCode;
            }

            if (known.TryAdd(value, levels.Count))
            {
                levels.Add(value);
            }

            return known[value];
        }
    }

    /// <summary>Takes over codes into levels that are distinct and in order of first appearance.</summary>
    public TextColumn(string name, ReadOnlyMemory<int> codes, IReadOnlyList<string> levels)
        : base(name)
    {
        _codes = codes;
        Levels = levels;
    }

    /// <summary>The distinct values in order of first appearance, so that equal columns are stored as equal bytes.</summary>
    public IReadOnlyList<string> Levels { get; }

    public ReadOnlySpan<int> Codes => _codes.Span;

    public override ColumnType Type => ColumnType.Text;

    public override int Length => _codes.Length;

    public override object? this[int row] => Text(row);

    public override bool IsMissing(int row) => Codes[row] == MissingCode;

    public override string? Text(int row) => IsMissing(row) ? null : Levels[Codes[row]];

    public override int Compare(int row, int otherRow) => string.CompareOrdinal(Text(row), Text(otherRow));

    public override Column Take(ReadOnlySpan<int> rows) =>
        new TextColumn(Name, rows.ToArray().Select(Text)) { Description = Description };

    public override Column Slice(int start, int length) =>
        new TextColumn(Name, _codes.Slice(start, length), Levels) { Description = Description };

    public override Column Named(string name, string? description = null) =>
        new TextColumn(name, _codes, Levels) { Description = description ?? Description };
}
