using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>What differs from year to year: the rows of the <c>environment</c> table, and the fits' year effects.</summary>
/// <param name="table">Without columns where no table is named.</param>
internal sealed class YearlyEnvironment(Table table, LifeCycle lifeCycle)
{
    private const string Key = "environment";

    /// <summary>The columns that rates or fits have asked for.</summary>
    public HashSet<string> UsedColumns { get; } = [];

    public IReadOnlyList<string> Columns { get; } = [.. table.ColumnNames];

    /// <summary>Declares the table, and returns how to load it and to check the life cycle's names against its columns.</summary>
    public static Func<IStageRun, YearlyEnvironment> Declare(IInputPlanner planner, LifeCycle lifeCycle)
    {
        if (lifeCycle.Environment is not { } reference)
        {
            return _ => new YearlyEnvironment(new Table(), lifeCycle);
        }

        var input = planner.Table(reference, lifeCycle.Settings, Key, TableViews.CanonicalWhole);
        return run =>
        {
            var rows = run.Read(input);
            LifeCycleMistakes.ThrowIfAny(new NameChecks(lifeCycle, [.. rows.ColumnNames]).Mistakes());
            return rows.RowCount > 0
                ? new YearlyEnvironment(rows, lifeCycle)
                : throw lifeCycle.Settings.Mistake(Key, $"{reference} has no rows. Give a table with a row for each year.");
        };
    }

    /// <summary>A column as numbers, typically at their mean, or as levels, typically the commonest.</summary>
    public EnvironmentTerm TermOf(string column, bool asLevels)
    {
        UsedColumns.Add(column);
        var texts = table.Texts(column);
        var gap = Array.IndexOf(texts, null);
        if (gap >= 0)
        {
            throw Mistake($"has no {column} in {YearOf(gap).Label}. Fill the cell, or leave that row out.");
        }

        if (asLevels)
        {
            return new EnvironmentTerm(texts!, texts.CountBy(text => text!).MaxBy(level => level.Value).Key);
        }

        if (table[column] is not NumberColumn)
        {
            throw Mistake($"holds text in {column}, where numbers are needed.");
        }

        var numbers = table.Numbers(column);
        return new EnvironmentTerm([.. numbers.Select(number => new[] { number })], new[] { numbers.Average() });
    }

    /// <summary>The years to draw from.</summary>
    public IReadOnlyList<Year> Pool(ProjectionSettings settings, IEnumerable<FitUse> uses)
    {
        var varying = uses.Where(use => use.Term.Years.Count > 0).ToList();
        var fitted = varying.SelectMany(use => use.Term.Years).Distinct().ToList();
        var hasTable = lifeCycle.Environment is not null;
        var years = hasTable
            ? Enumerable.Range(0, table.RowCount).Select(YearOf).ToList()
            : fitted.ConvertAll(name => new Year(name));
        var names = years.Select(year => year.Name).OfType<string>().ToList();
        if (hasTable && fitted.Count > 0 && !names.Intersect(fitted).Any())
        {
            throw Mistake(
                $"has none of the years of {varying[0].Rate.Stage} in a column \"{lifeCycle.YearColumn}\", so its rows cannot be "
                    + $"given their year effects. Add that column, with years such as {fitted[0]}."
            );
        }

        if (settings.YearPool.Except(names).FirstOrDefault() is { } unknown)
        {
            var lack = hasTable ? "The environment has no row for" : "No fit has an effect for";
            throw lifeCycle
                .Settings.Section("stochastic")
                .Mistake("pool", $"{lack} the year {unknown}. {Spelling.Suggest(unknown, names)}");
        }

        if (settings.YearPool.Count > 0)
        {
            return [.. settings.YearPool.SelectMany(name => years.Where(year => year.Name == name))];
        }

        return hasTable ? years : Common(years, varying);
    }

    /// <summary>
    /// A fit of moves among states does not narrow the pool: where they were not observed, its year effects are zero.
    /// </summary>
    private List<Year> Common(List<Year> years, List<FitUse> varying)
    {
        var common = years.FindAll(year => varying.All(use => use.Rate.MayLackCategory || use.Term.Years.Contains(year.Name)));
        return common.Count > 0 || years.Count == 0
            ? common
            : throw lifeCycle.Settings.Mistake(
                "stochastic",
                $"In no year were all of {string.Join(", ", varying.Select(use => use.Rate.Stage).Distinct())} observed. "
                    + "List the years to draw from, as stochastic = { pool = [...] }; a rate is typical in a year that it lacks."
            );
    }

    private Year YearOf(int row) => new(table.Has(lifeCycle.YearColumn) ? table[lifeCycle.YearColumn].Text(row) : null, row);

    private PipelineException Mistake(string problem) => lifeCycle.Settings.Mistake(Key, $"{lifeCycle.Environment} {problem}");
}
