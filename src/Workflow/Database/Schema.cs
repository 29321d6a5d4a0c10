namespace Quadrat.Workflow.Database;

/// <summary>Quadrat's own tables in the database, beside those that stages make.</summary>
internal static class Schema
{
    public const string Create = """
        CREATE TABLE IF NOT EXISTS quadrat_stages (pipeline TEXT, stage TEXT, digest TEXT, PRIMARY KEY (pipeline, stage));
        CREATE TABLE IF NOT EXISTS quadrat_tables (
            name TEXT PRIMARY KEY COLLATE NOCASE, pipeline TEXT, stage TEXT, output TEXT, "rows" INTEGER, hash TEXT);
        CREATE TABLE IF NOT EXISTS quadrat_columns (name TEXT, "column" TEXT, type TEXT, description TEXT);
        CREATE TABLE IF NOT EXISTS quadrat_results (pipeline TEXT, stage TEXT, key TEXT, value REAL, sd REAL);
        CREATE TABLE IF NOT EXISTS quadrat_findings (
            pipeline TEXT, stage TEXT, severity TEXT, rule TEXT, file TEXT, line INTEGER, "column" TEXT, message TEXT);
        CREATE TABLE IF NOT EXISTS quadrat_runs (
            run INTEGER PRIMARY KEY, started TEXT, seconds REAL, command TEXT, profile TEXT, version TEXT, exit_code INTEGER);
        CREATE TABLE IF NOT EXISTS quadrat_run_stages (run INTEGER, stage TEXT, status TEXT, seconds REAL, reason TEXT);
        """;

    /// <summary>The tables that have rows for each stage.</summary>
    public static IReadOnlyList<string> StageLists { get; } =
    ["quadrat_tables", "quadrat_results", "quadrat_findings", "quadrat_stages"];

    public static IEnumerable<string> OwnTables => [.. StageLists, "quadrat_columns", "quadrat_runs", "quadrat_run_stages"];

    public static string TableName(string pipeline, string stage, string output) =>
        (output.Length == 0 ? $"{pipeline}_{stage}" : $"{pipeline}_{stage}_{output}").Replace('-', '_').Replace('.', '_');
}
