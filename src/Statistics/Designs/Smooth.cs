using System.Numerics.Tensors;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Statistics.Designs;

/// <summary>
/// The curved part of one smooth: splines whose weights are normal with one scale. Its straight part is among the coefficients.
/// </summary>
public sealed class Smooth
{
    private readonly SplineBasis _basis;
    private readonly Expression _argument;

    internal Smooth(SplineBasis basis, Expression argument, DesignColumn multiplier)
    {
        _basis = basis;
        _argument = argument;
        Multiplier = multiplier;
        WeightNames = [.. Enumerable.Range(1, basis.Count).Select(k => $"{multiplier.Name}[{k}]")];
    }

    /// <summary>What <c>by</c> multiplies the curve with: a level's indicator, a column, or 1.</summary>
    public DesignColumn Multiplier { get; }

    public string ScaleName => $"sds.{Multiplier.Name}";

    public IReadOnlyList<string> WeightNames { get; }

    /// <summary>The column of each weight.</summary>
    public double[][] Values(Table rows)
    {
        var columns = _basis.At(_argument.Over(rows));
        var multiplier = Multiplier.Values(rows);
        Array.ForEach(columns, column => TensorPrimitives.Multiply<double>(column, multiplier, column));
        return columns;
    }
}
