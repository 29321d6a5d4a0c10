using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Drafting;
using Quadrat.Transform.VitalRates;

namespace Quadrat.Transform.Drafting;

/// <summary>
/// Works out how a census is laid out and which rules suit it, and derives its lives as the drafted stage will.
/// </summary>
internal sealed class CensusReading
{
    /// <summary>With fewer, the fit of a stage's fates would be little but its prior, which could then decide λ.</summary>
    private const int FewestFatesOfAStage = 5;

    /// <summary>A site with fewer individuals may well have no rows because they all died.</summary>
    private const int FewestAtASite = 8;

    private readonly SourceDraft _source;

    public CensusReading(SourceDraft source, CensusChoices choices, CancellationToken cancellation)
    {
        _source = source;
        var columns = LookAhead.Find(source.Table, Resolve(choices));
        Recoding = new Recoding(source, columns, [], cancellation);
        Lives = Derive(Recoding);
        if (RareStages() is [_, ..] rare)
        {
            Recoding = new Recoding(source, columns, rare, cancellation);
            Lives = Derive(Recoding);
        }

        Censuses = CensusTotals.Of(Lives);
        Table = new LifeTable(Lives, Lives.Years).Build();
    }

    public Recoding Recoding { get; }

    public Lives Lives { get; }

    public List<CensusTotals> Censuses { get; }

    /// <summary>The main table of the drafted <c>vital_rates</c> stage.</summary>
    public Table Table { get; }

    public int Count(string column, Func<double, bool> counts) => Table.Numbers(column).Count(counts);

    private CensusColumns Resolve(CensusChoices choices)
    {
        var time = _source.Find(choices.Time)!;
        List<string> individual = [.. _source.Key.Where(name => name != time)];
        var columns = new CensusColumns(individual, time)
        {
            Site = choices.Site.Count > 0 ? [.. choices.Site.Select(name => _source.Find(name)!)] : GuessSite(individual, time),
            Size = NameOfNumbers(choices.Size, "--size"),
            Offspring = NameOfNumbers(choices.Offspring, "--offspring"),
            Stage = choices.Stage is null ? null : _source.Find(choices.Stage),
            Alive = choices.Alive is null ? null : _source.Find(choices.Alive),
        };
        var roles = columns.Individual.Concat(columns.Observations).ToList();
        return individual.Count == 0 || roles.Distinct().Count() < roles.Count
            ? throw new PipelineException("One column was named for two purposes. Give each option a column of its own.")
            : columns;
    }

    private string? NameOfNumbers(string? given, string option)
    {
        var name = given is null ? null : _source.Find(given);
        return name is not null && _source.Table[name] is TextColumn text
            ? throw new PipelineException(
                $"{option} needs a column of numbers, but {given} "
                    + (text.Levels is [var first, ..] ? $"holds text such as \"{first}\"." : "is empty.")
            )
            : name;
    }

    /// <summary>The finest division into places that hold enough individuals to show whether they were visited.</summary>
    private List<string> GuessSite(List<string> individual, string time)
    {
        var table = _source.Table;
        var site = new List<string>();
        var places = _source.Columns.Where(name => Names.IsPlace(name) && name != individual.LastOrDefault());
        foreach (var place in individual.SkipLast(1).Union(places))
        {
            var rows = Enumerable.Range(0, table.RowCount);
            var perVisit = rows.CountBy(row => row, new RowKey(table, [.. site, place, time]))
                .Select(visit => visit.Value)
                .Order()
                .ToList();
            if (perVisit[perVisit.Count / 2] >= FewestAtASite && rows.Count(table[place].IsMissing) <= 0.01 * table.RowCount)
            {
                site.Add(place);
            }
        }

        return site;
    }

    private static Lives Derive(Recoding recoding)
    {
        var plain = new Lives(recoding.Table, recoding.Columns, new CensusRules());
        var censuses = CensusTotals.Of(plain);
        var survival = new SurvivalDoubts(plain, censuses);
        var canSpareTheEnds = survival.Intervals > SurvivalDoubts.FewestIntervals;
        var blanksAreMany = new RecruitmentDoubts(plain, censuses).BlankShare > RecruitmentDoubts.NotableBlankShare;
        var rules = new CensusRules
        {
            Scale = ScaleGuess.Of(plain),
            LongestAbsence = canSpareTheEnds && survival.MissedShare > SurvivalDoubts.NotableMissedShare / 2 ? 1 : 0,

            // Where some zeros are written out, a blank may mean something else, and the stage will ask.
            BlankOffspringAreZero = blanksAreMany && !plain.Years.Any(year => year.Offspring == 0) ? true : null,
        };
        return new Lives(recoding.Table, recoding.Columns, rules);
    }

    private List<string> RareStages()
    {
        var fates = Lives
            .Years.Where(year => year is { Stage: not null, Survived: not null })
            .CountBy(year => year.Stage!)
            .ToDictionary();
        var stages = Lives.Years.Select(year => year.Stage).OfType<string>().Distinct();
        return [.. stages.Where(stage => fates.GetValueOrDefault(stage) < FewestFatesOfAStage)];
    }
}
