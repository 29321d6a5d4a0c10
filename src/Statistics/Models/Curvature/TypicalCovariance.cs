using MathNet.Numerics.LinearAlgebra;

namespace Quadrat.Statistics.Models.Curvature;

/// <summary>The covariance Σ of a level's effects at the median scales and the mean correlations of some draws.</summary>
internal sealed class TypicalCovariance
{
    /// <summary>Keeps the matrix invertible when every draw has a correlation near ±1.</summary>
    private const double Shrinkage = 0.999;

    private readonly double[] _scales;

    public TypicalCovariance(GroupSlots group, IReadOnlyList<double[]> draws)
    {
        _scales = new double[group.Width];
        for (var column = 0; column < group.Width; column++)
        {
            double[] scales = [.. draws.Select(values => values[group.FirstScale + column])];
            Array.Sort(scales);
            _scales[column] = scales[scales.Length / 2];
        }

        Inverse = group.Width == 1 ? [1 / Variance(0)] : Invert(group, draws);
    }

    /// <summary>Σ⁻¹ by rows.</summary>
    public double[] Inverse { get; }

    public double Variance(int column) => _scales[column] * _scales[column];

    private double[] Invert(GroupSlots group, IReadOnlyList<double[]> draws)
    {
        var covariance = CreateMatrix.Dense<double>(group.Width, group.Width);
        var correlation = group.FirstCorrelation;
        for (var row = 0; row < group.Width; row++)
        {
            covariance[row, row] = Variance(row);
            for (var column = 0; column < row; column++, correlation++)
            {
                var mean = draws.Average(values => values[correlation]);
                covariance[row, column] = Shrinkage * mean * _scales[row] * _scales[column];
                covariance[column, row] = covariance[row, column];
            }
        }

        return covariance.Inverse().ToRowMajorArray();
    }
}
