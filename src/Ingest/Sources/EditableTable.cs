using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;

namespace Quadrat.Ingest.Sources;

/// <summary>Reads a small table of a pipeline, such as a code table, in any form in which a spreadsheet may save it.</summary>
public static class EditableTable
{
    /// <returns>The columns as text, in which only an empty cell is missing, with each row's file and line.</returns>
    /// <exception cref="PipelineException">The file lacks a column or is misshapen.</exception>
    public static Table Read(InputFile file, params IEnumerable<string> columns) =>
        Read(file, columns.Select(name => new DeclaredColumn(name, CellType.Text)).ToArray());

    internal static Table Read(InputFile file, DeclaredColumn[] columns)
    {
        try
        {
            var source = new Source(columns) { KeepsTotals = true };
            var reading = FileReading.Of(file, source, null, Work.Serial);
            if (reading.Findings.Any(IsError))
            {
                throw new BadDataException(reading.Findings);
            }

            return reading.Table;
        }
        catch (BadDataException failure)
        {
            var errors = failure
                .Findings.Where(IsError)
                .Select(error => error.Rule == "missing column" ? error with { Message = "The column is missing." } : error);
            var needed = columns.Where(column => !column.IsOptional).Select(column => column.Name);
            throw new PipelineException($"{string.Join('\n', errors)}\nThe table needs the columns {string.Join(", ", needed)}.");
        }
    }

    private static bool IsError(Finding finding) => finding.Severity == Severity.Error;
}
