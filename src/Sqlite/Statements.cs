using Microsoft.Data.Sqlite;

namespace Quadrat.Sqlite;

/// <summary>Runs Quadrat's own SQL, with values bound in order to <c>$1</c>, <c>$2</c> and so on.</summary>
public static class Statements
{
    public static void Execute(this SqliteConnection connection, string sql, params object?[] values)
    {
        using var command = Command(connection, sql, values);
        command.ExecuteNonQuery();
    }

    /// <summary>The first column of every row, as text.</summary>
    public static List<string> Texts(this SqliteConnection connection, string sql, params object?[] values)
    {
        using var command = Command(connection, sql, values);
        using var reader = command.ExecuteReader();
        var texts = new List<string>();
        while (reader.Read())
        {
            texts.Add(reader.IsDBNull(0) ? "" : reader.GetString(0));
        }

        return texts;
    }

    private static SqliteCommand Command(SqliteConnection connection, string sql, object?[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        for (var position = 0; position < values.Length; position++)
        {
            command.Parameters.AddWithValue($"${position + 1}", values[position] ?? DBNull.Value);
        }

        return command;
    }
}
