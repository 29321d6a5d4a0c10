using Quadrat.Core.Tables;

namespace Quadrat.Reports;

/// <summary>All that one pipeline's report is made from.</summary>
/// <param name="Template">The text of <c>pipelines/&lt;name&gt;/report.md</c>, or null for the built-in report.</param>
/// <param name="Stages">In the pipeline file's order.</param>
/// <param name="Credit">Who collected the published data; shown where a file is published.</param>
/// <param name="Comparisons">
/// Published against rebuilt values (key, label, expected, tolerance, rebuilt, verdict, source, note). A verdict is
/// "agrees", "differs", "missing", or "for comparison" where no tolerance is set. Null unless the inputs are the published ones.
/// </param>
/// <param name="Changes">What moved since the last different run; null on the first.</param>
public sealed record ReportRequest(
    string Pipeline,
    string Title,
    string? Template,
    IReadOnlyList<ReportStage> Stages,
    IReadOnlyList<SourceFile> Files,
    string Credit,
    long Seed,
    string Profile,
    string Version,
    Table? Comparisons,
    ReportChanges? Changes
);

/// <summary>One stage's output, whose tables are loaded only if the report reads them.</summary>
/// <param name="Tables">By output name; the main table's name is empty.</param>
/// <param name="Upstream">Every stage that this one rests on, directly or not.</param>
/// <param name="Files">The raw files that it rests on, directly or not.</param>
public sealed record ReportStage(
    string Name,
    string Kind,
    IReadOnlyDictionary<string, Lazy<Table>> Tables,
    IReadOnlyList<string> Upstream,
    IReadOnlyList<SourceFile> Files
)
{
    /// <summary>The stage's settings that hold one text or a list of texts, such as the names of its columns.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Settings { get; init; } =
        new Dictionary<string, IReadOnlyList<string>>();
}

/// <summary>A raw file that a report rests on.</summary>
public sealed record SourceFile(string Path, string Sha256, DataOrigin Origin);

/// <summary>Where a raw file came from, as far as its checksum tells.</summary>
public enum DataOrigin
{
    /// <summary>The user's own data.</summary>
    Own,

    /// <summary>Has the checksum of a published file.</summary>
    Published,

    /// <summary>Has the checksum of a simulated sample.</summary>
    Simulated,

    /// <summary>Has a simulated sample's name but other content, so it may be either.</summary>
    EditedSample,
}

/// <summary>What differs from the previous run, in the data and in the results.</summary>
/// <param name="Rows">Rows by table and period (table, period, added, removed, revised); the period may be missing.</param>
/// <param name="Results">Results that moved (key, before, after, change, sd, change_in_sd, headline), headlines first.</param>
public sealed record ReportChanges(Table Rows, Table Results);
