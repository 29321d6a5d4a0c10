using Quadrat.Core.Problems;

namespace Quadrat.Statistics.Expressions;

/// <summary>Reads arithmetic by precedence climbing, with R's precedence: -2^2 is -4, and 2^3^2 is 512.</summary>
internal sealed class ExpressionParser(string text, IReadOnlyList<string>? knownNames)
{
    public const int LongestText = 10_000;
    public const int GreatestDepth = 200;

    private const int NotPrecedence = 3;

    private List<Token> _tokens = [];
    private int _next;
    private int _nesting;

    private Token Ahead => _tokens[_next];

    private int PrecedenceAhead => Ahead.Kind == TokenKind.Symbol ? Notation.PrecedenceOf(Ahead.Text) : 0;

    public Expression Parse()
    {
        if (text.Length > LongestText)
        {
            throw new ExpressionException(text, LongestText, $"An expression may have {LongestText} characters. Shorten it.");
        }

        _tokens = ExpressionTokens.Of(text);
        var expression = ParseAbove(0);
        return Ahead.Kind == TokenKind.End ? expression : throw Unexpected("an operator such as + or *");
    }

    /// <summary>Reads an operand, and then every operator that binds more tightly than the given precedence.</summary>
    private Expression ParseAbove(int weakest)
    {
        _nesting++;
        RefusePastLimits(_nesting, size: 0);
        var left = ParseOperand();
        while (PrecedenceAhead > weakest)
        {
            var precedence = PrecedenceAhead;
            var symbol = Take().Text;

            // Only powers group from the right.
            var right = ParseAbove(precedence == Notation.PowerPrecedence ? precedence - 1 : precedence);
            left = Combine(symbol, left, right);
            RefuseChain(symbol);
            RefusePastLimits(left.Depth, left.Size);
        }

        RefusePastLimits(left.Depth, left.Size);
        _nesting--;
        return left;
    }

    private Expression ParseOperand()
    {
        if (Ahead.Kind == TokenKind.Number)
        {
            return ParseNumber(Take());
        }

        if (Ahead.Kind == TokenKind.Name)
        {
            var name = Take();
            return Accept("(") ? ParseCall(name) : ParseName(name);
        }

        return Accept("(") ? Closed(ParseAbove(0))
            : Accept("-") ? new Operation(Operator.Negate, ParseAbove(Notation.SignPrecedence))
            : Accept("+") ? ParseAbove(Notation.SignPrecedence)
            : Accept("!") ? new Operation(Operator.Equal, ParseAbove(NotPrecedence), 0)
            : throw Unexpected("a number, a name or \"(\"");
    }

    private Constant ParseNumber(Token token)
    {
        var value = double.Parse(token.Text);
        return double.IsFinite(value) ? new Constant(value) : throw At(token, "This number is too large.");
    }

    private Expression ParseName(Token token)
    {
        var isKnown = knownNames?.Contains(token.Text) == true;
        if (token.Text == "pi" && !isKnown)
        {
            return Math.PI;
        }

        if (knownNames is not null && !isKnown)
        {
            throw At(token, $"{token} is not known. {Spelling.Suggest(token.Text, knownNames)}");
        }

        return new Variable(token.Text);
    }

    private Expression ParseCall(Token name)
    {
        var arity = Functions.ArityOf(name.Text)
            ?? throw At(
                name,
                knownNames?.Contains(name.Text) == true
                    ? $"{name} is not a function. To multiply, write {name.Text} * (…)."
                    : $"There is no function {name}. {Spelling.Suggest(name.Text, Functions.Names)}"
            );
        List<Expression> arguments = [ParseAbove(0)];
        while (Accept(","))
        {
            arguments.Add(ParseAbove(0));
        }

        return Closed(arguments).Count == arity
            ? Functions.Call(name.Text, [.. arguments])
            : throw At(name, $"{name} takes {arity} argument{(arity == 1 ? "" : "s")}, not {arguments.Count}.");
    }

    private static Operation Combine(string symbol, Expression left, Expression right) =>
        symbol switch
        {
            "|" or "||" => new Operation(Operator.Max, IsTrue(left), IsTrue(right)),
            "&" or "&&" => new Operation(Operator.Min, IsTrue(left), IsTrue(right)),
            ">" => new Operation(Operator.Less, right, left),
            ">=" => new Operation(Operator.LessOrEqual, right, left),
            "**" => new Operation(Operator.Power, left, right),
            _ => new Operation(Notation.OperatorOf(symbol), left, right),
        };

    private static Operation IsTrue(Expression value) => new(Operator.NotEqual, value, 0);

    private T Closed<T>(T inside) => Accept(")") ? inside : throw Unexpected("an operator or \")\"");

    private Token Take() => _tokens[_next++];

    /// <summary>Takes the next token if it is this symbol.</summary>
    private bool Accept(string symbol)
    {
        if (!Ahead.Is(symbol))
        {
            return false;
        }

        _next++;
        return true;
    }

    /// <summary>0 &lt; x &lt; 10 would compare the 0 or 1 of the first test with 10. R refuses it too.</summary>
    private void RefuseChain(string previous)
    {
        if (Notation.IsOrdering(previous) && Ahead.Kind == TokenKind.Symbol && Notation.IsOrdering(Ahead.Text))
        {
            throw At(Ahead, "One comparison cannot follow another. Join them with &, as in 0 < x & x < 10.");
        }
    }

    private void RefusePastLimits(int depth, double size)
    {
        // Functions such as tan repeat their argument, so a short text can make a vast tree.
        if (depth > GreatestDepth || size > 2 * LongestText)
        {
            throw At(Ahead, $"An expression may nest or chain {GreatestDepth} operations. Shorten it.");
        }
    }

    private ExpressionException Unexpected(string expected) => At(Ahead, $"Expected {expected}, but found {Ahead}.");

    private ExpressionException At(Token token, string problem) => new(text, token.Position, problem);
}
