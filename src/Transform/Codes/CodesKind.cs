using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Findings;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Transform.Codes;

/// <summary>Turns field codes into categories, and reports each code that the table does not list at its first row.</summary>
public sealed class CodesKind : IStageKind
{
    public string Name => "codes";

    public bool PreparesData => true;

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var data = stage.TableAt("data");
        var file = stage.PipelineFile(settings.Text("table"), settings, "table");
        var section = settings.Section("columns");
        var columns = section.Keys.Select(name => (Name: name, Source: section.Text(name))).ToList();
        var fallback = settings.OptionalText("default");
        if (columns.Count == 0)
        {
            settings.Reject("columns", "Name each new column and the codes that it comes from, such as { habitat = \"habitat_code\" }.");
        }

        return run =>
        {
            var table = settings.RequireColumns("columns", run.Read(data), columns.Select(column => column.Source));
            var values = CodeTable.Read(file!);
            var codes = columns.ConvertAll(column => table.Texts(column.Source).Select(text => CodeTable.Fold(text ?? "")).ToArray());
            var uses = Enumerable.Range(0, table.RowCount)
                .SelectMany(row => columns.Select((column, index) => (Code: codes[index][row], Row: row, column.Source)))
                .Where(use => use.Code.Length > 0).ToLookup(use => use.Code);
            var (counts, findings) = (new TableBuilder("code", "value", "listed", "cells"), new FindingList());
            foreach (var code in uses.OrderBy(code => code.Key, StringComparer.Ordinal))
            {
                counts.Add(code.Key, values.GetValueOrDefault(code.Key, fallback), values.ContainsKey(code.Key), code.Count());
                if (!values.ContainsKey(code.Key))
                {
                    findings.Add(NewCode(table, code.First().Row, code.First().Source, code.Count(), values.Keys, fallback, file!));
                }
            }

            var coded = columns.Zip(codes, (column, folded) => new TextColumn(column.Name, folded.Select(code => values.GetValueOrDefault(code, fallback)))
            {
                Description = $"{column.Source}, through the code table {file!.Name}",
            });
            return new StageOutput()
                .Add(StageOutput.Main, coded.Aggregate(table, (wider, column) => wider.With(column)))
                .Add("counts", counts.Build())
                .Report(findings.ToList());
        };
    }

    private static Finding NewCode(Table table, int row, string column, int cells, IEnumerable<string> listed, string? fallback, InputFile file)
    {
        var code = table[column].Text(row)!;
        var near = Spelling.Nearest(code, listed.Where(known => known.Length > 1));
        var message = $"{CellText.Quote(code)} is a new code{(cells > 1 ? $", here and in {cells - 1:N0} more" : "")}"
            + $"{(fallback is null ? "" : $", and was read as \"{fallback}\"")}. "
            + $"{(near is null ? "" : $"It is close to \"{near}\". ")}Add it to {file.Path}.";
        return Finding.AtRow(fallback is null ? Severity.Error : Severity.Warning, "new code", message, table, row, column);
    }
}
