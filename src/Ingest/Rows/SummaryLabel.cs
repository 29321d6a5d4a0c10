using System.Buffers;
using System.Text.RegularExpressions;

namespace Quadrat.Ingest.Rows;

/// <summary>What a row below the data may hold of the rows above it.</summary>
internal enum Statistic
{
    Sum,
    Mean,
    Median,
    Count,
    Min,
    Max,
    StandardDeviation,
    StandardError,
}

/// <summary>A cell that names a statistic, such as "Total" or "Plot 2 mean".</summary>
/// <param name="IsBare">Whether the cell has no other words.</param>
internal sealed partial record SummaryLabel(string Text, Statistic Statistic, bool IsBare)
{
    private static readonly SearchValues<string> Stems = SearchValues.Create(
        [
            .. "tot sum som ges mea ave avg med méd mit moy pro dur gem all".Split(' '),
            .. "min max sd s.d std dev err".Split(' '),
            .. "yht raz cel öss ито все сре 計 计 平均 σ ∑".Split(' '),
        ],
        StringComparison.OrdinalIgnoreCase
    );

    /// <summary>Max may be an animal and SE a site, so such words count only beside another summary.</summary>
    public bool CanStandAlone => Statistic is Statistic.Sum or Statistic.Mean or Statistic.Median;

    /// <summary>Whether the statistic is one of the values themselves, which a real row can therefore match.</summary>
    public bool IsExtreme => Statistic is Statistic.Min or Statistic.Max;

    /// <summary>Whether the label goes on as in "Sum of all" or "Mean per plot", which no name of a real row does.</summary>
    public bool IsPhrase => CanStandAlone && !IsEveryday && Phrase.IsMatch(Text);

    /// <summary>Whether the word is one that hardly ever names anything but a total.</summary>
    public bool IsPlainTotal => IsBare && Text.Contains("total", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether the word, like All or Media, names other things so often that only its numbers can tell.</summary>
    public bool IsEveryday { get; private init; }

    [GeneratedRegex(
        @"(?<![\p{L}0-9])((grand|overall|sub|gesamt|zwischen)[- ]?)?"
            + @"((?<Sum>total[seit]?|totales|totaal|totaux|sums?|summe|summa|suma|somme|(ins)?gesamt"
            + @"|yhteensä|razem|celkem|összesen|итого|всего|[合小总総][計计]|(?<Everyday>^(all|overall|soma|σ|∑)))"
            + @"|(?<Mean>means?|averages?|avg|mittelwert|durchschnitt|moyenne|promedio|gemiddelde|среднее|平均"
            + @"|(?<Everyday>m[eé]dia|medel))"
            + @"|(?<Median>median)|(?<Count>n|count)|(?<Min>min|minimum)|(?<Max>max|maximum)"
            + @"|(?<StandardDeviation>s\.?d|st(d|andard)?\.? ?dev(iation)?|std)"
            + @"|(?<StandardError>s\.?e\.?m?|st(d|andard)?\.? ?err(or)?))"
            + @"(?![\p{L}0-9])",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Word { get; }

    [GeneratedRegex(@"\s(of|for|over|across|per|all)\b|\b(grand|overall|sub)[- ]?total", RegexOptions.IgnoreCase)]
    private static partial Regex Phrase { get; }

    /// <summary>A quick test that lets through every text with a label, but for the short ones such as n and SE.</summary>
    public static bool MayBeIn(ReadOnlySpan<char> text) => text.ContainsAny(Stems);

    /// <summary>Whether a cell is reason to search its sheet for summaries. N and SE are too common as codes to be one.</summary>
    public static bool SuggestsSummaries(ReadOnlySpan<char> cell) =>
        MayBeIn(cell) && Word.IsMatch(cell) && Read(new string(cell)) is { CanStandAlone: true } or { IsBare: true };

    /// <returns>Null unless the text starts or ends with the name of a statistic.</returns>
    public static SummaryLabel? Read(string text)
    {
        const int LongestLabel = 40;
        var trimmed = text.Trim(':', '.', '=', '*', ' ');
        var match = trimmed.Length > LongestLabel ? Match.Empty : Word.Match(trimmed);
        if (!match.Success || (match.Index > 0 && match.Index + match.Length < trimmed.Length))
        {
            return null;
        }

        var statistic = Enum.GetValues<Statistic>().First(named => match.Groups[$"{named}"].Success);
        return new SummaryLabel(text, statistic, match.Length == trimmed.Length)
        {
            IsEveryday = match.Groups["Everyday"].Success,
        };
    }

    /// <param name="values">At least one number.</param>
    public double Of(List<double> values) =>
        Statistic switch
        {
            Statistic.Sum => values.Sum(),
            Statistic.Mean => values.Average(),
            Statistic.Median => values.Order().Skip((values.Count - 1) / 2).Take(2 - values.Count % 2).Average(),
            Statistic.Count => values.Count,
            Statistic.Min => values.Min(),
            Statistic.Max => values.Max(),
            Statistic.StandardDeviation => StandardDeviation(values),
            _ => StandardDeviation(values) / Math.Sqrt(values.Count),
        };

    private static double StandardDeviation(List<double> values)
    {
        var mean = values.Average();
        return Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1));
    }
}
