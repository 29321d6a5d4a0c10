using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Corrections;

/// <summary>A pipeline's table of corrections, which need not exist and may be a workbook, as one source sees it.</summary>
internal sealed class CorrectionFile
{
    private static readonly string[] FileNames = ["corrections.csv", "corrections.xlsx", "corrections.ods", "corrections.xls"];

    private static readonly DeclaredColumn[] Columns =
    [
        new("table", CellType.Text),
        new("row", CellType.Text),
        new("column", CellType.Text),
        new("old", CellType.Text) { IsVerbatim = true },
        new("new", CellType.Text) { IsVerbatim = true },
        new("reason", CellType.Text),
        new(ProposedCorrections.ProblemColumn, CellType.Text) { IsOptional = true },
    ];

    private readonly IStagePlanner _stage;
    private readonly Source _source;
    private readonly bool _hasSeveralFiles;
    private readonly List<InputFile> _files;
    private readonly List<string> _sourceNames;

    public CorrectionFile(IStagePlanner stage, Source source, bool hasSeveralFiles)
    {
        _stage = stage;
        _source = source;
        _hasSeveralFiles = hasSeveralFiles;
        _files = [.. FileNames.Select(stage.OptionalPipelineFile).OfType<InputFile>()];
        _sourceNames = [.. stage.StageKinds.Where(other => other.Value == IngestKind.KindName).Select(other => other.Key)];
        if (_files.Count > 0)
        {
            stage.DependOn("sources that corrections may name", string.Join(' ', _sourceNames));
        }
    }

    public string Path => _files.Count > 0 ? _files[0].Path : $"pipelines/{_stage.Pipeline}/{FileNames[0]}";

    /// <summary>A warning for each further table of corrections.</summary>
    public IEnumerable<Finding> PassedOver =>
        from file in _files.Skip(1)
        where IsFirstSource
        let message = $"This file was not read, since {_files[0].Name} holds the corrections. Keep them all in one of the two."
        select new Finding(Severity.Warning, "stray file", message, file.Path);

    /// <summary>What is wrong with the table as a whole is said by one stage only.</summary>
    private bool IsFirstSource => _sourceNames[0] == _stage.Name;

    public void DeclareOn(IInputPlanner piece)
    {
        if (_files.Count > 0)
        {
            piece.Use(_files[0]);
        }
    }

    /// <exception cref="PipelineException">Lists every line that cannot be understood.</exception>
    public CorrectionList Read()
    {
        var table = _files.Count == 0 ? new Table() : EditableTable.Read(_files[0], Columns);
        var corrections = new List<Correction>();
        var mistakes = new List<Finding>();
        foreach (var row in Enumerable.Range(0, table.RowCount).Where(row => !IsUnansweredProposal(table, row)))
        {
            var line = new CorrectionLine(table, row, _source, mistakes);
            if (line.Target == _stage.Name)
            {
                corrections.Add(line.Parse());
            }
            else if (!_sourceNames.Contains(line.Target) && IsFirstSource)
            {
                line.Reject("table", $"\"{line.Target}\" is not an ingest stage. {Spelling.Suggest(line.Target, _sourceNames)}");
            }
        }

        if (mistakes.Count > 0)
        {
            throw new PipelineException(string.Join('\n', mistakes));
        }

        return new CorrectionList(Path, _stage.Name, _source, _hasSeveralFiles, corrections);
    }

    /// <summary>A proposal counts once it has a reason. Until then the finding that it came from stands.</summary>
    private static bool IsUnansweredProposal(Table table, int row) =>
        table["reason"].IsMissing(row) && !table[ProposedCorrections.ProblemColumn].IsMissing(row);
}
