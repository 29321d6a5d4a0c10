using Microsoft.Data.Sqlite;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Sqlite;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Database;

/// <summary>A stage as the database names it.</summary>
internal sealed record StageName(string Pipeline, string Stage)
{
    public override string ToString() => $"{Pipeline}/{Stage}";
}

/// <summary>Puts stages' tables, results and findings into an open database, and takes them out.</summary>
internal sealed class StageTables(SqliteConnection connection, Store store)
{
    private const string OfStage = "WHERE pipeline = $1 AND stage = $2";

    /// <summary>The space keeps it apart from every stage's table.</summary>
    private const string Incoming = "quadrat incoming";

    /// <summary>The digest of each stage's entry that the database holds.</summary>
    public Dictionary<StageName, string> Shown()
    {
        var shown = new Dictionary<StageName, string>();
        foreach (var row in TextsIfAny("SELECT pipeline || '/' || stage || '/' || digest FROM quadrat_stages"))
        {
            if (row.Split('/') is [var pipeline, var stage, var digest])
            {
                shown[new StageName(pipeline, stage)] = digest;
            }
        }

        return shown;
    }

    /// <summary>Drops all that Quadrat put in. Tables of the user's own stay.</summary>
    /// <param name="published">Stages whose tables go even if an edit has struck them from the list of tables.</param>
    public void Clear(IEnumerable<KeyValuePair<StageName, Entry>> published)
    {
        var usualNames =
            from stage in published
            from table in stage.Value.Tables
            where table.InDatabase
            select Schema.TableName(stage.Key.Pipeline, stage.Key.Stage, table.Name);
        foreach (var name in TextsIfAny("SELECT name FROM quadrat_tables").Concat(usualNames).Concat(Schema.OwnTables))
        {
            Drop(name);
        }
    }

    public void Remove(StageName name)
    {
        foreach (var table in connection.Texts($"SELECT name FROM quadrat_tables {OfStage}", name.Pipeline, name.Stage))
        {
            Drop(table);
            connection.Execute("DELETE FROM quadrat_columns WHERE name = $1", table);
        }

        foreach (var list in Schema.StageLists)
        {
            connection.Execute($"DELETE FROM {list} {OfStage}", name.Pipeline, name.Stage);
        }
    }

    public void Add(StageName name, Entry entry)
    {
        connection.Execute("INSERT INTO quadrat_stages VALUES ($1, $2, $3)", name.Pipeline, name.Stage, entry.Digest());
        foreach (var stored in entry.Tables)
        {
            if (stored.Name is StageOutput.ResultsTable or StageOutput.FindingsTable)
            {
                TableWriter.Write(connection, Incoming, store.Read(stored));
                var copy = $"INSERT INTO quadrat_{stored.Name} SELECT $1, $2, * FROM {SqlText.Quote(Incoming)}";
                connection.Execute(copy, name.Pipeline, name.Stage);
                Drop(Incoming);
            }
            else if (stored.InDatabase)
            {
                AddTable(name, stored);
            }
        }
    }

    private void AddTable(StageName stage, StoredTable stored)
    {
        // Stage "a" with table "b" and stage "a-b" ask for one name; the later gets a trailing underscore.
        var name = Schema.TableName(stage.Pipeline, stage.Stage, stored.Name);
        while (TypeOf(name) is not null)
        {
            name += "_";
        }

        // Stages refuse such tables, but a store from an earlier release may hold one.
        var table = store.Read(stored);
        if (SqlNames.IsReserved(name) || SqlNames.ProblemWith(table) is not null)
        {
            return;
        }

        TableWriter.Write(connection, name, table);
        object[] listing = [name, stage.Pipeline, stage.Stage, stored.Name, stored.Rows, stored.Hash];
        connection.Execute("INSERT INTO quadrat_tables VALUES ($1, $2, $3, $4, $5, $6)", listing);
        foreach (var column in table.Columns)
        {
            object[] description = [name, column.Name, column.Type.Word(), column.Description];
            connection.Execute("INSERT INTO quadrat_columns VALUES ($1, $2, $3, $4)", description);
        }
    }

    private string? TypeOf(string name) =>
        connection.Texts("SELECT type FROM sqlite_schema WHERE name = $1 COLLATE NOCASE", name).FirstOrDefault();

    private void Drop(string name)
    {
        if (TypeOf(name) is { } type && !SqlNames.IsReserved(name))
        {
            connection.Execute($"DROP {type} {SqlText.Quote(name)}");
        }
    }

    /// <summary>Nothing where the database is new, or an edit has taken away the table or column.</summary>
    private List<string> TextsIfAny(string sql)
    {
        try
        {
            return connection.Texts(sql);
        }
        catch (SqliteException failure) when (failure.SqliteErrorCode == SQLitePCL.raw.SQLITE_ERROR)
        {
            return [];
        }
    }
}
