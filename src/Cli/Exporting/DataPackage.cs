using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Quadrat.Core.Tables;
using Quadrat.Reports;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Exporting;

/// <summary>Writes tables as a Frictionless tabular data package: CSV files and a <c>datapackage.json</c> that describes them.</summary>
internal sealed partial class DataPackage(string folder)
{
    private readonly JsonArray _resources = [];

    public List<string> Paths { get; } = [];

    public void Add(string path, string description, Table table)
    {
        var full = Path.GetFullPath(path, folder);
        AtomicFile.Write(Path.GetDirectoryName(full)!, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            CsvText.Write(table, writer);
            return full;
        });
        Paths.Add(path);
        _resources.Add(
            new JsonObject
            {
                ["name"] = Slug(Path.ChangeExtension(path, null)),
                ["path"] = path,
                ["description"] = description,
                ["profile"] = "tabular-data-resource",
                ["format"] = "csv",
                ["mediatype"] = "text/csv",
                ["encoding"] = "utf-8",
                ["dialect"] = new JsonObject { ["lineTerminator"] = "\n" },
                ["hash"] = $"sha256:{Checksum.OfFile(full)}",
                ["schema"] = new JsonObject
                {
                    ["fields"] = new JsonArray([.. table.Columns.Select(Describe)]),
                    ["missingValues"] = new JsonArray(""),
                },
            }
        );
    }

    public void Finish(string name, string title, string credit, IReadOnlyList<SourceFile> sources)
    {
        string[] notes =
        [
            sources.Any(Origins.IsSimulated) ? "Made from simulated data, in whole or in part." : "",
            sources.Any(file => file.Origin == DataOrigin.Published) ? credit : "",
            $"Exported by Quadrat {App.Version}. Text that a spreadsheet would take for a formula has an apostrophe put before it.",
        ];
        var package = new JsonObject
        {
            ["profile"] = "tabular-data-package",
            ["name"] = Slug(name),
            ["title"] = title,
            ["description"] = string.Join(' ', notes.Where(note => note.Length > 0)),
            ["sources"] = new JsonArray([
                .. sources.Select(file => new JsonObject { ["title"] = file.Path, ["sha256"] = file.Sha256 }),
            ]),
            ["resources"] = _resources,
        };
        var json = package.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" });
        AtomicFile.Write(Path.Combine(folder, "datapackage.json"), Encoding.UTF8.GetBytes(json + "\n"));
        Paths.Add("datapackage.json");
    }

    private static JsonObject Describe(Column column) =>
        new()
        {
            ["name"] = column.Name,
            ["type"] = column.Type switch
            {
                ColumnType.Integer => "integer",
                ColumnType.Real => "number",
                _ => "string",
            },
            ["description"] = column.Description,
        };

    private static string Slug(string name) => NotAllowedInAName.Replace(name.ToLowerInvariant(), "-");

    [GeneratedRegex("[^a-z0-9._-]")]
    private static partial Regex NotAllowedInAName { get; }
}
