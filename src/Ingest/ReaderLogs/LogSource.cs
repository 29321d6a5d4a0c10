using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sheets;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.ReaderLogs;

/// <summary>One file's rows in the file's order, the number of lines that gave no row, and what was wrong.</summary>
internal sealed record LogReading(Table Reads, int UnreadableLines, IReadOnlyList<Finding> Findings)
{
    public const string Tag = "tag";
    public const string Reader = "reader";
    public const string Time = "time";
    public const string Reward = "reward";
}

/// <summary>Logs that share a layout and a clock.</summary>
internal sealed record LogSource(IReadOnlyList<string> Patterns, bool HasZone, Func<InputFile, Work, LogReading> Read)
{
    private static readonly Dictionary<string, CellType> Types = new()
    {
        [LogReading.Tag] = CellType.Text,
        [LogReading.Time] = CellType.DateTime,
        [LogReading.Reader] = CellType.Text,
        [LogReading.Reward] = CellType.Real,
    };

    public static LogSource From(Settings settings)
    {
        var patterns = settings.Texts("files");
        if (patterns.Count == 0)
        {
            settings.Reject("files", "Name the logs to read, such as \"logs/*.csv\".");
        }

        var isDump = settings.Choice("layout", ["table", "dump"]) == "dump";
        return new LogSource(patterns, settings.Has("time_zone"), isDump ? DumpReader(settings) : TableReader(settings));
    }

    private static Func<InputFile, Work, LogReading> DumpReader(Settings settings) =>
        new LoggerDump(
            monthFirst: settings.Choice("date_order", ["mdy", "dmy"], "mdy") == "mdy",
            TimeZones.Read(settings, "time_zone"),
            settings.ErrorOrWarning("bad_cells")
        ).Read;

    private static Func<InputFile, Work, LogReading> TableReader(Settings settings)
    {
        var source = Source.Read(settings);
        foreach (var column in source.Columns.Where(column => !Types.Contains(new(column.Name, column.Type))))
        {
            settings
                .Section("columns")
                .Reject(
                    column.Name,
                    "A log's columns are tag and reader (text), time (datetime) and reward (real). "
                        + "Give the file's own heading as header."
                );
        }

        string[] required = [LogReading.Tag, LogReading.Time];
        source.RequireDeclared(required, settings, "columns");
        source = source with
        {
            TimesAsSeconds = true,
            Columns = [.. source.Columns.Select(column => column.Name == LogReading.Reward ? column : Needed(column))],
        };
        return (file, work) =>
        {
            var reading = FileReading.Of(file, source, null, work);
            return new LogReading(WithReader(reading.Table, file), 0, reading.Findings);
        };
    }

    private static DeclaredColumn Needed(DeclaredColumn column) =>
        column with
        {
            MissingCells = column.MissingCells ?? column.BadCells,
        };

    /// <summary>A log without a column of readers is named for its reader: <c>F01.csv</c> or <c>F01_anything.csv</c>.</summary>
    private static Table WithReader(Table log, InputFile file)
    {
        var isNamed = log.Has(LogReading.Reader) && log[LogReading.Reader] is not TextColumn { Levels: [] };
        var reader = TableExtensions.AnyStem(Path.GetFileName(file.Name)).Split('_')[0];
        return isNamed ? log : log.With(new TextColumn(LogReading.Reader, new int[log.RowCount], [reader]));
    }
}
