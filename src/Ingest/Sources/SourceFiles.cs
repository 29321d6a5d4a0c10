using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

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
        (_stage, _patterns) = (stage, stage.Settings.Texts("files"));
        if (_patterns.Count == 0)
        {
            stage.Settings.Reject("files", $"Name the files to read under {Folder}, such as \"census_*.csv\".");
        }

        _isOptional = stage.Settings.Flag("optional");
        _choice = new FileChoice(stage.RawFiles, _patterns);
        TakesAll = stage.Settings.Choice("take", ["latest", "all"], "latest") == "all";
        Chosen = TakesAll ? _choice.Files : [.. _choice.Files.TakeLast(1)];
        stage.DependOn("files passed over", string.Join('\n', PassedOver.Select(finding => finding.File)));
    }

    public bool TakesAll { get; }

    public IReadOnlyList<InputFile> Chosen { get; }

    /// <summary>The stray files and earlier releases.</summary>
    public IEnumerable<Finding> PassedOver =>
        _choice.Findings.Concat(
            _choice
                .Files.Except(Chosen)
                .Select(file => new Finding(
                    Severity.Note,
                    "earlier release",
                    $"This file was not read, since {Chosen[0].Name} replaces it.",
                    file.Path
                ))
        );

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
