using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Ingest.Sheets;
using Quadrat.Ingest.Sources;

namespace Quadrat.Transform.Codes;

/// <summary>What each field code stands for.</summary>
internal static class CodeTable
{
    /// <summary>A code without the differences that carry no meaning: letter case and spaces.</summary>
    public static string Fold(string code) =>
        string.Join(' ', CellText.Normalise(code).ToLowerInvariant().Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));

    /// <returns>The value of each folded code; null where it means missing.</returns>
    public static Dictionary<string, string?> Read(InputFile file)
    {
        var table = EditableTable.Read(file, "code", "value");
        var values = new Dictionary<string, string?>();
        var mistakes = new List<Finding>();
        foreach (var (row, (code, value)) in table.Texts("code").Select(code => Fold(code ?? "")).Zip(table.Texts("value")).Index())
        {
            if (!values.TryAdd(code, value) && values[code] != value)
            {
                var message = $"\"{code}\" already stands for \"{values[code]}\". Remove one of its lines.";
                mistakes.Add(Finding.AtRow(Severity.Error, "", message, table, row, "code"));
            }
        }

        values.TryAdd("", null);
        return mistakes.Count == 0 ? values : throw new PipelineException(string.Join('\n', mistakes));
    }
}
