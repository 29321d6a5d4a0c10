using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.ReaderLogs;

/// <summary>The logs that a stage's sources name. Each is a piece of its own, so that a new log parses only itself.</summary>
public sealed class LogFiles
{
    private readonly OrderedDictionary<InputFile, PieceInput> _pieces = [];
    private readonly List<Finding> _passedOver = [];

    /// <param name="key">The stage's list of sources. A file that several of them name belongs to the first.</param>
    public LogFiles(IStagePlanner stage, string key)
    {
        var sources = stage.Settings.Sections(key).Select(LogSource.From).ToList();
        HaveZone = sources.Exists(source => source.HasZone);
        if (sources.Count == 0)
        {
            stage.Settings.Reject(key, $"Declare the logs, such as {key} = [{{ files = \"logs/*.txt\", layout = \"dump\" }}].");
        }
        else if (HaveZone && !sources.TrueForAll(source => source.HasZone))
        {
            stage.Settings.Reject(
                key,
                "Some sources have a time_zone and others do not, so their times cannot be compared. Give each one."
            );
        }

        foreach (var source in sources)
        {
            var choice = new FileChoice([.. stage.RawFiles.Where(file => !_pieces.ContainsKey(file))], source.Patterns);
            _passedOver.AddRange(choice.Findings);
            foreach (var file in choice.Files)
            {
                _pieces[file] = stage.Piece(file.Name, inputs => PlanFile(inputs.Use(file), source));
            }
        }

        _passedOver.AddRange(Unclaimed(stage.RawFiles, [.. sources.SelectMany(source => source.Patterns)]));
        stage.DependOn("files passed over", string.Join('\n', _passedOver.Select(finding => finding.File)));
    }

    /// <summary>Whether times are converted to UTC, and not taken as the clocks showed them.</summary>
    public bool HaveZone { get; }

    public IReadOnlyList<ParsedLog> Open(IStageRun run) =>
        [.. _pieces.Select(piece => new ParsedLog(run, piece.Value, piece.Key.Path))];

    public IEnumerable<Finding> Findings(IEnumerable<ParsedLog> logs) =>
        _passedOver.Distinct().Concat(logs.SelectMany(log => log.Findings));

    private static StageAction PlanFile(InputFile file, LogSource source) =>
        run => ParsedLog.Store(source.Read(file, run.Work), file.Path);

    /// <summary>A file in or below a folder of logs that no source reads was most likely meant to be read.</summary>
    private List<Finding> Unclaimed(IEnumerable<InputFile> files, IReadOnlyList<string> patterns)
    {
        var folders = patterns
            .Where(pattern => pattern.Contains('/'))
            .Select(pattern => pattern[..(pattern.IndexOf('/') + 1)])
            .ToList();
        return
        [
            .. from file in files
            where
                !_pieces.ContainsKey(file)
                && !_passedOver.Exists(finding => finding.File == file.Path)
                && folders.Exists(folder => file.Name.StartsWith(folder, StringComparison.OrdinalIgnoreCase))
            select new Finding(
                Severity.Warning,
                "stray file",
                $"This file was not read, since it does not match {string.Join(" or ", patterns)}. "
                    + "Rename or move it if it is a log.",
                file.Path
            ),
        ];
    }
}
