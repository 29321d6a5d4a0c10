using System.Runtime.CompilerServices;
using MathNet.Numerics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Expressions;

/// <summary>In order of the number of arguments. Comparisons give 1 or 0, and any value but 0 counts as true.</summary>
public enum Operator
{
    Negate,
    Exp,
    ExpM1,
    Log,
    Log1P,
    Sqrt,
    Abs,
    Sign,
    Floor,
    Sin,
    Cos,
    Tanh,
    InverseLogit,
    LogNormalCdf,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Modulo,
    Min,
    Max,
    Less,
    LessOrEqual,
    Equal,
    NotEqual,

    /// <summary>a log b, and 0 where a is 0, which keeps the derivative of a power finite at a zero base.</summary>
    TimesLog,
    IfElse,
}

/// <summary>The number of arguments and the value of each <see cref="Operator"/>.</summary>
public static class Operators
{
    public static int Arity(this Operator operation) =>
        operation < Operator.Add ? 1
        : operation < Operator.IfElse ? 2
        : 3;

    /// <summary>What each operator means. Arguments beyond its arity are ignored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Compute(this Operator operation, double a, double b = 0, double c = 0) =>
        operation switch
        {
            Operator.Negate => -a,
            Operator.Exp => Math.Exp(a),
            Operator.ExpM1 => SpecialFunctions.Expm1(a),
            Operator.Log => Math.Log(a),
            Operator.Log1P => LogOnePlus(a),
            Operator.Sqrt => Math.Sqrt(a),
            Operator.Abs => Math.Abs(a),
            Operator.Sign => SignOf(a),
            Operator.Floor => Math.Floor(a),
            Operator.Sin => Math.Sin(a),
            Operator.Cos => Math.Cos(a),
            Operator.Tanh => Math.Tanh(a),
            Operator.InverseLogit => 1 / (1 + Math.Exp(-a)),
            Operator.LogNormalCdf => NormalTail.LogCdf(a),
            Operator.Add => a + b,
            Operator.Subtract => a - b,
            Operator.Multiply => a * b,
            Operator.Divide => a / b,
            Operator.Power => b == 2 ? a * a : Math.Pow(a, b),
            Operator.Modulo => a - b * Math.Floor(a / b),
            Operator.Min => Math.Min(a, b),
            Operator.Max => Math.Max(a, b),
            Operator.Less => a < b ? 1 : 0,
            Operator.LessOrEqual => a <= b ? 1 : 0,
            Operator.Equal => a == b ? 1 : 0,
            Operator.NotEqual => a != b ? 1 : 0,
            Operator.TimesLog => a == 0 ? 0 : a * Math.Log(b),
            _ => a != 0 ? b : c,
        };

    /// <summary>The last factor undoes the rounding of 1 + a.</summary>
    private static double LogOnePlus(double a)
    {
        var sum = 1 + a;
        return sum == 1 || double.IsPositiveInfinity(a) ? a : Math.Log(sum) * (a / (sum - 1));
    }

    /// <summary>Unlike <see cref="Math.Sign(double)"/>, it passes on a NaN.</summary>
    private static double SignOf(double a) => a == 0 || double.IsNaN(a) ? a : Math.CopySign(1, a);
}
