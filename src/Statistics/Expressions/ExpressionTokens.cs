using System.Text.RegularExpressions;

namespace Quadrat.Statistics.Expressions;

/// <summary>What a piece of an expression's text is.</summary>
internal enum TokenKind
{
    Number,
    Name,
    Symbol,
    End,
}

/// <summary>One piece of an expression's text. Its position counts characters from 1.</summary>
internal readonly record struct Token(TokenKind Kind, string Text, int Position)
{
    public bool Is(string symbol) => Kind == TokenKind.Symbol && Text == symbol;

    public override string ToString() => Kind == TokenKind.End ? "the end" : $"\"{Text}\"";
}

/// <summary>Splits an expression into numbers, names and symbols. A stray character is a symbol that nothing accepts.</summary>
internal static partial class ExpressionTokens
{
    public static List<Token> Of(string text) =>
        [.. AnyToken().Matches(text).Select(ToToken), new Token(TokenKind.End, "", text.Length + 1)];

    public static bool IsPlainName(string name) => Of(name) is [{ Kind: TokenKind.Name } only, _] && only.Text == name;

    private static Token ToToken(Match match) =>
        match.Groups["name"] is { Success: true } name
            ? new Token(TokenKind.Name, name.Value, match.Index + 1)
            : new Token(match.Groups["number"].Success ? TokenKind.Number : TokenKind.Symbol, match.Value, match.Index + 1);

    [GeneratedRegex(
        @"(?<number>([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?)|(?<name>[\p{L}_.][\w.]*)|`(?<name>[^`]+)`"
            + @"|\*\*|%%|[<>=!]=|&&|\|\||\S"
    )]
    private static partial Regex AnyToken();
}
