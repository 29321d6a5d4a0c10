using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.Terms;

/// <summary>An operator or function, class by class. An argument with one value stands for every class.</summary>
internal sealed class ArithmeticTerm(Operator operation, RateTerm[] arguments) : RateTerm(Varies.Never, arguments)
{
    public override object Compute(RateValues values)
    {
        var a = values.Numbers(arguments[0]);
        var b = arguments.Length > 1 ? values.Numbers(arguments[1]) : a;
        var c = arguments.Length > 2 ? values.Numbers(arguments[2]) : a;

        // Handing on an argument itself, and not a copy, lets a kernel see that two moves have the same amounts.
        if (operation == Operator.Multiply && (a is [1] || b is [1]))
        {
            return a is [1] ? b : a;
        }

        if (operation == Operator.IfElse && b.Length >= Math.Max(a.Length, c.Length) && !a.AsSpan().Contains(0))
        {
            return b;
        }

        var result = new double[Math.Max(a.Length, Math.Max(b.Length, c.Length))];
        if (a.Length != b.Length || !TryVectorised(a, b, result))
        {
            ComputeByClass(a, b, c, result);
        }

        return result;
    }

    private bool TryVectorised(double[] a, double[] b, double[] result)
    {
        switch (operation)
        {
            case Operator.Add:
                TensorPrimitives.Add<double>(a, b, result);
                return true;
            case Operator.Subtract:
                TensorPrimitives.Subtract<double>(a, b, result);
                return true;
            case Operator.Multiply:
                BinArithmetic<double>.Multiply(a, b, result);
                return true;
            case Operator.Divide:
                TensorPrimitives.Divide<double>(a, b, result);
                return true;
            default:
                return false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ComputeByClass(double[] a, double[] b, double[] c, double[] result)
    {
        for (var index = 0; index < result.Length; index++)
        {
            result[index] = operation.Compute(a.At(index), b.At(index), c.At(index));
        }
    }
}
