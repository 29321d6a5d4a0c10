using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Transform.Sql;

/// <summary>A query or condition, with the setting or file that it came from.</summary>
internal sealed record SqlSnippet(string Text, Settings Settings, string Key, InputFile? File = null)
{
    private readonly List<SqlToken> _tokens = SqlToken.Split(Text);

    /// <summary>The names that stand where a table does, besides those that the SQL defines with WITH.</summary>
    public IEnumerable<SqlToken> TableNames()
    {
        var defined = _tokens
            .Where((_, index) => StartsDefinition(index))
            .Select(token => token.Name)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);

        // One entry for each open bracket: whether a comma there continues a FROM clause.
        var inFrom = new Stack<bool>([false]);
        var expectsTable = false;
        foreach (var (index, token) in _tokens.Index())
        {
            var isKeyword = token.Is("SELECT", "VALUES", "WITH", "WHERE", "GROUP", "ORDER", "WINDOW", "LIMIT");
            if (expectsTable && !isKeyword && token.Name is { } name && !At(index + 1).Is("(") && !defined.Contains(name))
            {
                yield return token;
            }

            var opensFrom = token.Is("FROM") && !At(index - 1).Is("DISTINCT");
            if (token.Is("("))
            {
                inFrom.Push(expectsTable &= !At(index - 1).Is("IN"));
                continue;
            }

            if (token.Is(")") && inFrom.Count > 1)
            {
                inFrom.Pop();
            }
            else if (opensFrom || isKeyword)
            {
                inFrom.Pop();
                inFrom.Push(opensFrom);
            }

            expectsTable = opensFrom || token.Is("JOIN", "IN") || (token.Is(",") && inFrom.Peek());
        }
    }

    /// <summary>
    /// The first use of chance, the clock or the time zone that shows in the text. The rest show when they run.
    /// </summary>
    public SqlToken? FirstUnrepeatable() =>
        _tokens
            .Where(
                (token, index) =>
                    token.Is("CURRENT_DATE", "CURRENT_TIME", "CURRENT_TIMESTAMP", "'localtime'")
                    || (token.Is("random", "randomblob") && At(index + 1).Is("("))
                    || (
                        token.Is("date", "time", "datetime", "julianday", "unixepoch")
                        && At(index + 1).Is("(")
                        && At(index + 2).Is(")", "'now'")
                    )
                    || (token.Is("strftime") && At(index + 1).Is("(") && (At(index + 3).Is(")") || At(index + 4).Is("'now'")))
            )
            .FirstOrDefault();

    /// <summary>Records a mistake while planning.</summary>
    public void Reject(int position, string message) => Settings.Reject(Key, Placed(position, message));

    public PipelineException Mistake(int? position, string message) =>
        File is null
            ? Settings.Mistake(Key, Placed(position, message))
            : new PipelineException(new PipelineMistake(File.Path, message, LineAt(position)));

    private int? LineAt(int? position) =>
        position is { } offset && offset >= 0 && offset <= Text.Length ? Text.AsSpan(0, offset).Count('\n') + 1 : null;

    private string Placed(int? position, string message)
    {
        var line = LineAt(position);
        return File is not null ? $"{new PipelineMistake(File.Path, message, line)}"
            : line is not null && Text.Trim().Contains('\n') ? $"In line {line} of the SQL: {message}"
            : message;
    }

    private SqlToken At(int index) => _tokens.ElementAtOrDefault(index) ?? new SqlToken(" ", Text.Length);

    /// <summary>Matches <c>name [(columns)] AS [NOT] [MATERIALIZED] (</c> after WITH or a comma.</summary>
    private bool StartsDefinition(int index)
    {
        if (!At(index - 1).Is("WITH", "RECURSIVE", ","))
        {
            return false;
        }

        var next = At(index + 1).Is("(") ? _tokens.FindIndex(index, token => token.Is(")")) + 1 : index + 1;
        return At(next).Is("AS") && At(next + 1).Is("(", "NOT", "MATERIALIZED");
    }
}
