using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Ingest.Releases;

namespace Quadrat.Ingest.Sources;

/// <summary>The files that a stage's <c>files</c>, <c>take</c> and <c>optional</c> settings choose.</summary>
internal sealed class SourceFiles
{
    private readonly IStagePlanner _stage;
    private readonly IReadOnlyList<string> _patterns;
    private readonly FileChoice _choice;
    private readonly bool _isOptional;

    public SourceFiles(IStagePlanner stage)
    {
        _stage = stage;
        _patterns = stage.Settings.Texts("files");
        if (_patterns.Count == 0)
        {
            stage.Settings.Reject("files", $"Name the files to read under {Folder}, such as \"census_*.csv\".");
        }

        _isOptional = stage.Settings.Flag("optional");
        _choice = new FileChoice(stage.RawFiles, _patterns);
        TakesAll = stage.Settings.Choice("take", ["latest", "all"], "latest") == "all";
        var latest = TakesAll || _choice.Files.Count < 2 ? null : new LatestRelease(_choice.Files);
        Chosen = latest is null ? _choice.Files : [latest.File];
        Previous = latest?.Previous;
        var doubts = latest?.Findings ?? SideCopies.Among(Chosen);
        PassedOver = [.. _choice.Findings, .. doubts, .. NearMisses.Of(stage, _patterns, Chosen)];
        stage.DependOn("files passed over", string.Join('\n', PassedOver.Select(finding => finding.File)));
    }

    public bool TakesAll { get; }

    public IReadOnlyList<InputFile> Chosen { get; }

    /// <summary>The release that the chosen one replaces.</summary>
    public InputFile? Previous { get; }

    /// <summary>The stray files, earlier releases and files that were nearly chosen.</summary>
    public IReadOnlyList<Finding> PassedOver { get; }

    /// <summary>What to say if the files gave no row.</summary>
    public IEnumerable<Finding> Emptiness =>
        Chosen.Select(file => new Finding(
            _isOptional ? Severity.Warning : Severity.Error,
            "empty file",
            "The file has a header but no rows that can be read. Export or copy it again.",
            file.Path
        ));

    private string Folder => $"data/raw/{_stage.Pipeline}/";

    public void RequireAny()
    {
        if (Chosen.Count == 0 && !_isOptional)
        {
            var near = Spelling.Nearest(_patterns[0], _stage.RawFiles.Select(file => file.Name));
            var message =
                $"No file matches {string.Join(" or ", _patterns)}. Put it in this folder, "
                + $"or change files in stage {_stage.Name}."
                + (near is null ? "" : $" The nearest name is \"{near}\".");
            throw new BadDataException([.. _choice.Findings, new Finding(Severity.Error, "missing file", message, Folder)]);
        }
    }
}
