using System.Text.RegularExpressions;
using Quadrat.Core.Configuration;

namespace Quadrat.Ingest.Cells;

/// <summary>The names from which a column may take its value.</summary>
internal enum NameKind
{
    File,
    Sheet,
    Heading,
}

/// <summary>The part of a name that is a column's value, such as the year in <c>census_2019.csv</c>.</summary>
/// <param name="Pattern">The setting <c>pattern</c>, with the value in its one group; null to go by the column's type.</param>
internal sealed partial record NamePart(NameKind Kind, CellType Type, Regex? Pattern)
{
    /// <summary>Whether a row is kept for a heading under which all its cells are missing.</summary>
    public bool KeepsEmpty { get; private init; }

    /// <summary>Whether the pattern names folders, and so is held against the file's whole path.</summary>
    public bool LooksAtFolders => Pattern?.ToString().Contains('/') == true;

    [GeneratedRegex("(?<![0-9])(1[89]|20)[0-9]{2}(?![0-9])")]
    private static partial Regex Year { get; }

    [GeneratedRegex(@"[0-9]+(\.[0-9]+)?")]
    private static partial Regex Number { get; }

    [GeneratedRegex(
        "(?<![0-9])([0-9]{8}|[0-9]{1,4}[-.][0-9]{1,2}[-.][0-9]{1,4}|[0-9]{1,2}[- ]?[a-z]{3,9}[- ]?[0-9]{2,4})(?![0-9])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Date { get; }

    public static NamePart? Read(Settings column, CellType type)
    {
        if (!column.Has("from"))
        {
            return null;
        }

        var kind = Enum.Parse<NameKind>(column.Choice("from", ["file", "sheet", "heading"]), ignoreCase: true);
        if (kind == NameKind.Heading)
        {
            return new NamePart(kind, type, null) { KeepsEmpty = column.Flag("keep_empty") };
        }

        return new NamePart(kind, type, column.OptionalText("pattern") is { } pattern ? Compile(pattern, column) : null);
    }

    /// <returns>Null if the name has no such part, or several that differ.</returns>
    public string? In(string name)
    {
        if (Pattern is not null)
        {
            return Pattern.Match(name).Groups[1].Value is [_, ..] part ? part : null;
        }

        var form = Type switch
        {
            CellType.Integer when Year.IsMatch(name) => Year,
            CellType.Integer or CellType.Real => Number,
            CellType.Date or CellType.DateTime => Date,
            _ => null,
        };
        if (form is null)
        {
            return name.Trim();
        }

        var values = form.Matches(name).Select(match => match.Value).Distinct().ToList();
        return values is [var only] ? only : null;
    }

    /// <summary>Whether the text that a heading has in place of the * could be a value of the column.</summary>
    public bool Fits(string part) =>
        Type switch
        {
            CellType.Integer or CellType.Real => NumberReader.TryStandard(part, out _),
            CellType.Date or CellType.DateTime => WrittenDay.Read(DateReader.DayPart(part)) is not null,
            _ => true,
        };

    private static Regex? Compile(string pattern, Settings column)
    {
        var parts = pattern.Split('(', ')');
        if (parts.Length != 3 || pattern.IndexOf('(') != parts[0].Length || pattern.IndexOf(')') < 0)
        {
            column.Reject("pattern", "Put one pair of brackets around the part that is the value, as in \"census_(*)_*\".");
            return null;
        }

        // Each * takes as little as it can, so that "(*)_*" ends the value at the first underscore.
        var escaped = Array.ConvertAll(parts, part => Regex.Escape(part).Replace(@"\*", ".*?").Replace(@"\?", "."));
        return new Regex($"^{escaped[0]}({escaped[1]}){escaped[2]}$", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking);
    }
}
