using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Quadrat.Cli.Publishing;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Posterior;
using Quadrat.Workflow.History;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Exporting;

/// <summary>Writes clean tables and draws as a Frictionless tabular data package: CSV files and their description.</summary>
internal sealed partial class DataPackage(Store store, ExportedState state, FolderUpdate update)
{
    private const string Descriptor = "datapackage.json";
    private const string HashPrefix = "sha256:";

    private readonly JsonArray _resources = [];
    private readonly HashSet<string> _names = [];

    /// <summary>A package's folder. Where Quadrat has no list of its files, the package's own description is one.</summary>
    public static OutputFolder FolderAt(string path) => new(path) { Unlisted = () => DescribedFiles(new OutputFolder(path)) };

    public void Write()
    {
        var sourceKeys = state.Stages.Select(stage => KeyOf(stage.Entry)).ToList();
        foreach (var (name, kind, isData, entry) in state.Stages)
        {
            if (isData && entry?.Find(StageOutput.Main) is { } table)
            {
                // A cleaned table has no key of its own, but its source's often still identifies its rows.
                var keys = sourceKeys.Prepend(KeyOf(entry));
                Add($"data/{name}.csv", $"The table of stage {name} ({kind}).", store.Read(table), keys);
            }
            else if (kind == FittedModelInput.Kind && entry?.Find(FittedModelInput.DrawsTable) is { } draws)
            {
                const string Description = "Posterior draws; in R, posterior::as_draws_df reads them.";
                string[] key = [".draw"];
                Add($"draws/{name}.csv", Description, store.Read(draws), [key]);
            }
        }

        // The schema does not allow a package with no table.
        if (_resources.Count == 0)
        {
            return;
        }

        var options = new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" };
        update.Add(Descriptor, Describe().ToJsonString(options) + "\n");
    }

    private static List<WrittenFile> DescribedFiles(OutputFolder folder)
    {
        try
        {
            var package = JsonNode.Parse(folder.ReadText(Descriptor) ?? "null") as JsonObject;
            if (package?["resources"] is not JsonArray resources || !$"{package["description"]}".Contains("Exported by Quadrat"))
            {
                return [];
            }

            var tables =
                from resource in resources.OfType<JsonObject>()
                select new WrittenFile($"{resource["path"]}", $"{resource["hash"]}".Replace(HashPrefix, ""));
            return [.. tables, new WrittenFile(Descriptor, folder.ChecksumOf(Descriptor) ?? "")];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private IReadOnlyList<string> KeyOf(Entry? entry) => SourceIdentity.Of(store, entry)?.Key ?? [];

    private void Add(string path, string description, Table table, IEnumerable<IReadOnlyList<string>> keys)
    {
        var file = update.Add(path, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            CsvText.Write(table, writer);
        });
        var name = Slug(Path.ChangeExtension(path, null));
        while (!_names.Add(name))
        {
            name += "_";
        }

        _resources.Add(
            new JsonObject
            {
                ["name"] = name,
                ["path"] = path,
                ["description"] = description,
                ["profile"] = "tabular-data-resource",
                ["format"] = "csv",
                ["mediatype"] = "text/csv",
                ["encoding"] = "utf-8",
                ["dialect"] = new JsonObject
                {
                    ["delimiter"] = ",",
                    ["doubleQuote"] = true,
                    ["lineTerminator"] = "\n",
                    ["skipInitialSpace"] = false,
                },
                ["hash"] = HashPrefix + file.Sha256,
                ["schema"] = TableSchema.Of(table, keys),
            }
        );
    }

    private JsonObject Describe()
    {
        var remark =
            $"Exported by Quadrat {App.Version}. "
            + "Text that a spreadsheet would take for a formula has an apostrophe put before it.";
        var sources = state.Sources.Select(file => new JsonObject { ["title"] = file.Path, ["sha256"] = file.Sha256 });
        var package = new JsonObject
        {
            ["profile"] = "tabular-data-package",
            ["name"] = Slug(state.Pipeline),
            ["title"] = state.Title,
            ["description"] = string.Join(' ', state.Notes.Append(remark)),
            ["sources"] = new JsonArray([.. sources]),
            ["resources"] = _resources,
        };
        if (state.Sources.Count == 0)
        {
            // The schema does not allow an empty list.
            package.Remove("sources");
        }

        return package;
    }

    private static string Slug(string name) => NotAllowedInAName.Replace(name.ToLowerInvariant(), "-");

    [GeneratedRegex("[^a-z0-9._-]")]
    private static partial Regex NotAllowedInAName { get; }
}
