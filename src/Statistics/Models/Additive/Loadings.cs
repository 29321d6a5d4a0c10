using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Additive;

/// <summary>
/// With effects u = T z, what each standard normal z adds to a mean through the additive effects: wᵀ T for each distinct design
/// row w. Levels share these, and the covariances that the additive effects' own z give to each two rows.
/// </summary>
internal sealed class Loadings(AdditiveDesign design)
{
    private readonly int _leading = design.Leading,
        _width = design.Slots.Width;
    private readonly double[][] _own = NewRows(design, Lanes.Padded(design.Columns.Count));
    private readonly double[][] _ownGradient = NewRows(design, Lanes.Padded(design.Columns.Count));

    /// <summary>The loadings on the leading z, row after row.</summary>
    public double[] Shared { get; } = new double[design.Rows.Length * design.Leading];

    public double[] SharedGradient { get; } = new double[design.Rows.Length * design.Leading];

    public double[] Covariances { get; } = new double[design.Pairs.Length];

    public double[] CovarianceGradient { get; } = new double[design.Pairs.Length];

    /// <summary>A row's loadings on the additive effects' own z.</summary>
    public ReadOnlySpan<double> Own(int row) => _own[row].AsSpan(0, _width - _leading);

    /// <summary>Also clears the gradients.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Update(double[,] factor)
    {
        Array.Clear(Shared);
        Array.Clear(SharedGradient);
        Array.Clear(CovarianceGradient);
        for (var row = 0; row < _own.Length; row++)
        {
            Array.Clear(_own[row]);
            Array.Clear(_ownGradient[row]);
            for (var k = _leading; k < _width; k++)
            {
                var weight = design.Rows[row][k - _leading];
                for (var j = 0; j <= k && weight != 0; j++)
                {
                    Entry(Shared, _own, row, j) += weight * factor[k, j];
                }
            }
        }

        for (var pair = 0; pair < Covariances.Length; pair++)
        {
            Covariances[pair] = Lanes.Dot(_own[design.Pairs[pair].First], _own[design.Pairs[pair].Second]);
        }
    }

    /// <summary>Adds to the gradient by T.</summary>
    [MethodImpl(Lanes.Hot)]
    public void PullBack(double[,] factorGradient)
    {
        for (var pair = 0; pair < Covariances.Length; pair++)
        {
            var (first, second) = design.Pairs[pair];
            Lanes.AddScaled(_own[second], CovarianceGradient[pair], _ownGradient[first]);
            Lanes.AddScaled(_own[first], CovarianceGradient[pair], _ownGradient[second]);
        }

        for (var row = 0; row < _own.Length; row++)
        {
            for (var k = _leading; k < _width; k++)
            {
                var weight = design.Rows[row][k - _leading];
                for (var j = 0; j <= k && weight != 0; j++)
                {
                    factorGradient[k, j] += weight * Entry(SharedGradient, _ownGradient, row, j);
                }
            }
        }
    }

    private static double[][] NewRows(AdditiveDesign design, int length) => [.. design.Rows.Select(_ => new double[length])];

    [MethodImpl(Lanes.Inline)]
    private ref double Entry(double[] shared, double[][] own, int row, int column) =>
        ref column < _leading ? ref shared[row * _leading + column] : ref own[row][column - _leading];
}
