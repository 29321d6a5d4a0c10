namespace Quadrat.Statistics.Expressions;

/// <summary>
/// An immutable arithmetic expression, equal to any other of the same shape. C# operators build expressions and
/// simplify as they go.
/// </summary>
public abstract record Expression
{
    /// <summary>The longest path from this node to a number or a name.</summary>
    public virtual int Depth => 1;

    /// <summary>The number of nodes when written out; a double, since nested substitutions multiply it.</summary>
    public virtual double Size => 1;

    /// <summary>How a node that is not a number, a name or an operation is written.</summary>
    internal virtual string Label => GetType().Name;

    public static implicit operator Expression(double value) => new Constant(value);

    public static Expression operator -(Expression a) => Apply(Operator.Negate, a);

    public static Expression operator +(Expression a, Expression b) => Apply(Operator.Add, a, b);

    public static Expression operator -(Expression a, Expression b) => Apply(Operator.Subtract, a, b);

    public static Expression operator *(Expression a, Expression b) => Apply(Operator.Multiply, a, b);

    public static Expression operator /(Expression a, Expression b) => Apply(Operator.Divide, a, b);

    public static Expression Apply(Operator operation, params Expression[] arguments) => Simplification.Of(operation, arguments);

    public static Expression Min(Expression a, Expression b) => Apply(Operator.Min, a, b);

    public static Expression Max(Expression a, Expression b) => Apply(Operator.Max, a, b);

    public static Expression Below(Expression a, Expression b) => Apply(Operator.Less, a, b);

    public static Expression AtMost(Expression a, Expression b) => Apply(Operator.LessOrEqual, a, b);

    public static Expression IfElse(Expression condition, Expression then, Expression otherwise) =>
        Apply(Operator.IfElse, condition, then, otherwise);

    /// <summary>Reads R-like arithmetic. Where <paramref name="knownNames"/> is given, any other name is a mistake.</summary>
    /// <exception cref="ExpressionException">The text is not a valid expression.</exception>
    public static Expression Parse(string text, IEnumerable<string>? knownNames = null) =>
        new ExpressionParser(text, knownNames?.ToList()).Parse();

    /// <summary>The names used, in order of first appearance.</summary>
    public IReadOnlyList<string> Names() => [.. Subexpressions([this]).OfType<Variable>().Select(variable => variable.Name)];

    /// <summary>Each distinct subexpression once, arguments before their uses: an order in which to compute them.</summary>
    public static IReadOnlyList<Expression> Subexpressions(IEnumerable<Expression> roots)
    {
        var seen = new HashSet<Expression>();
        var order = new List<Expression>();
        foreach (var root in roots)
        {
            Visit(root);
        }

        return order;

        void Visit(Expression node)
        {
            if (!seen.Add(node))
            {
                return;
            }

            foreach (var argument in (node as Operation)?.Arguments ?? [])
            {
                Visit(argument);
            }

            order.Add(node);
        }
    }

    /// <summary>Replaces each name for which <paramref name="replacement"/> is not null, and simplifies.</summary>
    public Expression Substitute(Func<string, Expression?> replacement) =>
        this switch
        {
            Variable variable => replacement(variable.Name) ?? this,
            Operation node => Apply(node.Operator, [.. node.Arguments.Select(argument => argument.Substitute(replacement))]),
            _ => this,
        };

    public Expression Substitute(IReadOnlyDictionary<string, double> values) =>
        Substitute(name => values.TryGetValue(name, out var value) ? new Constant(value) : null);

    public Expression Simplify() => Substitute(_ => null);

    public Expression Derivative(string name) => Differentiation.Of(this, name);

    /// <summary>One value. For many, see <see cref="ScalarProgram"/> and <see cref="ColumnProgram"/>.</summary>
    public double Evaluate(Func<string, double> valueOf) =>
        this switch
        {
            Constant constant => constant.Value,
            Variable variable => valueOf(variable.Name),
            _ => ((Operation)this).Compute(argument => argument.Evaluate(valueOf)),
        };

    public sealed override string ToString() => Notation.Write(this);
}

/// <summary>A number.</summary>
public sealed record Constant(double Value) : Expression;

/// <summary>The name of a column, a parameter or a state.</summary>
public sealed record Variable(string Name) : Expression;

/// <summary>An operator or function with its arguments, exactly as given.</summary>
public sealed record Operation : Expression
{
    private readonly int _hash;

    public Operation(Operator operation, params Expression[] arguments)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(arguments.Length, operation.Arity());
        Operator = operation;
        Arguments = arguments;
        Depth = 1 + arguments.Max(argument => argument.Depth);
        Size = 1 + arguments.Sum(argument => argument.Size);
        IsCondition =
            operation is Operator.Less or Operator.LessOrEqual or Operator.Equal or Operator.NotEqual
            || (operation is Operator.Min or Operator.Max && arguments.All(part => part is Operation { IsCondition: true }));
        _hash = arguments.Aggregate((int)operation, HashCode.Combine);
    }

    public Operator Operator { get; }

    public IReadOnlyList<Expression> Arguments { get; }

    /// <summary>Whether this is a comparison, or the "and" or "or" of some, and so always 0 or 1.</summary>
    public bool IsCondition { get; }

    public override int Depth { get; }

    public override double Size { get; }

    public bool Equals(Operation? other) =>
        ReferenceEquals(this, other)
        || (other?._hash == _hash && other.Operator == Operator && other.Arguments.SequenceEqual(Arguments));

    public override int GetHashCode() => _hash;

    /// <summary>The argument at a position, or the last where there are fewer, so that callers can always pass three.</summary>
    public Expression Argument(int position) => Arguments[Math.Min(position, Arguments.Count - 1)];

    internal double Compute(Func<Expression, double> valueOf) =>
        Operator.Compute(
            valueOf(Arguments[0]),
            Arguments.Count > 1 ? valueOf(Arguments[1]) : 0,
            Arguments.Count > 2 ? valueOf(Arguments[2]) : 0
        );
}
