using System.Text;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Reports;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Reporting;

/// <summary>The raw files that a report rests on, and whom to credit for them.</summary>
internal sealed record ReportSources(IReadOnlyList<SourceFile> Files, string Credit);

/// <summary>A report in the store: its files as the table (path, text), and the raw files that it rests on.</summary>
internal sealed class StoredReport(Store store, Entry entry)
{
    private const string SourcesTable = "sources";

    /// <summary>Each file's content by its path inside the report's folder.</summary>
    public Dictionary<string, byte[]> Files()
    {
        var table = store.Read(entry, StageOutput.Main)!;
        var files = new Dictionary<string, byte[]>();
        for (var row = 0; row < table.RowCount; row++)
        {
            files[table["path"].Text(row)!] = Encoding.UTF8.GetBytes(table["text"].Text(row)!);
        }

        return files;
    }

    /// <summary>Null for a report of release 0.1, which did not keep them.</summary>
    public ReportSources? Sources()
    {
        if (store.Read(entry, SourcesTable) is not { } table)
        {
            return null;
        }

        var files = Enumerable
            .Range(0, table.RowCount)
            .Select(row => new SourceFile(
                table["path"].Text(row)!,
                table["sha256"].Text(row)!,
                Enum.Parse<DataOrigin>(table["origin"].Text(row)!)
            ));
        return new ReportSources([.. files], table.Texts("credit").FirstOrDefault() ?? "");
    }

    public static StageOutput ToOutput(IReadOnlyDictionary<string, byte[]> files, IEnumerable<SourceFile> sources, string credit)
    {
        var texts = new Table(
            new TextColumn("path", files.Keys),
            new TextColumn("text", files.Values.Select(Encoding.UTF8.GetString))
        );
        var origins = new TableBuilder("path", "sha256", "origin", "credit");
        foreach (var source in sources)
        {
            origins.Add(source.Path, source.Sha256, $"{source.Origin}", credit);
        }

        return new StageOutput()
            .Add(StageOutput.Main, texts.OrderBy("path"), inDatabase: false)
            .Add(SourcesTable, origins.Build(), inDatabase: false);
    }
}
