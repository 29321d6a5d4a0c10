using System.IO.Enumeration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Sources;

/// <summary>Chooses the sheets of a file that hold a source's table, and says which others nearly do.</summary>
internal sealed class PageChoice
{
    private readonly InputFile _file;
    private readonly Source _source;
    private readonly List<Finding> _findings = [];

    /// <exception cref="BadDataException">A named sheet is absent, or several have the columns and none is named.</exception>
    public PageChoice(InputFile file, Source source)
    {
        _file = file;
        _source = source;
        var pages = SheetFile.Pages(file, source.CodePage);
        if (pages.Count == 0)
        {
            throw Empty(file);
        }

        var wanted = pages.FindAll(IsWanted);
        RequireNamedSheets(pages, wanted);
        Pages = wanted.Count == 1 && !source.StacksSheets ? wanted : Choose(source.StacksSheets ? pages : wanted);
    }

    public IReadOnlyList<Page> Pages { get; }

    public IReadOnlyList<Finding> Findings => _findings;

    public static BadDataException Empty(InputFile file) =>
        new("empty file", "The file is empty. Export or copy it again.", file.Path);

    /// <summary>A page as rows and findings name it. Where sheets are stacked, a line alone would not place a row.</summary>
    public string PlaceOf(Page page) =>
        _source.StacksSheets && page.Name is not null ? $"{_file.Path}[{page.FullName}]" : _file.Path;

    private static bool Matches(string pattern, string name) =>
        FileSystemName.MatchesSimpleExpression(pattern.Trim(), name.Trim());

    /// <summary>Whether most of the columns are there, or each that is not has a heading much like its own.</summary>
    private static bool NearlyHasColumns(Header header)
    {
        var lacking = header.Lacking.Select(column => Header.Fold(column.Header)).ToList();
        var unread = header.Unread.ConvertAll(Header.Fold);
        bool IsRenamed(string name) =>
            Spelling.Nearest(name, unread) is not null
            || unread.Exists(heading => heading.StartsWith(name, StringComparison.Ordinal));
        return header.Found > 0 && (header.Found >= 2 * lacking.Count || lacking.TrueForAll(IsRenamed));
    }

    private bool IsWanted(Page page) =>
        page.Name is null || _source.Sheets.Count == 0 || _source.Sheets.Any(sheet => Matches(sheet, page.Name));

    private void RequireNamedSheets(List<Page> pages, List<Page> wanted)
    {
        var names = pages.Select(page => page.Name).OfType<string>().ToList();
        var required = _source.Sheets.Where(sheet => wanted.Count == 0 || !sheet.AsSpan().ContainsAny('*', '?'));
        if (names.Count > 0 && required.FirstOrDefault(sheet => !names.Exists(name => Matches(sheet, name))) is { } absent)
        {
            var message = $"The workbook has no sheet \"{absent}\". {Spelling.Suggest(absent, names)}";
            throw new BadDataException("missing sheet", message, _file.Path);
        }
    }

    /// <returns>The wanted pages that have the columns, or else the nearest to it, whose faults are then reported.</returns>
    private List<Page> Choose(List<Page> pages)
    {
        var headers = pages.ToDictionary(page => page, HeaderOf);
        var complete = pages.FindAll(page => IsWanted(page) && headers[page] is { IsComplete: true });
        if (complete.Count == 0)
        {
            return [pages.Where(IsWanted).MaxBy(page => headers[page]?.Found)!];
        }

        if (complete.Count > 1 && !_source.StacksSheets)
        {
            var names = string.Join(" and ", complete.Select(page => CellText.Quote(page.FullName!)));
            var message =
                $"The sheets {names} each have the columns. "
                + "Name one in the stage's sheet setting, or stack them with sheet = \"*\".";
            throw new BadDataException("several sheets", message, _file.Path);
        }

        _findings.AddRange(pages.Except(complete).Select(page => PassOver(page, headers[page])).OfType<Finding>());
        return complete;
    }

    private Header? HeaderOf(Page page)
    {
        var (sheet, header) = HeaderSearch.Open(page, _source);
        sheet.Dispose();
        return header;
    }

    private Finding? PassOver(Page page, Header? header)
    {
        Finding NotRead(Severity severity, string reason) =>
            new(
                severity,
                "sheet not read",
                $"The sheet {CellText.Quote(page.FullName!)} was not read, since {reason}",
                _file.Path
            );

        var hasPattern = _source.Sheets.Any(sheet => sheet.AsSpan().ContainsAny('*', '?'));
        if (!IsWanted(page))
        {
            var reason = "the stage's sheet setting does not match it, although it has the columns.";
            return hasPattern && header is { IsComplete: true } ? NotRead(Severity.Warning, reason) : null;
        }

        var lacking = Wording.FirstFew(
            header?.Lacking.Select(column => $"\"{column.Header}\"") ?? ["the columns"],
            separator: ", "
        );
        var isNamed = _source.Sheets.Any(sheet => sheet != "*" && Matches(sheet, page.Name!));
        if (header is not null && (isNamed || NearlyHasColumns(header)))
        {
            var stack = _source.StacksSheets ? "" : ", and set sheet = \"*\"";
            return NotRead(
                Severity.Warning,
                $"it lacks {lacking}. If it belongs to the table, add its headings to the aliases{stack}."
            );
        }

        return _source.StacksSheets ? NotRead(Severity.Note, $"it lacks {lacking}.") : null;
    }
}
