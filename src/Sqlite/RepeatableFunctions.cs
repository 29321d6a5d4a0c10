using System.Text;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Quadrat.Sqlite;

/// <summary>
/// Keeps chance, the clock and the machine's time zone out of a connection's SQL. The word 'now' can reach a date function
/// from a parameter, a cell or an expression, so each call's values are checked as it is made. A call that passes is handed
/// to SQLite's own function (sqlite.org/lang_datefunc.html).
/// </summary>
public sealed class RepeatableFunctions : IDisposable
{
    private const int AnyArguments = -1;

    private static readonly string[] Unrepeatable = ["random", "randomblob", "current_date", "current_time", "current_timestamp"];
    private static readonly string[] OfDates = ["date", "time", "datetime", "julianday", "unixepoch", "strftime", "timediff"];
    private static readonly string[] ClockWords = ["now", "subsec", "subsecond"];
    private static readonly string[] ZoneWords = ["localtime", "utc"];

    private readonly OriginalFunctions _originals = new();

    public RepeatableFunctions(SqliteConnection connection)
    {
        foreach (var name in Unrepeatable)
        {
            var problem = $"{name} gives another answer on each run. Pass the value in parameters.";
            raw.sqlite3_create_function(connection.Handle, name, AnyArguments, null, (call, _, _) => Refuse(call, problem));
        }

        foreach (var name in OfDates)
        {
            delegate_function_scalar guarded = (call, _, values) => Call(name, call, values);
            raw.sqlite3_create_function(connection.Handle, name, AnyArguments, raw.SQLITE_DETERMINISTIC, null, guarded);
        }
    }

    /// <summary>Why a call was refused, which ended its query; null if none was.</summary>
    public string? Refusal { get; private set; }

    public void Dispose() => _originals.Dispose();

    /// <summary>A call has a time, then modifiers. strftime has a format before these, and timediff has just two times.</summary>
    private static string? ProblemWith(string name, sqlite3_value[] values)
    {
        var firstTime = name == "strftime" ? 1 : 0;
        var firstModifier = name == "timediff" ? 2 : firstTime + 1;
        var readsClock = values.Length <= firstTime;
        for (var position = firstTime; position < values.Length; position++)
        {
            if (position < firstModifier)
            {
                readsClock |= IsOneOf(ClockWords, values[position]);
            }
            else if (IsOneOf(ZoneWords, values[position]))
            {
                return $"{name} would use this machine's time zone, so its answer would differ on another. "
                    + "Write the offset, such as '-5 hours', in place of 'localtime' or 'utc'.";
            }
        }

        return readsClock
            ? $"{name} would read the clock ('now'), so it gives another answer on each run. Pass a fixed date in parameters."
            : null;
    }

    private static bool IsOneOf(string[] words, sqlite3_value value)
    {
        if (raw.sqlite3_value_type(value) is not (raw.SQLITE_TEXT or raw.SQLITE_BLOB))
        {
            return false;
        }

        // The date functions stop reading at a null character.
        var bytes = raw.sqlite3_value_blob(value);
        var text = bytes.Contains((byte)0) ? bytes[..bytes.IndexOf((byte)0)] : bytes;
        foreach (var word in words)
        {
            if (Ascii.EqualsIgnoreCase(text, word))
            {
                return true;
            }
        }

        return false;
    }

    private void Call(string name, sqlite3_context call, sqlite3_value[] values)
    {
        if (ProblemWith(name, values) is { } problem)
        {
            Refuse(call, problem);
            return;
        }

        _originals.Answer(call, name, values);
    }

    private void Refuse(sqlite3_context call, string problem)
    {
        Refusal = problem;
        raw.sqlite3_result_error(call, problem);
    }
}
