using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Ingest.Sheets;
using Quadrat.Ingest.Sources;

namespace Quadrat.Transform.Codes;

/// <summary>What each field code stands for.</summary>
internal sealed class CodeTable
{
    private readonly Dictionary<string, string?> _values = [];
    private readonly string _path;
    private readonly string? _fallback;

    /// <param name="fallback">The value of a code that is not listed; null if that is an error.</param>
    public CodeTable(InputFile file, string? fallback)
    {
        _path = file.Path;
        _fallback = fallback;
        var table = EditableTable.Read(file, "code", "value");
        var mistakes = new List<Finding>();
        for (var row = 0; row < table.RowCount; row++)
        {
            var code = Fold(table["code"].Text(row));
            var value = table["value"].Text(row);
            if (!_values.TryAdd(code, value) && _values[code] != value)
            {
                var message = $"\"{code}\" already stands for \"{_values[code]}\". Remove one of its lines.";
                mistakes.Add(Finding.AtRow(Severity.Error, "", message, table, row, "code"));
            }
        }

        _values.TryAdd("", null);
        if (mistakes.Count > 0)
        {
            throw new PipelineException(string.Join('\n', mistakes));
        }
    }

    public Severity SeverityOfNewCode => _fallback is null ? Severity.Error : Severity.Warning;

    /// <summary>The value of a folded code; null where it means missing.</summary>
    public string? this[string code] => _values.GetValueOrDefault(code, _fallback);

    /// <summary>A code without the differences that carry no meaning: letter case and spaces.</summary>
    public static string Fold(string? code) =>
        string.Join(' ', CellText.Normalise(code ?? "").ToLowerInvariant().Split().Where(word => word.Length > 0));

    public bool Lists(string code) => _values.ContainsKey(code);

    public string DescribeNewCode(string typed, int cells)
    {
        var near = Spelling.Nearest(typed, _values.Keys.Where(known => known.Length > 1));
        var others = cells > 1 ? $", here and in {cells - 1:N0} more" : "";
        var treatment = _fallback is null ? "" : $", and was read as \"{_fallback}\"";
        var suggestion = near is null ? "" : $"It is close to \"{near}\". ";
        return $"{CellText.Quote(typed)} is a new code{others}{treatment}. {suggestion}Add it to {_path}.";
    }
}
