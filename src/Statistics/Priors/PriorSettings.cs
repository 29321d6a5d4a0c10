using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Priors;

/// <summary>
/// A fit's <c>priors</c> section. Which keys are valid shows only once the data has given the terms their names.
/// </summary>
internal sealed class PriorSettings
{
    private readonly Settings _section;
    private readonly OrderedDictionary<string, TermPrior> _given = [];

    public PriorSettings(Settings section)
    {
        _section = section;
        foreach (var key in section.Keys)
        {
            _given[key] = section.IsSection(key) ? ReadSection(key) : Bounded(Parse(section, key, key), Bounds.None, null);
        }
    }

    private PriorSettings(PriorSettings whole, IReadOnlyList<string> keys, Func<TermPrior, TermPrior> change)
    {
        _section = whole._section;
        foreach (var (key, prior) in whole._given)
        {
            _given[key] = keys.Contains(key) ? change(prior) : prior;
        }
    }

    /// <summary>The same settings with the priors at some keys changed, to see where the data alone lead.</summary>
    public PriorSettings With(IReadOnlyList<string> keys, Func<TermPrior, TermPrior> change) => new(this, keys, change);

    /// <summary>The first of the keys that has an entry.</summary>
    public string? KeyAmong(IEnumerable<string> keys) => keys.FirstOrDefault(_given.ContainsKey);

    public PipelineException Mistake(string key, string message) => _section.Mistake(key, message);

    /// <summary>The entry at the first key that has one, narrowed to the values that the term can take.</summary>
    public TermPrior Find(IReadOnlyList<string> keys, Bounds possible)
    {
        var key = KeyAmong(keys);
        var given = key is null ? TermPrior.Unset : _given[key];
        var bounds = given.Bounds.Within(possible);
        if (bounds.Lower >= bounds.Upper)
        {
            throw Mistake(key!, $"This leaves {keys[0]} no possible value. Widen the bounds.");
        }

        if (given.Start is { } start && !bounds.Contains(start))
        {
            throw Mistake(key!, $"The start of {keys[0]} must lie strictly between {bounds.Lower} and {bounds.Upper}.");
        }

        return given with
        {
            Bounds = bounds,
        };
    }

    public void RefuseKeysOutside(IReadOnlyCollection<string> validKeys)
    {
        if (_given.Keys.Except(validKeys).FirstOrDefault() is { } key)
        {
            throw _section.Mistake(key, $"The model has no such term. {Spelling.Suggest(key, validKeys)}");
        }
    }

    private static TermPrior Bounded(Prior? prior, Bounds bounds, double? start) =>
        new(prior, bounds.Within(prior?.Support ?? Bounds.None), start);

    private static Prior? Parse(Settings settings, string key, string term)
    {
        try
        {
            var prior = settings.OptionalText(key) is { } text ? Prior.Parse(text) : null;
            var isCorrelation = term == "cor" || term.StartsWith("cor.", StringComparison.Ordinal);
            return prior is null || isCorrelation == (prior.Name == Prior.Lkj)
                ? prior
                : throw new FormulaException("Correlations take an lkj prior, and nothing else does.");
        }
        catch (FormulaException mistake)
        {
            settings.Reject(key, mistake.Message);
            return null;
        }
    }

    private TermPrior ReadSection(string term)
    {
        var entry = _section.Section(term);
        if (entry.Keys.Count > 0 && !entry.Keys.Intersect(["prior", "lower", "upper", "start"]).Any())
        {
            entry.Reject(
                entry.Keys[0],
                $"Give prior, lower, upper or start. A term's name with dots needs quotes: \"{term}.{entry.Keys[0]}\"."
            );
        }

        var bounds = new Bounds(entry.Number("lower", double.NegativeInfinity), entry.Number("upper", double.PositiveInfinity));
        return Bounded(Parse(entry, "prior", term), bounds, entry.OptionalNumber("start"));
    }
}
