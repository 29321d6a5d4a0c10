using Quadrat.Core.Configuration;
using Quadrat.Statistics.Likelihood;
using Quadrat.Statistics.Resampling;

namespace Quadrat.Analyses.Summaries;

/// <summary>The test of one level against another.</summary>
internal sealed record LevelComparison(Group First, Group Second, bool Paired, MeanEstimate Difference, RankTest Test);

/// <summary>Which column is tested, between which levels, and how rows are paired.</summary>
internal sealed class RankTestDesign
{
    private readonly Settings _settings;
    private readonly string? _pairBy;

    public RankTestDesign(Settings settings)
    {
        _settings = settings;
        Between = settings.Text("between");
        _pairBy = settings.OptionalText("pair_by");
        Value = settings.Text("value");
        By = settings.Texts("by");
    }

    public string Between { get; }

    public string Value { get; }

    public IReadOnlyList<string> By { get; }

    public IReadOnlyList<string> Columns => [.. By, Between, Value, .. _pairBy is null ? [] : new[] { _pairBy }];

    public IEnumerable<LevelComparison> Contrasts(Group group)
    {
        var levels = group.Split(Between);
        return levels.SelectMany((first, i) => levels.Skip(i + 1).Select(second => Compare(first, second)));
    }

    private LevelComparison Compare(Group first, Group second)
    {
        var firstUnits = ValueByUnit(first);
        var secondUnits = ValueByUnit(second);
        var shared = firstUnits.Keys.Intersect(secondUnits.Keys).ToList();
        if (shared.Count > 0)
        {
            var before = shared.ConvertAll(unit => firstUnits[unit]);
            var after = shared.ConvertAll(unit => secondUnits[unit]);
            var difference = MeanEstimate.Of(before.Zip(after, (a, b) => a - b));
            return new LevelComparison(first, second, Paired: true, difference, Wilcoxon.SignedRank(before, after));
        }

        var x = first.Rows.Numbers(Value);
        var y = second.Rows.Numbers(Value);
        return new LevelComparison(
            first,
            second,
            Paired: false,
            MeanEstimate.Of(x).Minus(MeanEstimate.Of(y)),
            Wilcoxon.RankSum(x, y)
        );
    }

    private Dictionary<string, double> ValueByUnit(Group level)
    {
        var values = new Dictionary<string, double>();
        if (_pairBy is null)
        {
            return values;
        }

        foreach (var (unit, value) in level.Rows.Texts(_pairBy).Zip(level.Rows.Numbers(Value)))
        {
            if (unit is not null && !values.TryAdd(unit, value))
            {
                throw _settings.Mistake("pair_by", $"{_pairBy} {unit} has two rows for {level.Label}. A pair takes one.");
            }
        }

        return values;
    }
}
