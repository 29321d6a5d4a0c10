using System.Text;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Sources;

/// <summary>What a table's files should hold, and the settings that resolve what a file leaves open.</summary>
internal sealed record Source(IReadOnlyList<DeclaredColumn> Columns)
{
    public IReadOnlyList<string> Key { get; init; } = [];

    public bool? DecimalComma { get; init; }

    public bool? MonthFirst { get; init; }

    /// <summary>Whether a year of two digits comes first.</summary>
    public bool IsYearFirst { get; init; }

    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>Whether times are kept as numbers, for logs in which nearly every row has its own.</summary>
    public bool TimesAsSeconds { get; init; }

    public Encoding? CodePage { get; init; }

    /// <summary>The names or patterns of the sheets to read; none to find the one sheet that has the columns.</summary>
    public IReadOnlyList<string> Sheets { get; init; } = [];

    public bool StacksSheets => Sheets.Count > 1 || Sheets.Any(name => name.AsSpan().ContainsAny('*', '?'));

    public bool HasHeader { get; init; } = true;

    /// <summary>How gravely to take a row with too many or too few cells.</summary>
    public Severity BadRows { get; init; } = Severity.Error;

    /// <summary>Whether a row labelled Total or Mean is data like any other.</summary>
    public bool KeepsTotals { get; init; }

    public static Source Read(Settings settings)
    {
        var columns = settings.Section("columns");
        var key = settings.Texts("key");
        if (columns.Keys.Count == 0)
        {
            settings.Reject("columns", "Declare the columns to read, such as { plot = \"text\", height = \"real\" }.");
        }

        foreach (var (index, name) in columns.Keys.Index())
        {
            var isRepeated = columns.Keys.Take(index).Contains(name, StringComparer.OrdinalIgnoreCase);
            if (isRepeated || name is Table.FileColumn or Table.LineColumn)
            {
                columns.Reject(
                    name,
                    "This name is taken; SQL ignores letter case. Choose another, and give the file's own as header."
                );
            }
        }

        var declared = columns.Keys.Select(name => DeclaredColumn.Read(name, columns, settings, key.Contains(name))).ToList();
        WideHeadings.CheckDeclaration(declared, columns);
        var hasHeader = settings.Flag("header", fallback: true);
        var dateOrder = settings.Has("date_order") ? settings.Choice("date_order", ["dmy", "mdy", "ymd"]) : null;
        var source = new Source(hasHeader ? declared : InOrder(declared))
        {
            Key = key,
            DecimalComma = settings.Has("decimal") ? settings.Choice("decimal", [".", ","]) == "," : null,
            MonthFirst = dateOrder is "dmy" or "mdy" ? dateOrder == "mdy" : null,
            IsYearFirst = dateOrder == "ymd",
            TimeZone = TimeZones.Read(settings, "time_zone"),
            CodePage = ReadCodePage(settings),
            Sheets = settings.Texts("sheet"),
            HasHeader = hasHeader,
            BadRows = settings.ErrorOrWarning("bad_rows"),
            KeepsTotals = settings.Flag("keep_totals"),
        };
        source.RequireDeclared(key, settings, "key");
        return source;
    }

    public void RequireDeclared(IEnumerable<string> names, Settings settings, string key)
    {
        var declared = Columns.Select(column => column.Name).ToList();
        foreach (var name in names.Except(declared))
        {
            settings.Reject(key, $"\"{name}\" is not a declared column. {Spelling.Suggest(name, declared)}");
        }
    }

    /// <summary>The source's table with no rows.</summary>
    public Table Empty() =>
        new([
            .. Columns.Select<DeclaredColumn, Column>(column =>
                column.IsNumeric
                    ? new NumberColumn(column.Name, default, column.Type != CellType.Real) { Description = column.Description }
                    : new TextColumn(column.Name, []) { Description = column.Description }
            ),
            .. RowOrigins.Columns("", default),
        ]);

    /// <summary>Without a header, a column that gives no position follows the one declared before it.</summary>
    private static List<DeclaredColumn> InOrder(List<DeclaredColumn> columns)
    {
        var placed = new List<DeclaredColumn>();
        var position = 0;
        foreach (var column in columns)
        {
            if (column.From is null)
            {
                position = column.Position ?? position + 1;
                placed.Add(column with { Position = position });
            }
            else
            {
                placed.Add(column);
            }
        }

        return placed;
    }

    private static Encoding? ReadCodePage(Settings settings)
    {
        var name = settings.OptionalText("encoding");
        var codePage = name is null ? null : TextFile.CodePage(name);
        if (name is not null && codePage is null)
        {
            settings.Reject(
                "encoding",
                $"\"{name}\" is not a known code page. Give a name such as \"windows-1250\" or \"macintosh\"."
            );
        }

        return codePage;
    }
}
