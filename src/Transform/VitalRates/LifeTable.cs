using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Transform.VitalRates;

/// <summary>Writes lives as a table with a row for each living individual at each census, ready for fits.</summary>
internal sealed class LifeTable(Lives lives, IReadOnlyList<LifeYear> years)
{
    public const string DeadFate = "dead";

    /// <summary>The derived columns, then the census's other columns, which stay available as covariates.</summary>
    public Table Build()
    {
        var derived = Derived().ToList();
        var replaced = derived.Select(column => column.Name).Concat(lives.Columns.Observations);
        var kept = lives.Table.ColumnNames.Except(replaced, StringComparer.OrdinalIgnoreCase);
        var carried = lives.Table.Select(kept).Take(years.Select(year => year.Row));
        return new Table([.. derived, .. carried.Columns]);
    }

    private IEnumerable<Column> Derived()
    {
        yield return Numbers("year", $"The census ({lives.Columns.Time})", year => lives.TimeOf(year.Census), mayBeWhole: true);
        yield return Flags("survived", "1 if alive at the next census", year => year.Survived);
        yield return Flags("recruit", "1 if born since the census before", IsRecruit);
        yield return Flags("measured", "0 if it was not found, or not measured", year => year.Evidence == Evidence.Measured);
        if (lives.Columns.Size is { } size)
        {
            var meaning = lives.Rules.Scale == SizeScale.Raw ? size : $"{lives.Rules.Scale.Word()}({size})";
            yield return Numbers("size", meaning, year => year.Size);
            yield return Numbers("size_next", $"{meaning} at the next census", year => year.SizeNext);
            yield return Numbers("recruit_size", $"{meaning} of a recruit", RecruitSize);
        }

        if (lives.Columns.Stage is not null)
        {
            yield return new TextColumn("stage", years.Select(year => year.Stage)) { Description = "The stage" };
            yield return new TextColumn("fate", years.Select(FateOf)) { Description = "The stage at the next census, or dead" };
        }

        if (lives.Columns.Offspring is { } offspring)
        {
            yield return Numbers("offspring", offspring, year => year.Offspring, mayBeWhole: true);
            yield return Flags("reproduced", "1 if it had offspring", HasReproduced);
            yield return Numbers("offspring_if_any", $"{offspring}, where above 0", OffspringIfAny, mayBeWhole: true);
        }

        if (lives.Rules.MissedAreDormant)
        {
            yield return Flags("dormant", "1 if dormant", year => year.IsDormant);
            yield return Flags("dormant_next", "1 if a survivor is dormant at the next census", IsDormantNext);
        }
    }

    private bool? IsRecruit(LifeYear year) =>
        lives.Visits.ShowsRecruitsAt(year.Site, year.Census) ? year.Arrival == Arrival.Recruit : null;

    private static double RecruitSize(LifeYear year) =>
        year is { Arrival: Arrival.Recruit, Evidence: Evidence.Measured } ? year.Size : double.NaN;

    private static bool? HasReproduced(LifeYear year) => double.IsNaN(year.Offspring) ? null : year.Offspring > 0;

    private static double OffspringIfAny(LifeYear year) => year.Offspring > 0 ? year.Offspring : double.NaN;

    private static bool? IsDormantNext(LifeYear year) => year.Survived == true ? year.IsDormantNext : null;

    private static string? FateOf(LifeYear year) =>
        year.Survived switch
        {
            true => year.StageNext,
            false => DeadFate,
            null => null,
        };

    private NumberColumn Numbers(string name, string description, Func<LifeYear, double> value, bool mayBeWhole = false)
    {
        var values = years.Select(value).ToArray();
        var isInteger = mayBeWhole && values.All(number => double.IsNaN(number) || double.IsInteger(number));
        return new NumberColumn(name, values, isInteger) { Description = description };
    }

    private NumberColumn Flags(string name, string description, Func<LifeYear, bool?> flag) =>
        Numbers(name, description, year => flag(year) is { } known ? Convert.ToDouble(known) : double.NaN, mayBeWhole: true);
}
