using Quadrat.Core.Problems;

namespace Quadrat.Sqlite;

/// <summary>Stops a runaway join or recursion before it fills the memory or hangs a scheduled run.</summary>
/// <param name="Rows">Null for the usual limit.</param>
/// <param name="RowsSetting">What the user sets to raise the limit of rows; likewise of seconds.</param>
public sealed record QueryLimits(
    int? Rows = null,
    double Seconds = QueryLimits.UsualSeconds,
    string RowsSetting = "max_rows",
    string SecondsSetting = "max_seconds"
)
{
    public const int UsualSeconds = 120;
    public const int UsualRows = 20_000_000;

    private const int UsualCells = 200_000_000;
    private const string Advice = "Look for a join without a condition or a recursion without an end.";

    /// <summary>Unless a limit is set, a wide table may have fewer rows.</summary>
    internal int RowsFor(int columns) => Rows ?? Math.Min(UsualRows, UsualCells / columns);

    internal PipelineException TooManyRows(int limit) =>
        new($"The query was stopped at the limit of {limit:N0} rows. {Advice} If it is right, raise {RowsSetting}.");

    internal PipelineException TooSlow() =>
        new($"The query was stopped at the time limit of {Seconds} seconds. {Advice} If it is right, raise {SecondsSetting}.");
}
