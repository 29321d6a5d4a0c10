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

    internal static BadDataException Exceeded(InputFile file, int? line, string message) =>
        new("too large", message, file.Path, line);
}
