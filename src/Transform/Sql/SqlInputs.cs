using System.Text.Json.Nodes;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Sqlite;

namespace Quadrat.Transform.Sql;

/// <summary>A stage's query, and the tables and parameters that it and the stage's rules read.</summary>
internal sealed class SqlInputs
{
    private readonly IStagePlanner _stage;
    private readonly OrderedDictionary<string, Func<IStageRun, Table>> _tables = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, object?> _parameters;
    private readonly QueryLimits _limits;

    public SqlInputs(IStagePlanner stage)
    {
        _stage = stage;
        var parameters = stage.Settings.Section("parameters");
        var stacks = stage.Settings.Section("stack");
        _limits = new QueryLimits(
            stage.Settings.Has("max_rows") ? stage.Settings.Integer("max_rows", min: 1) : null,
            stage.Settings.Number("max_seconds", QueryLimits.UsualSeconds, min: 0.001)
        );
        _parameters = parameters.Keys.ToDictionary(name => name, object? (name) => ToParameter(parameters.Find(name)!));
        foreach (var name in stacks.Keys)
        {
            RejectReserved(name, stacks, name);
            var parts = stacks.Texts(name).Select(reference => stage.Table(reference, stacks, name)).ToList();
            _tables[name] = run => Stack(parts, run, stacks, name);
        }

        foreach (var reference in stage.Settings.Texts("inputs"))
        {
            Declare(reference, stage.Settings, "inputs");
        }

        Query = ReadQuery();
    }

    public SqlSnippet Query { get; }

    /// <summary>Reads a rule's SQL from a setting.</summary>
    public SqlSnippet Snippet(Settings settings, string key, string? fallback = null) =>
        Plan(new SqlSnippet(settings.Text(key, fallback), settings, key));

    public SqlSession Open(IStageRun run) =>
        new(_tables.Select(table => (table.Key, table.Value(run))), _parameters, _limits, run.Work.Cancellation);

    private static void RejectReserved(string table, Settings settings, string key)
    {
        if (SqlNames.IsReserved(table))
        {
            settings.Reject(key, $"SQLite keeps names that begin with \"sqlite_\" for its own tables. Rename \"{table}\".");
        }
    }

    /// <summary>A list or a section reaches the SQL as JSON text.</summary>
    private static object ToParameter(Setting setting) =>
        setting is { Items: null, Entries: null } ? setting.Value : ToJson(setting).ToJsonString();

    private static JsonNode ToJson(Setting setting) =>
        setting.Value switch
        {
            List<Setting> items => new JsonArray([.. items.Select(ToJson)]),
            OrderedDictionary<string, Setting> entries => new JsonObject(
                entries.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)ToJson(entry.Value)))
            ),
            bool flag => flag,
            long whole => whole,
            // Written from its text, so that 2.0 stays a decimal number.
            double real when double.IsFinite(real) => JsonNode.Parse($"{setting}")!,
            var other => $"{other}",
        };

    /// <summary>Puts tables under one another, with the stage that each row came from in <c>_stage</c>.</summary>
    private static Table Stack(List<TableInput> parts, IStageRun run, Settings settings, string key)
    {
        var tables = new List<Table>();
        foreach (var part in parts)
        {
            var table = run.Read(part);
            var stageNames = new TextColumn("_stage", Enumerable.Repeat(part.Stage, table.RowCount));
            tables.Add(table.With(stageNames));
            if (tables[0].ColumnNames.FirstOrDefault(name => !tables[^1].Has(name)) is { } lacking)
            {
                throw settings.Mistake(
                    key,
                    $"{part.Reference} has no column \"{lacking}\", so it cannot be stacked under {parts[0].Reference}."
                );
            }
        }

        return Table.Stack(tables);
    }

    private SqlSnippet ReadQuery()
    {
        var settings = _stage.Settings;
        var inline = settings.OptionalText("sql");
        var name = settings.OptionalText("file");
        var data = settings.OptionalText("data");
        if (new[] { inline, name, data }.Count(given => given is not null) != 1)
        {
            settings.Reject("sql", "Give exactly one of sql (a query), file (a file that holds one) and data (a table).");
        }

        if (name is not null && _stage.PipelineFile(name, settings, "file") is { } file)
        {
            return Plan(new SqlSnippet(PipelineText.Read(file.FullPath), settings, "file", file));
        }

        if (data is not null)
        {
            return Plan(new SqlSnippet($"SELECT * FROM {SqlText.Quote(data)}", settings, "data"));
        }

        return Plan(new SqlSnippet(inline ?? "", settings, "sql"));
    }

    /// <summary>Declares the tables that a snippet reads, and refuses calls whose answer could not be cached.</summary>
    private SqlSnippet Plan(SqlSnippet snippet)
    {
        foreach (var token in snippet.TableNames().Where(token => !token.Is(SqlSession.CurrentRows)))
        {
            Resolve(token, snippet);
        }

        if (snippet.FirstUnrepeatable() is { } call)
        {
            snippet.Reject(call.Position, $"{call.Text} gives another answer on each run. Pass the value in parameters.");
        }

        return snippet;
    }

    private static bool IsInStageName(char character) => char.IsLetterOrDigit(character) || character is '-' or '.' or '_';

    private void Resolve(SqlToken token, SqlSnippet snippet)
    {
        // A name is a stage's, and after a point that of one of its tables.
        var names = token.Name!.Split('.', 2);
        var source = _stage.StageKinds.Keys.FirstOrDefault(stage => stage.Equals(names[0], StringComparison.OrdinalIgnoreCase));

        // SQL ends an unquoted name such as fit-growth at the hyphen, so the word as written is then longer than the token.
        var word = string.Concat(snippet.Text[token.Position..].TakeWhile(IsInStageName));
        if (word.TrimEnd('-').Length > token.Text.Length)
        {
            snippet.Reject(token.Position, $"A name with a hyphen or a point needs double quotes: \"{word}\".");
        }
        else if (source is not null)
        {
            Declare(string.Join('.', names.Skip(1).Prepend(source)), snippet.Settings, snippet.Key);
        }
        else if (!_tables.ContainsKey(token.Name))
        {
            var suggestion = Spelling.Suggest(names[0], _stage.StageKinds.Keys.Concat(_tables.Keys));
            snippet.Reject(token.Position, $"There is no stage \"{names[0]}\". {suggestion}");
        }
    }

    private void Declare(string reference, Settings settings, string key)
    {
        if (!_tables.ContainsKey(reference))
        {
            RejectReserved(reference, settings, key);
            var input = _stage.Table(reference, settings, key);
            _tables[reference] = run => run.Read(input);
        }
    }
}
