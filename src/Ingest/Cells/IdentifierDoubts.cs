using System.Text.RegularExpressions;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Cells;

/// <summary>Finds the harm that spreadsheets and typing do to a column of identifiers.</summary>
internal static partial class IdentifierDoubts
{
    [GeneratedRegex(@"^[0-9]([.,][0-9]+)?[Ee]\+[0-9]{2,3}$")]
    private static partial Regex Exponent { get; }

    public static IEnumerable<ColumnDoubt> In(TextColumn column, bool isKey) =>
        [.. Dates(column), .. Exponents(column), .. LostZeros(column), .. isKey ? LetterCase(column) : []];

    /// <summary>
    /// A few dates among other texts were identifiers once. A column of nothing but dates is meant to hold them.
    /// </summary>
    private static IEnumerable<ColumnDoubt> Dates(TextColumn column)
    {
        bool[] isDate = [.. column.Levels.Select(level => level.Length <= 11 && DateReader.LikeADate.IsMatch(level))];
        const string Complaint = "looks like an identifier that a spreadsheet turned into a date.";
        return isDate.Contains(false) ? AtEachCell(column, isDate, "date-like text", Complaint) : [];
    }

    private static IEnumerable<ColumnDoubt> Exponents(TextColumn column)
    {
        bool[] isExponent = [.. column.Levels.Select(level => level.Contains('+') && Exponent.IsMatch(level))];
        const string Complaint = "looks like an identifier that a spreadsheet turned into a number, which may have lost digits.";
        return AtEachCell(column, isExponent, "number-like text", Complaint);
    }

    /// <summary>A spreadsheet drops the zeros of 007, after which one individual has two tags.</summary>
    private static IEnumerable<ColumnDoubt> LostZeros(TextColumn column)
    {
        if (!column.Levels.Any(level => level is ['0', _, ..] && IsDigits(level)))
        {
            return [];
        }

        return Twins(column, level => IsDigits(level) ? level.TrimStart('0') : null, "leading zeros", "its leading zeros");
    }

    private static IEnumerable<ColumnDoubt> LetterCase(TextColumn column) =>
        Twins(column, level => level.ToUpperInvariant(), "letter case", "letter case");

    private static bool IsDigits(string text) => !text.AsSpan().ContainsAnyExceptInRange('0', '9');

    /// <summary>Identifiers that are the same once simplified count as two, which is seldom meant.</summary>
    private static IEnumerable<ColumnDoubt> Twins(
        TextColumn column,
        Func<string, string?> simplify,
        string rule,
        string difference
    )
    {
        var firstSpellings = new Dictionary<string, string>();
        var row = 0;
        foreach (var (code, level) in column.Levels.Index())
        {
            if (simplify(level) is { } simple && !firstSpellings.TryAdd(simple, level))
            {
                // Levels are in order of first appearance, so each search goes on from the last.
                row += column.Codes[row..].IndexOf(code);
                var message =
                    $"{CellText.Quote(level)} differs from {CellText.Quote(firstSpellings[simple])} only in {difference}, "
                    + "but counts as another. If they are one, correct it.";
                yield return new ColumnDoubt(Severity.Warning, rule, row, message);
            }
        }
    }

    private static IEnumerable<ColumnDoubt> AtEachCell(TextColumn column, bool[] isDoubtful, string rule, string complaint) =>
        from row in Enumerable.Range(0, isDoubtful.Contains(true) ? column.Length : 0)
        where !column.IsMissing(row) && isDoubtful[column.Codes[row]]
        let message = $"{CellText.Quote(column.Text(row)!)} {complaint} If so, restore it with a correction."
        select new ColumnDoubt(Severity.Warning, rule, row, message);
}
