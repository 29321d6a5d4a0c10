using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Sheets;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Corrections;

/// <summary>A pipeline's <c>corrections.csv</c>, which need not exist, as one source sees it.</summary>
internal sealed class CorrectionFile
{
    private const string FileName = "corrections.csv";

    private readonly IStagePlanner _stage;
    private readonly Source _source;
    private readonly InputFile? _file;
    private readonly List<string> _sourceNames;

    public CorrectionFile(IStagePlanner stage, Source source)
    {
        (_stage, _source, _file) = (stage, source, stage.OptionalPipelineFile(FileName));
        _sourceNames = [.. stage.StageKinds.Where(other => other.Value == IngestKind.KindName).Select(other => other.Key)];
        if (_file is not null)
        {
            stage.DependOn("sources that corrections may name", string.Join(' ', _sourceNames));
        }
    }

    public string Path => $"pipelines/{_stage.Pipeline}/{FileName}";

    public void DeclareOn(IInputPlanner piece)
    {
        if (_file is not null)
        {
            piece.Use(_file);
        }
    }

    /// <exception cref="PipelineException">Lists every line that cannot be understood.</exception>
    public CorrectionList Read()
    {
        var table = _file is null ? new Table() : EditableTable.Read(_file, "table", "row", "column", "old", "new", "reason");
        var (corrections, mistakes) = (new List<Correction>(), new List<Finding>());
        for (var row = 0; row < table.RowCount; row++)
        {
            var target = table["table"].Text(row) ?? "";
            void Reject(string column, string message) =>
                mistakes.Add(Finding.AtRow(Severity.Error, "", message, table, row, column));
            if (target == _stage.Name)
            {
                corrections.Add(Parse(name => table[name].Text(row) ?? "", Reject));
            }
            else if (!_sourceNames.Contains(target) && _sourceNames[0] == _stage.Name)
            {
                Reject("table", $"\"{target}\" is not an ingest stage. {Spelling.Suggest(target, _sourceNames)}");
            }
        }

        return mistakes.Count == 0
            ? new CorrectionList(Path, _stage.Name, _source, corrections)
            : throw new PipelineException(string.Join('\n', mistakes));
    }

    private Correction Parse(Func<string, string> cell, Action<string, string> reject)
    {
        var terms = cell("row")
            .Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(term => term.Split('=', 2, StringSplitOptions.TrimEntries))
            .ToList();
        if (terms.Count == 0 || terms.Exists(term => term.Length < 2))
        {
            var example = string.Join("; ", _source.Key.DefaultIfEmpty(Table.LineColumn).Select(name => $"{name}=…"));
            reject("row", $"{CellText.Quote(cell("row"))} does not name a row. Write it as {example}");
            terms.Clear();
        }

        if (cell("reason").Length == 0)
        {
            reject("reason", "Say why the value was changed.");
        }

        var conditions = terms.Select(term =>
            (term[0] == Table.LineColumn ? Correction.LineNumber : Find(term[0], "row"), term[1])
        );
        var column = cell("column") == "*" ? Correction.WholeRow : Find(cell("column"), "column");
        return new Correction(
            int.Parse(cell(Table.LineColumn)),
            cell("row"),
            [.. conditions.Order()],
            column,
            cell("old"),
            cell("new"),
            cell("reason")
        );

        int Find(string name, string place)
        {
            var named = _source
                .Columns.Index()
                .OrderBy(column => column.Item.Name != name)
                .Where(column =>
                    column
                        .Item.Aliases.Append(column.Item.Header)
                        .Append(column.Item.Name)
                        .Contains(name, StringComparer.OrdinalIgnoreCase)
                )
                .ToList();
            if (named.Count == 0)
            {
                reject(
                    place,
                    $"{_stage.Name} has no column \"{name}\". "
                        + Spelling.Suggest(name, _source.Columns.Select(column => column.Name))
                );
            }

            return named.FirstOrDefault().Index;
        }
    }
}
