using Quadrat.Cli.Exporting;
using Quadrat.Workflow.Pipelines;

namespace Quadrat.Cli.Archives;

/// <summary>The page that tells a stranger what an archive holds and how to rebuild it.</summary>
internal static class ArchiveReadme
{
    public static string Write(IReadOnlyList<ArchivedPipeline> pipelines, IReadOnlyList<ExportedState> states, string platform)
    {
        var studies = states.Select(ListItem);
        var readme = $"""
            # Data, analyses and results

            This archive was made by Quadrat {App.Version} on {platform}. It holds these analyses:

            {string.Join('\n', studies)}

            | Path | Holds |
            | --- | --- |
            | `reports/<name>/report.html` | The report, which opens in any browser. Its figures and tables lie beside it. |
            | `data/raw/<name>/` | The data as they were collected. |
            | `exports/<name>/` | The cleaned tables and posterior draws as CSV files. `datapackage.json` describes them. |
            | `pipelines/` | The cleaning rules, corrections, models and report texts. |
            | `SHA256SUMS` | The checksum of each file. `sha256sum -c SHA256SUMS` checks them. |
            | `{ArchiveManifest.FileName}` | The version, platform, seeds and results, for programs to read. |

            None of it needs Quadrat to be read. To rebuild every result from the raw data and compare it with the one archived:

            ```sh
            quadrat init study --archive FILE.zip
            {string.Join('\n', RunCommands(pipelines, "study"))}
            quadrat verify -C study --against FILE.zip
            ```

            """;
        return readme.ReplaceLineEndings("\n");
    }

    /// <summary>The commands that build the pipelines under the profiles that they were archived with.</summary>
    public static IEnumerable<string> RunCommands(IEnumerable<ArchivedPipeline> pipelines, string folder) =>
        from pipeline in pipelines
        group pipeline.Name by pipeline.Profile into names
        let profile = names.Key == PipelineFile.DefaultProfile ? "" : $" --profile {names.Key}"
        select $"quadrat run -C {folder} {string.Join(' ', names)}{profile}";

    private static string ListItem(ExportedState state)
    {
        var title = $"{state.Title.TrimEnd('.', '?')}.";
        var description = string.Join(' ', state.Notes.Prepend(title));
        return $"- `{state.Pipeline}`: {description.ReplaceLineEndings(" ")}";
    }
}
