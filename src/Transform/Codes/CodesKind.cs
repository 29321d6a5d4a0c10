using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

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
            settings.Reject(
                "columns",
                "Name each new column and the codes that it comes from, such as { habitat = \"habitat_code\" }."
            );
        }

        stage.Gives(StageOutput.Main, "counts");
        return run =>
        {
            var table = settings.RequireColumns("columns", run.Read(data), columns.Select(column => column.Source));
            var codes = new CodeTable(file!, fallback);
            var coded = table;
            foreach (var (name, source) in columns)
            {
                var values = table.Texts(source).Select(text => codes[CodeTable.Fold(text)]);
                var description = $"{source}, through the code table {file!.Name}";
                coded = coded.With(new TextColumn(name, values) { Description = description });
            }

            var output = new StageOutput().Add(StageOutput.Main, coded);
            return Tally(table, columns.ConvertAll(column => column.Source), codes, output);
        };
    }

    /// <summary>Adds the count of each code's cells to the output, and a finding for each code that is not listed.</summary>
    private static StageOutput Tally(Table table, List<string> columns, CodeTable codes, StageOutput output)
    {
        var uses =
            from row in Enumerable.Range(0, table.RowCount)
            from column in columns
            where !table[column].IsMissing(row)
            group (row, column) by CodeTable.Fold(table[column].Text(row));
        var counts = new TableBuilder("code", "value", "listed", "cells");
        var findings = new FindingList();
        foreach (var cells in uses.OrderBy(cells => cells.Key, StringComparer.Ordinal))
        {
            counts.Add(cells.Key, codes[cells.Key], codes.Lists(cells.Key), cells.Count());
            if (!codes.Lists(cells.Key))
            {
                var (row, column) = cells.First();
                var message = codes.DescribeNewCode(table[column].Text(row)!, cells.Count());
                findings.Add(Finding.AtRow(codes.SeverityOfNewCode, "new code", message, table, row, column));
            }
        }

        return output.Add("counts", counts.Build()).Report(findings.ToList());
    }
}
