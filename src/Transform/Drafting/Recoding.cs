using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Drafting;
using Quadrat.Sqlite;
using Quadrat.Transform.Sql;
using Quadrat.Transform.VitalRates;
using static Quadrat.Transform.Drafting.CodeText;

namespace Quadrat.Transform.Drafting;

/// <summary>The query, if a census needs one, that turns its dates into years and its codes into 0, 1 and clean stages.</summary>
internal sealed class Recoding
{
    private readonly SourceDraft _source;
    private readonly List<(string Name, string Sql)> _added = [];
    private readonly List<string> _deadStages;

    /// <param name="rareStages">Stages that are to count as not recorded.</param>
    public Recoding(SourceDraft source, CensusColumns given, IReadOnlyList<string> rareStages, CancellationToken cancellation)
    {
        _source = source;
        _deadStages = given.Stage is null ? [] : StatusCodes.DeadStages(source.Table, given);
        if (_deadStages.Count > 0)
        {
            var column = given.NextStage ?? given.Stage;
            Guesses.Add($"In {column}, {Quoted(_deadStages)} ends the histories that have it, and is read as dead.");
        }

        var columns = given with
        {
            Time = RecodeTime(given.Time),
            Alive = given.Alive is null ? DeathsAmongStages(given) ?? DeathsElsewhere(given) : RecodeStatus(given),
            Stage = RecodeStage(given.Stage, rareStages),
            NextStage = RecodeStage(given.NextStage, rareStages),
        };
        Table = Query is null ? source.Table : Run(Query, cancellation);
        Columns = LookAhead.PlaceStatus(Table, columns);
    }

    public Table Table { get; }

    public CensusColumns Columns { get; }

    /// <summary>What was assumed, a sentence each.</summary>
    public List<string> Guesses { get; } = [];

    public string? Query =>
        _added.Count == 0
            ? null
            : $"SELECT *,\n{string.Join(",\n", _added.Select(added => $"  {added.Sql} AS {added.Name}"))}\n"
                + $"FROM {SqlText.Quote(_source.Name)}";

    private static bool IsPlainWord(string code) => StatusCodes.Dead.IsMatch(code) || StatusCodes.Living.IsMatch(code);

    private Table Run(string query, CancellationToken cancellation)
    {
        var parameters = new Dictionary<string, object?>();
        using var session = new SqlSession([(_source.Name, _source.Table)], parameters, new QueryLimits(), cancellation);
        return session.Run(new SqlSnippet(query, new Settings(Setting.EmptySection(0), "", new Mistakes("The draft")), "sql"));
    }

    private string Add(string wanted, string sql)
    {
        var name = Names.Free(wanted, _source.Columns.Concat(_added.Select(added => added.Name)));
        _added.Add((name, sql));
        return name;
    }

    private string RecodeTime(string time)
    {
        if (_source.Table[time] is not TextColumn texts)
        {
            return time;
        }

        var (sql, guess) = _source.IsDate(time) ? CensusYears.OfDates(texts) : CensusYears.OfLabels(texts);
        Guesses.Add(guess);
        return Add("census_year", sql);
    }

    private string RecodeStatus(CensusColumns given)
    {
        var codes = StatusCodes.Read(_source.Table, given);
        var isNumeric = _source.Table[given.Alive!] is NumberColumn;
        if (isNumeric && codes.All(code => (code.Key, code.Value) is ("1", true) or ("0", false)))
        {
            return given.Alive!;
        }

        // Some censuses mark only the dead, and leave the cells of the living blank.
        var marksOnlyDead = codes.ContainsValue(false) && _source.Table.Texts(given.Alive!).Contains(null);
        if (codes.Count > 12 || !(codes.ContainsValue(true) || marksOnlyDead))
        {
            throw new PipelineException(
                $"--alive needs a few codes, such as 0 and 1, but {given.Alive} holds {Quoted(codes.Keys)}."
            );
        }

        foreach (var alike in codes.Where(code => !IsPlainWord(code.Key)).GroupBy(code => code.Value, code => code.Key))
        {
            var meaning = alike.Key is { } isAlive ? (isAlive ? "alive" : "dead") : "not found";
            Guesses.Add($"In {given.Alive}, {Quoted(alike)} is read as {meaning}.");
        }

        var values = codes.Where(code => code.Value is not null).Select(code => (code.Key, code.Value == true ? "1" : "0"));
        var column = SqlText.Quote(given.Alive!);
        return Add("is_alive", Case(isNumeric ? $"CAST({column} AS TEXT)" : column, values));
    }

    /// <summary>With no column of its own, death may be written as a stage.</summary>
    private string? DeathsAmongStages(CensusColumns given)
    {
        if ((given.NextStage ?? given.Stage) is not { } column || !Labels(column).Any(IsDeadStage))
        {
            return null;
        }

        var dead = Labels(column).Where(IsDeadStage).ToList();
        var values = Labels(column)
            .Where(label => !StatusCodes.NotFound.IsMatch(label))
            .Select(label => (label, dead.Contains(label) ? "0" : "1"));
        return Add("is_alive", Case(SqlText.Quote(column), values));
    }

    private string? DeathsElsewhere(CensusColumns given)
    {
        if (StatusCodes.ColumnOfMeasuredDead(_source.Table, given) is not { } column)
        {
            return null;
        }

        var dead = Labels(column).Where(label => StatusCodes.Dead.IsMatch(label)).ToList();
        Guesses.Add($"The rows with {Quoted(dead)} in {column} are read as dead, though they have measurements.");
        return Add("is_alive", Case(SqlText.Quote(column), dead.Select(label => (label, "0"))));
    }

    private bool IsDeadStage(string label) => StatusCodes.Dead.IsMatch(label) || _deadStages.Contains(label);

    private string? RecodeStage(string? column, IReadOnlyList<string> rareStages)
    {
        if (column is null)
        {
            return null;
        }

        var labels = Labels(column).ToList();
        var stages = labels.ToDictionary(
            label => label,
            label => labels.Find(usual => usual.Equals(label, StringComparison.OrdinalIgnoreCase))!
        );
        var kept = labels.FindAll(label =>
            !IsDeadStage(label) && !StatusCodes.NotFound.IsMatch(label) && !rareStages.Contains(stages[label])
        );
        if (kept.Count == labels.Count && labels.TrueForAll(label => stages[label] == label))
        {
            return column;
        }

        if (labels.Intersect(rareStages).ToList() is [_, ..] rare)
        {
            Guesses.Add($"In {column}, {Quoted(rare)} is too rare to be a stage of the model, and counts as not recorded.");
        }

        return Add("living_stage", Case(SqlText.Quote(column), kept.Select(label => (label, Literal(stages[label])))));
    }

    /// <summary>The commonest first.</summary>
    private IEnumerable<string> Labels(string column) =>
        _source
            .Table.Texts(column)
            .OfType<string>()
            .CountBy(label => label)
            .OrderByDescending(label => label.Value)
            .Select(label => label.Key);
}
