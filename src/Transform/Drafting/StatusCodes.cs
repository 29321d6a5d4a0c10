using System.Text.RegularExpressions;
using Quadrat.Core.Tables;
using Quadrat.Transform.VitalRates;

namespace Quadrat.Transform.Drafting;

/// <summary>Tells which of a column's codes mean alive, dead, and not found.</summary>
internal static partial class StatusCodes
{
    [GeneratedRegex("^(dead|died|deceased|death|morte?|tot|muert[oa])$", RegexOptions.IgnoreCase)]
    public static partial Regex Dead { get; }

    [GeneratedRegex(@"^(missing|not[ _]?(found|seen)|nf|lost|unknown|unk|\?+)$", RegexOptions.IgnoreCase)]
    public static partial Regex NotFound { get; }

    [GeneratedRegex("^(alive|live|living|dormant)$", RegexOptions.IgnoreCase)]
    public static partial Regex Living { get; }

    /// <summary>
    /// True for each code that means alive, false for dead and null for not found. Beyond a few plain words the histories decide,
    /// since 1 may stand for dead and D for dormant: the dead are those that are hardly ever measured again.
    /// </summary>
    public static Dictionary<string, bool?> Read(Table table, CensusColumns columns)
    {
        var status = table[columns.Alive!];
        var measure = table[(columns.Size ?? columns.Stage)!];
        var rows = new List<(string Code, bool IsMeasured, bool IsSeenAgain)>();
        foreach (var history in LookAhead.Histories(table, columns))
        {
            var last = history.FindLastIndex(IsMeasured);
            rows.AddRange(
                from visit in history.Index()
                where !status.IsMissing(visit.Item)
                select (status.Text(visit.Item)!, IsMeasured(visit.Item), visit.Index < last)
            );
        }

        var codes = rows.GroupBy(row => row.Code).OrderBy(code => code.Key, StringComparer.Ordinal).ToList();
        var returns = codes.ToDictionary(code => code.Key, code => code.Average(row => row.IsSeenAgain ? 1.0 : 0));
        var best = returns.Values.DefaultIfEmpty().Max();
        return codes.ToDictionary(code => code.Key, code => Meaning(code.Key, code.Average(row => row.IsMeasured ? 1.0 : 0)));

        bool IsMeasured(int row) =>
            measure.Text(row) is { } text && !(columns.Size is not null && text == "0") && !Dead.IsMatch(text);

        bool? Meaning(string code, double measuredShare)
        {
            if (Dead.IsMatch(code) || Living.IsMatch(code))
            {
                return Living.IsMatch(code);
            }

            if (NotFound.IsMatch(code))
            {
                return null;
            }

            // Where the dead keep their last size from year to year, only the usual meaning of 0 is left to go by.
            var isRarelySeenAgain = returns[code] < 0.25 * best;
            if (isRarelySeenAgain || (code == "0" && returns.GetValueOrDefault("1") >= 0.25 * best))
            {
                return false;
            }

            return measuredShare > 0.5 ? true : null;
        }
    }
}
