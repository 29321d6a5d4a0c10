using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Drafting;
using Quadrat.Sqlite;

namespace Quadrat.Transform.Drafting;

/// <summary>Drafts the SQL that gives each row the year of its census, with a sentence on what that assumes.</summary>
internal static class CensusYears
{
    private const int Months = 12;

    /// <summary>A field season may span the new year, so the census's year starts between the two quietest months.</summary>
    public static (string Sql, string Guess) OfDates(TextColumn dates)
    {
        var months = dates.Levels.Select(date => DateOnly.Parse(date[..10]).Month - 1).ToList();
        var start = Enumerable
            .Range(0, Months)
            .MinBy(first => months.Count(month => month == first || (month + 1) % Months == first));
        var shift = start == 0 ? "" : $", 'start of month', '-{start} months'";
        var span = start == 0 ? "a calendar year" : $"the twelve months from {new DateOnly(2000, start + 1, 1):MMMM} on";
        return (
            $"CAST(strftime('%Y', {SqlText.Quote(dates.Name)}{shift}) AS INTEGER)",
            $"The dates of {span} count as one census."
        );
    }

    /// <summary>For labels such as "2019/20".</summary>
    public static (string Sql, string Guess) OfLabels(TextColumn labels)
    {
        var years = labels
            .Levels.Order(StringComparer.Ordinal)
            .Select(label => (Label: label, Year: $"{Names.YearIn(label)}"))
            .ToList();
        var eachHasItsOwn = years.Select(census => census.Year).Except([""]).Count() == years.Count;
        if (years.Count == 0 || !eachHasItsOwn)
        {
            throw new PipelineException(
                $"--time needs years, census numbers or dates, but {labels.Name} holds "
                    + $"{CodeText.Quoted(labels.Levels.DefaultIfEmpty(""))}. "
                    + "Add the file without the options, and turn those into numbers in an sql stage."
            );
        }

        return (CodeText.Case(SqlText.Quote(labels.Name), years), $"Each census is dated by the first year in {labels.Name}.");
    }
}
