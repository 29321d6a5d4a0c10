namespace Quadrat.Statistics.Expressions;

/// <summary>The functions that an expression may call, under their R and Stan names.</summary>
internal static class Functions
{
    private static readonly OrderedDictionary<string, Operator> Primitive = new()
    {
        ["exp"] = Operator.Exp,
        ["expm1"] = Operator.ExpM1,
        ["log"] = Operator.Log,
        ["log1p"] = Operator.Log1P,
        ["sqrt"] = Operator.Sqrt,
        ["abs"] = Operator.Abs,
        ["sign"] = Operator.Sign,
        ["floor"] = Operator.Floor,
        ["sin"] = Operator.Sin,
        ["cos"] = Operator.Cos,
        ["tanh"] = Operator.Tanh,
        ["inv_logit"] = Operator.InverseLogit,
        ["plogis"] = Operator.InverseLogit,
        ["log_pnorm"] = Operator.LogNormalCdf,
        ["pow"] = Operator.Power,
        ["min"] = Operator.Min,
        ["pmin"] = Operator.Min,
        ["max"] = Operator.Max,
        ["pmax"] = Operator.Max,
        ["xlogy"] = Operator.TimesLog,
        ["ifelse"] = Operator.IfElse,
    };

    private static readonly OrderedDictionary<string, Func<Expression, Expression>> Composite = new()
    {
        ["log10"] = x => Log(x) / Math.Log(10),
        ["log2"] = x => Log(x) / Math.Log(2),
        ["logit"] = x => Log(x / (1 - x)),
        ["qlogis"] = x => Log(x / (1 - x)),
        ["pnorm"] = x => Expression.Apply(Operator.Exp, Expression.Apply(Operator.LogNormalCdf, x)),
        ["ceiling"] = x => -Expression.Apply(Operator.Floor, -x),
        ["tan"] = x => Expression.Apply(Operator.Sin, x) / Expression.Apply(Operator.Cos, x),
    };

    public static IEnumerable<string> Names => Primitive.Keys.Concat(Composite.Keys);

    public static int? ArityOf(string name) =>
        Primitive.TryGetValue(name, out var operation) ? operation.Arity()
        : Composite.ContainsKey(name) ? 1
        : null;

    public static Expression Call(string name, Expression[] arguments) =>
        Primitive.TryGetValue(name, out var operation) ? new Operation(operation, arguments) : Composite[name](arguments[0]);

    public static string NameOf(Operator operation) => Primitive.First(function => function.Value == operation).Key;

    private static Expression Log(Expression x) => Expression.Apply(Operator.Log, x);
}
