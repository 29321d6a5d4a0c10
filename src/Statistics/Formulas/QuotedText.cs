using Quadrat.Statistics.Expressions;

namespace Quadrat.Statistics.Formulas;

/// <summary>A text in a formula's arithmetic. It stands only beside a column, in a test such as <c>site == "A"</c>.</summary>
internal sealed record QuotedText(string Text) : Expression
{
    internal override string Label => $"\"{Text}\"";

    /// <summary>The column and the text, if a part of an expression is a test of one against the other.</summary>
    public static (string Column, string Text)? TestIn(Expression part) =>
        part is Operation { Operator: Operator.Equal or Operator.NotEqual } test
            ? test.Arguments switch
            {
                [Variable column, QuotedText quoted] => (column.Name, quoted.Text),
                [QuotedText quoted, Variable column] => (column.Name, quoted.Text),
                _ => null,
            }
            : null;

    public static IEnumerable<(string Column, string Text)> TestsIn(IEnumerable<Expression> expressions) =>
        Subexpressions(expressions).Select(TestIn).OfType<(string, string)>();

    /// <summary>The expression with each test replaced by what is given for its being an equality.</summary>
    public static Expression WithoutTests(Expression part, Func<string, string, Expression> isEqual)
    {
        if (part is not Operation operation)
        {
            return part;
        }

        if (TestIn(part) is var (column, text))
        {
            return operation.Operator == Operator.Equal ? isEqual(column, text) : 1 - isEqual(column, text);
        }

        return new Operation(operation.Operator, [.. operation.Arguments.Select(argument => WithoutTests(argument, isEqual))]);
    }
}
