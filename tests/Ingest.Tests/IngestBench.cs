using System.Text;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Sources;
using Quadrat.Support;

namespace Quadrat.Ingest.Tests;

/// <summary>What one source, <c>census</c>, made of its files. The table is null if the stage could give none.</summary>
internal sealed record Ingested(Table? Table, IReadOnlyList<Finding> Findings)
{
    /// <summary>The rows as CSV, without their file and line.</summary>
    public string Csv => CsvText.Format(Table!.Select(Table.ColumnNames.Where(name => name[0] != '_')));

    public IEnumerable<Finding> Errors => Findings.Where(finding => finding.Severity == Severity.Error);

    public IEnumerable<Finding> Warnings => Findings.Where(finding => finding.Severity == Severity.Warning);
}

internal static class IngestBench
{
    public const string Columns =
        """columns = { plot = "text", day = "date", height = "real", buds = "integer", note = "text" }""";

    public const string Clean = """
        plot,day,height,buds,note
        007,2024-03-15,1234.5,1200,"under piñon, east"
        B,2024-04-02,0.25,,
        C,2024-12-01,-3,5,x

        """;

    public static StageBench New() => new(new IngestKind());

    public static string Toml(string settings, string files = "census*.csv") =>
        $"[stage.census]\nkind = \"ingest\"\nfiles = \"{files}\"\n{settings}";

    public static Ingested Read(string text, string settings = Columns) => Read(Encoding.UTF8.GetBytes(text), settings);

    public static Ingested Read(byte[] bytes, string settings = Columns, string name = "census.csv")
    {
        using var bench = New().RawFile(name, bytes);
        return bench.Ingest(settings);
    }

    public static Ingested Ingest(this StageBench bench, string settings)
    {
        var failures = bench.TryRun(Toml(settings)).Outcomes.Select(outcome => outcome.Failure).OfType<Exception>().ToList();
        Assert.All(failures, failure => Assert.IsType<BadDataException>(failure));
        return bench.Outcomes.Single(outcome => outcome.Job is { Stage: "census", Piece: null }).Entry is null
            ? new Ingested(null, ((BadDataException)failures[0]).Findings)
            : new Ingested(bench["census"], bench.Findings);
    }
}
