using Quadrat.Core.Problems;

namespace Quadrat.Statistics.Expressions;

/// <summary>A mistake in an expression's text. <see cref="Position"/> counts characters from 1.</summary>
public sealed class ExpressionException(string text, int position, string problem)
    : QuadratException($"At character {position} of \"{Excerpt(text, position)}\": {problem}", ExitCode.Usage)
{
    private const int Context = 40;

    public int Position { get; } = position;

    /// <summary>The message without its place, for callers whose expression is part of a longer text.</summary>
    public string Problem { get; } = problem;

    private static string Excerpt(string text, int position)
    {
        var start = Math.Max(0, position - Context);
        var end = Math.Min(text.Length, position + Context);
        var before = start > 0 ? "…" : "";
        var after = end < text.Length ? "…" : "";
        return before + text[start..end].ReplaceLineEndings(" ") + after;
    }
}
