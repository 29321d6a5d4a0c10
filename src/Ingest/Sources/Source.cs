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

    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>Whether times are kept as numbers, for logs in which nearly every row has its own.</summary>
    public bool TimesAsSeconds { get; init; }

    public Encoding? CodePage { get; init; }

    public string? SheetName { get; init; }

    public static Source Read(Settings settings)
    {
        var (columns, key) = (settings.Section("columns"), settings.Texts("key"));
        if (columns.Keys.Count == 0)
        {
            settings.Reject("columns", "Declare the columns to read, such as { plot = \"text\", height = \"real\" }.");
        }

        foreach (
            var name in columns.Keys.Where(
                (name, index) =>
                    name is Table.FileColumn or Table.LineColumn
                    || columns.Keys.Take(index).Contains(name, StringComparer.OrdinalIgnoreCase)
            )
        )
        {
            columns.Reject(
                name,
                "This name is taken; SQL ignores letter case. Choose another, and give the file's own as header."
            );
        }

        var source = new Source([
            .. columns.Keys.Select(name => DeclaredColumn.Read(name, columns, settings, key.Contains(name))),
        ])
        {
            Key = key,
            DecimalComma = settings.Has("decimal") ? settings.Choice("decimal", [".", ","]) == "," : null,
            MonthFirst = settings.Has("date_order") ? settings.Choice("date_order", ["dmy", "mdy"]) == "mdy" : null,
            TimeZone = TimeZones.Read(settings, "time_zone"),
            CodePage = ReadCodePage(settings),
            SheetName = settings.OptionalText("sheet"),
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
                    ? new NumberColumn(column.Name, default, column.Type == CellType.Integer) { Description = column.Description }
                    : new TextColumn(column.Name, []) { Description = column.Description }
            ),
            .. RowOrigins.Columns("", default),
        ]);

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
