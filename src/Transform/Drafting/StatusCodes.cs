using System.Text.RegularExpressions;
using Quadrat.Core.Tables;
using Quadrat.Transform.VitalRates;

namespace Quadrat.Transform.Drafting;

/// <summary>Tells which of a column's codes mean alive, dead, and not found.</summary>
internal static partial class StatusCodes
{
    /// <summary>The share of the recorded dead that may turn up again, since some were only overlooked.</summary>
    private const double MostRevived = 0.05;

    [GeneratedRegex("^(dead|died|deceased|death|mort[eoa]?|tot|muert[oa]|dood|död|død|†)$", RegexOptions.IgnoreCase)]
    public static partial Regex Dead { get; }

    [GeneratedRegex(@"^(missing|not[ _]?(found|seen)|nf|lost|unknown|unk|\?+)$", RegexOptions.IgnoreCase)]
    public static partial Regex NotFound { get; }

    [GeneratedRegex("^(alive|live|living|dormant)$", RegexOptions.IgnoreCase)]
    public static partial Regex Living { get; }

    [GeneratedRegex(@"^([dmx0+]|gone)$", RegexOptions.IgnoreCase)]
    private static partial Regex MaybeDead { get; }

    /// <summary>
    /// True for each code that means alive, false for dead and null for not found. Beyond a few plain words the histories decide,
    /// since 1 may stand for dead and D for dormant: the dead are those that are hardly ever measured again.
    /// </summary>
    public static Dictionary<string, bool?> Read(Table table, CensusColumns columns)
    {
        var uses = UsesOf(table, columns, columns.Alive!);
        var best = uses.Select(use => use.SeenAgain).DefaultIfEmpty().Max();
        var codes = uses.FindAll(use => use.Code.Length > 0);
        var deadAreUnmeasured = codes.Exists(use => !use.IsMeasured && IsRarelySeenAgain(use) && !NotFound.IsMatch(use.Code));
        return codes.ToDictionary(use => use.Code, Meaning);

        bool IsRarelySeenAgain(CodeUse use) => use.SeenAgain < 0.25 * best;

        bool? Meaning(CodeUse use)
        {
            if (Dead.IsMatch(use.Code) || Living.IsMatch(use.Code))
            {
                return Living.IsMatch(use.Code);
            }

            if (NotFound.IsMatch(use.Code))
            {
                return null;
            }

            // Where the dead keep their last size from year to year, only the usual meaning of 0 is left to go by.
            if (use.Code == "0" && codes.Exists(other => other.Code == "1" && !IsRarelySeenAgain(other)))
            {
                return false;
            }

            // Few seedlings are seen again either, and nothing is whose code came into use at the last census.
            var isFrailOrNew = deadAreUnmeasured && use.IsMeasured && (use.SeenAgain > MostRevived || use.IsOnlyAtTheEnd);
            if (IsRarelySeenAgain(use) && !isFrailOrNew)
            {
                return false;
            }

            return use.IsMeasured ? true : null;
        }
    }

    /// <summary>The labels such as D or X, in a column of stages, that end a history and have no offspring.</summary>
    public static List<string> DeadStages(Table table, CensusColumns columns)
    {
        // A plant may breed in the year before it dies, so only its own row's stage is held against its offspring.
        var stages = table[columns.Stage!];
        var offspring = columns.Offspring is null ? [] : table.Numbers(columns.Offspring);
        var breeding = offspring.Index().Where(row => row.Item > 0).Select(row => stages.Text(row.Index)).ToHashSet();
        return
        [
            .. from use in UsesOf(table, columns, columns.NextStage ?? columns.Stage!)
            where MaybeDead.IsMatch(use.Code) && use.SeenAgain <= MostRevived && !breeding.Contains(use.Code)
            select use.Code,
        ];
    }

    /// <summary>A column that calls measured individuals dead. Were it passed over, they would count as alive.</summary>
    public static string? ColumnOfMeasuredDead(Table table, CensusColumns columns) =>
        table
            .WithoutPlaces()
            .Columns.OfType<TextColumn>()
            .Where(column => column.Levels.Any(Dead.IsMatch))
            .Select(column => column.Name)
            .Except([.. columns.Individual, .. columns.Site, .. columns.Observations])
            .FirstOrDefault(name => UsesOf(table, columns, name).Exists(use => Dead.IsMatch(use.Code) && use.IsMeasured));

    /// <summary>One for each code, and one with an empty code for the blank cells.</summary>
    private static List<CodeUse> UsesOf(Table table, CensusColumns columns, string column)
    {
        var measure = table[(columns.Size ?? columns.Stage)!];
        var rows = new List<int>();
        var seenAgain = new HashSet<int>();
        foreach (var history in LookAhead.Histories(table, columns))
        {
            rows.AddRange(history);
            seenAgain.UnionWith(history.Take(history.FindLastIndex(IsMeasured)));
        }

        var byTime = Comparer<int>.Create(table[columns.Time].Compare);
        var lastFollowed = seenAgain.DefaultIfEmpty().Max(byTime);
        var codes = rows.GroupBy(row => table[column].Text(row) ?? "").OrderBy(code => code.Key, StringComparer.Ordinal);
        return
        [
            .. codes.Select(code => new CodeUse(
                code.Key,
                IsMeasured: 2 * code.Count(IsMeasured) > code.Count(),
                SeenAgain: (double)code.Count(seenAgain.Contains) / code.Count(),
                IsOnlyAtTheEnd: code.All(row => byTime.Compare(row, lastFollowed) > 0)
            )),
        ];

        bool IsMeasured(int row) =>
            measure.Text(row) is { } text && !(columns.Size is not null && text == "0") && !Dead.IsMatch(text);
    }

    /// <summary>What the rows that have one code show of their individuals.</summary>
    /// <param name="IsMeasured">Whether most have a size or a stage.</param>
    /// <param name="SeenAgain">The share that are measured at a later census.</param>
    /// <param name="IsOnlyAtTheEnd">Whether all come too late for that.</param>
    private sealed record CodeUse(string Code, bool IsMeasured, double SeenAgain, bool IsOnlyAtTheEnd);
}
