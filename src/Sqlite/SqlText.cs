namespace Quadrat.Sqlite;

/// <summary>Puts a user's words into SQL safely.</summary>
public static class SqlText
{
    /// <summary>A table or column name that SQLite reads as a name, whatever it contains.</summary>
    public static string Quote(string name) => $"\"{name.Replace("\"", "\"\"")}\"";
}
