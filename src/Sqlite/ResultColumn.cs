using Quadrat.Core.Tables;
using SQLitePCL;

namespace Quadrat.Sqlite;

/// <summary>Gathers one column of a query. SQLite types cells, not columns, so the column widens as it meets them.</summary>
internal sealed class ResultColumn(sqlite3_stmt statement, int position)
{
    /// <summary>Past this, neighbouring integers share one double. Such numbers are identifiers, and are kept as text.</summary>
    private const double LargestExactInteger = 1L << 53;

    private readonly List<double> _numbers = [];
    private readonly HashSet<string> _distinct = [];
    private List<string?>? _texts = Declared(statement, position) == "TEXT" ? [] : null;
    private bool _isReal = Declared(statement, position) == "REAL";

    public void ReadCell()
    {
        var type = raw.sqlite3_column_type(statement, position);
        var number = type is raw.SQLITE_INTEGER or raw.SQLITE_FLOAT ? raw.sqlite3_column_double(statement, position) : double.NaN;
        var isTooLong = type == raw.SQLITE_INTEGER && Math.Abs(number) >= LargestExactInteger;
        var isText = isTooLong || type is raw.SQLITE_TEXT or raw.SQLITE_BLOB;
        if (isText)
        {
            _texts ??= [.. _numbers.Select(AsText)];
        }

        if (_texts is not null)
        {
            var text = isText ? raw.sqlite3_column_text(statement, position).utf8_to_string() : AsText(number);
            _texts.Add(text is null ? null : Shared(text));
            return;
        }

        _isReal |= type == raw.SQLITE_FLOAT;
        _numbers.Add(number);
    }

    public Column Build()
    {
        var name = raw.sqlite3_column_name(statement, position).utf8_to_string();
        return _texts is null ? new NumberColumn(name, _numbers.ToArray(), !_isReal) : new TextColumn(name, _texts);
    }

    /// <summary>A number in a column of text. It is spelled the same before and after the first cell of text.</summary>
    private static string? AsText(double number)
    {
        if (double.IsNaN(number))
        {
            return null;
        }

        var isWhole = double.IsInteger(number) && Math.Abs(number) < LargestExactInteger;
        return isWhole ? $"{(long)number}" : $"{number}";
    }

    private static string? Declared(sqlite3_stmt statement, int position) =>
        raw.sqlite3_column_decltype(statement, position).utf8_to_string();

    /// <summary>Equal cells share one string, since field data repeats a few labels many times.</summary>
    private string Shared(string text)
    {
        if (_distinct.TryGetValue(text, out var first))
        {
            return first;
        }

        _distinct.Add(text);
        return text;
    }
}
