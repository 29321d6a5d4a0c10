using System.Runtime.InteropServices;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Cells;

/// <summary>Keeps text as codes into its distinct values, and judges each spelling only once.</summary>
internal class TextColumnReader(DeclaredColumn declared, int mostRows) : ColumnReader(declared)
{
    private readonly int[] _codes = GC.AllocateUninitializedArray<int>(mostRows);
    private readonly List<string> _levels = [];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _codeOfSpelling = new Dictionary<
        string,
        int
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    private string? _lastSpelling;
    private int _lastCode;

    public override CellFault? Store(int row, ReadOnlySpan<char> text, CellOrigin origin)
    {
        // Plots, sites and dates come in runs, and one comparison costs less than a look-up.
        var isKnown =
            (_lastSpelling is not null && text.SequenceEqual(_lastSpelling))
            || _codeOfSpelling.TryGetValue(text, out _lastSpelling, out _lastCode);
        _codes[row] = _lastCode;
        return isKnown ? null : StoreNewSpelling(row, text, origin);
    }

    private CellFault? StoreNewSpelling(int row, ReadOnlySpan<char> text, CellOrigin origin)
    {
        _codes[row] = TextColumn.MissingCode;
        if (Declared.MeansMissing(text))
        {
            return CellFault.Missing;
        }

        if (Standardise(row, new string(text), origin, out var level) is { } fault)
        {
            return fault;
        }

        // A standard form is a spelling of itself, so one dictionary serves for both.
        ref var code = ref CollectionsMarshal.GetValueRefOrAddDefault(_codeOfSpelling.Dictionary, level, out var isKnown);
        if (!isKnown)
        {
            code = _levels.Count;
            _levels.Add(level);
        }

        _codes[row] = code;
        if (!text.SequenceEqual(level))
        {
            _codeOfSpelling[text] = _codes[row];
        }

        return null;
    }

    public override Column Build(int rows) =>
        new TextColumn(Declared.Name, _codes.AsMemory(0, rows), _levels) { Description = Declared.Description };

    public override IEnumerable<ColumnDoubt> Doubts(int rows) => IdentifierDoubts.In((TextColumn)Build(rows), Declared.IsKey);

    protected virtual CellFault? Standardise(int row, string text, CellOrigin origin, out string level)
    {
        var normal = CellText.Normalise(text);
        level = normal;
        if (Declared.AllowedTexts.Count == 0 && !Declared.IsVerbatim && text[0] is '#' or 'E' && StoredValues.Error.IsMatch(text))
        {
            return CellFault.SpreadsheetError;
        }

        if (Declared.AllowedTexts.Count == 0 || Declared.AllowedTexts.Contains(normal))
        {
            return null;
        }

        level = Declared.AllowedTexts.FirstOrDefault(allowed => allowed.Equals(normal, StringComparison.OrdinalIgnoreCase)) ?? "";
        return level.Length == 0 ? CellFault.NotAmong(Declared.AllowedTexts) : null;
    }
}
