using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Corrections;

/// <summary>The corrections to one source.</summary>
internal sealed record CorrectionList(string Path, string Stage, Source Source, IReadOnlyList<Correction> Items)
{
    /// <summary>A sentence that says how to correct a cell of this row.</summary>
    public string Advice(RawRow row)
    {
        var key = Source.Columns.Zip(row.Texts()).Where(cell => cell.First.IsKey).ToList();
        var name = key.Count == 0 || key.Exists(cell => cell.Second.Length is 0 or > 60 || cell.Second.Contains(';'))
            ? $"{Table.LineColumn}={row.Line}"
            : string.Join("; ", key.Select(cell => $"{cell.First.Name}={cell.Second}"));
        return $"Fix it in {Path} (table {Stage}, row {name}).";
    }

    /// <summary>A warning for each correction that changed nothing, and for each that changed several rows.</summary>
    public IEnumerable<Finding> Unused(Table applied)
    {
        var uses = applied.Numbers(Corrector.LineInTable).ToLookup(line => (int)line);
        return Items.Where(correction => uses[correction.Line].Count() != 1).Select(correction => uses.Contains(correction.Line)
            ? new Finding(Severity.Warning, "broad correction", $"This correction changed {uses[correction.Line].Count()} rows of {Stage}. "
                + $"If it is meant for one, add another column or {Table.LineColumn} to its row.", Path, correction.Line)
            : new Finding(Severity.Warning, "stale correction", $"No row of {Stage} has {correction.Row}"
                + (correction.Column == Correction.WholeRow ? "" : $" with {Source.Columns[correction.Column].Name} \"{correction.Old}\"")
                + ", so nothing was changed. If the file has been mended, remove this line.", Path, correction.Line));
    }
}
