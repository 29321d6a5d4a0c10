using System.Numerics.Tensors;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Expressions;

/// <summary>Each operator over whole columns: by vector instructions where they give the scalar answer, or else by row.</summary>
internal static class ColumnArithmetic
{
    public static void Compute(
        Operator operation,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> c,
        Span<double> result
    )
    {
        if (result.Length > 1 && TryVectorised(operation, a, b, result))
        {
            return;
        }

        for (var row = 0; row < result.Length; row++)
        {
            result[row] = operation.Compute(a[row], b[row], c[row]);
        }
    }

    private static bool TryVectorised(Operator operation, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        switch (operation)
        {
            case Operator.Negate:
                TensorPrimitives.Negate(a, result);
                return true;
            case Operator.Exp:
                TensorPrimitives.Exp(a, result);
                return true;
            case Operator.Log:
                TensorPrimitives.Log(a, result);
                return true;
            case Operator.Sqrt:
                TensorPrimitives.Sqrt(a, result);
                return true;
            case Operator.InverseLogit:
                TensorPrimitives.Sigmoid(a, result);
                return true;
            case Operator.ExpM1:
                ExpMinusOne(a, result);
                return true;
            case Operator.LogNormalCdf:
                NormalTail.LogCdf(a, result);
                return true;
            case Operator.Add:
                TensorPrimitives.Add(a, b, result);
                return true;
            case Operator.Subtract:
                TensorPrimitives.Subtract(a, b, result);
                return true;
            case Operator.Multiply:
                TensorPrimitives.Multiply(a, b, result);
                return true;
            case Operator.Divide:
                TensorPrimitives.Divide(a, b, result);
                return true;
            case Operator.Min:
                TensorPrimitives.Min(a, b, result);
                return true;
            case Operator.Max:
                TensorPrimitives.Max(a, b, result);
                return true;
            case Operator.Power when !b.ContainsAnyExcept(2):
                TensorPrimitives.Multiply(a, a, result);
                return true;
            case Operator.Power or Operator.TimesLog:
                ThroughLogarithm(operation, a, b, result);
                return true;
            default:
                return false;
        }
    }

    private static void ExpMinusOne(ReadOnlySpan<double> a, Span<double> result)
    {
        TensorPrimitives.Exp(a, result);
        for (var row = 0; row < result.Length; row++)
        {
            // Near zero the difference would lose its digits.
            result[row] = Math.Abs(a[row]) < 0.01 ? Operator.ExpM1.Compute(a[row]) : result[row] - 1;
        }
    }

    private static void ThroughLogarithm(Operator operation, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        var isPower = operation == Operator.Power;
        TensorPrimitives.Log(isPower ? a : b, result);
        TensorPrimitives.Multiply(result, isPower ? b : a, result);
        if (isPower)
        {
            TensorPrimitives.Exp(result, result);
        }

        // Zeros and negative bases give NaN above, and have a value of their own.
        for (var row = 0; row < result.Length; row++)
        {
            result[row] = double.IsNaN(result[row]) ? operation.Compute(a[row], b[row]) : result[row];
        }
    }
}
