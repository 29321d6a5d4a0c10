namespace Quadrat.Statistics.Expressions;

/// <summary>The symbols and their precedence, and expressions as text that parses back to the same value.</summary>
internal static class Notation
{
    public const int SignPrecedence = 8;
    public const int PowerPrecedence = 9;

    private static readonly Dictionary<Operator, string> Symbols = new()
    {
        [Operator.Add] = "+",
        [Operator.Subtract] = "-",
        [Operator.Multiply] = "*",
        [Operator.Divide] = "/",
        [Operator.Power] = "^",
        [Operator.Modulo] = "%%",
        [Operator.Less] = "<",
        [Operator.LessOrEqual] = "<=",
        [Operator.Equal] = "==",
        [Operator.NotEqual] = "!=",
    };

    /// <summary>How tightly an infix symbol binds, or 0 for anything else.</summary>
    public static int PrecedenceOf(string symbol) =>
        symbol switch
        {
            "|" or "||" => 1,
            "&" or "&&" => 2,
            "<" or "<=" or ">" or ">=" or "==" or "!=" => 4,
            "+" or "-" => 5,
            "*" or "/" => 6,
            "%%" => 7,
            "^" or "**" => PowerPrecedence,
            _ => 0,
        };

    public static bool IsOrdering(string symbol) => symbol is "<" or "<=" or ">" or ">=";

    public static Operator OperatorOf(string symbol) => Symbols.First(entry => entry.Value == symbol).Key;

    public static string Write(Expression expression) =>
        expression switch
        {
            Constant constant => $"{constant.Value}",
            Variable variable => ExpressionTokens.IsPlainName(variable.Name) ? variable.Name : $"`{variable.Name}`",
            Operation { Operator: Operator.Negate } node => $"-{Operand(node.Arguments[0], PowerPrecedence)}",
            Operation node when Symbols.TryGetValue(node.Operator, out var symbol) => Infix(node, symbol),
            Operation node => $"{Functions.NameOf(node.Operator)}({string.Join(", ", node.Arguments)})",
            _ => expression.Label,
        };

    private static string Infix(Operation node, string symbol)
    {
        var precedence = PrecedenceOf(symbol);
        var weakestOnLeft = IsOrdering(symbol) ? precedence + 1 : precedence;
        return node.Operator == Operator.Power
            ? $"{Operand(node.Arguments[0], precedence + 1)}^{Operand(node.Arguments[1], precedence)}"
            : $"{Operand(node.Arguments[0], weakestOnLeft)} {symbol} {Operand(node.Arguments[1], precedence + 1)}";
    }

    private static string Operand(Expression operand, int weakest)
    {
        var precedence = operand switch
        {
            Constant constant when double.IsNegative(constant.Value) => SignPrecedence,
            Operation { Operator: Operator.Negate } => SignPrecedence,
            Operation node when Symbols.TryGetValue(node.Operator, out var symbol) => PrecedenceOf(symbol),
            _ => int.MaxValue,
        };
        return precedence < weakest ? $"({operand})" : $"{operand}";
    }
}
