using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Ingest.Sheets;

/// <summary>Bounds far above real use, past which a file is more likely the wrong file than a table.</summary>
public static class Limits
{
    public const long FileBytes = 4L << 30;
    public const int LineBytes = 1 << 20;
    public const int Columns = 2000;
    public const int RowsAboveHeader = 100;

    /// <summary>A spreadsheet reader holds a workbook's text in memory, so workbooks are held to less.</summary>
    public const long UnpackedWorkbookBytes = 1L << 30;

    /// <summary>Counts the repeats that an .ods file stores only once.</summary>
    public const int WorkbookCells = 100_000_000;

    /// <summary>Columns are set aside for every line before any is read.</summary>
    public const int Lines = 1_000_000_000;

    internal static BadDataException FileTooLarge(InputFile file) =>
        Exceeded(
            file,
            null,
            $"The file, unpacked, is larger than {FileBytes >> 30} GB or {Lines:N0} lines, the limit. "
                + "Split it, and set take = \"all\"."
        );

    internal static BadDataException WorkbookTooLarge(InputFile file) =>
        Exceeded(
            file,
            null,
            $"The workbook unpacks to more than {UnpackedWorkbookBytes >> 30} GB or {WorkbookCells:N0} cells, the limit. "
                + "Save the table as .csv."
        );

    internal static BadDataException Exceeded(InputFile file, int? line, string message) =>
        new("too large", message, file.Path, line);
}
