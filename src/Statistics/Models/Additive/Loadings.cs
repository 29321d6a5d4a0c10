using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Additive;

/// <summary>
/// With effects u = T z, what each standard normal z adds to a mean through the additive effects: wᵀ T for each distinct design
/// row w. Levels share these, and the covariances that the additive effects' own z give to each two rows.
/// </summary>
internal sealed class Loadings(AdditiveDesign design)
{
    private readonly int _leading = design.Leading;
    private readonly double[][] _own = NewRows(design.Rows.Length, design);
    private readonly double[][] _ownGradient = NewRows(design.Rows.Length, design);

    /// <summary>The part of T in the rows and columns of the additive effects, and later its gradient.</summary>
    private readonly double[][] _ownFactor = NewRows(design.Columns.Count, design);

    /// <summary>For each leading z, the loading of each row.</summary>
    public double[][] Shared { get; } = LevelVectors.New(design.Leading, design.Rows.Length);

    public double[][] SharedGradient { get; } = LevelVectors.New(design.Leading, design.Rows.Length);

    public double[] Covariances { get; } = new double[design.Pairs.Length];

    public double[] CovarianceGradient { get; } = new double[design.Pairs.Length];

    /// <summary>A row's loadings on the additive effects' own z.</summary>
    public ReadOnlySpan<double> Own(int row) => _own[row].AsSpan(0, _ownFactor.Length);

    /// <summary>Also clears the gradients.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Update(double[,] factor)
    {
        Clear(Shared);
        Clear(SharedGradient);
        Clear(_own);
        Clear(_ownGradient);
        Clear(_ownFactor);
        CovarianceGradient.AsSpan().Clear();
        for (var k = 0; k < _ownFactor.Length; k++)
        {
            for (var j = 0; j <= k; j++)
            {
                _ownFactor[k][j] = factor[_leading + k, _leading + j];
            }

            for (var j = 0; j < _leading; j++)
            {
                Lanes.AddScaled(design.RowsByEffect[k], factor[_leading + k, j], Shared[j]);
            }
        }

        foreach (var entry in design.RowEntries)
        {
            Lanes.AddScaled(_ownFactor[entry.Column], entry.Value, _own[entry.Row]);
        }

        for (var pair = 0; pair < Covariances.Length; pair++)
        {
            Covariances[pair] = Lanes.Dot(_own[design.Pairs[pair].First], _own[design.Pairs[pair].Second]);
        }
    }

    /// <summary>Adds to the gradient by T.</summary>
    [MethodImpl(Lanes.Hot)]
    public void PullBack(double[,] byFactor)
    {
        for (var pair = 0; pair < Covariances.Length; pair++)
        {
            var (first, second) = design.Pairs[pair];
            Lanes.AddScaled(_own[second], CovarianceGradient[pair], _ownGradient[first]);
            Lanes.AddScaled(_own[first], CovarianceGradient[pair], _ownGradient[second]);
        }

        Clear(_ownFactor);
        foreach (var entry in design.RowEntries)
        {
            Lanes.AddScaled(_ownGradient[entry.Row], entry.Value, _ownFactor[entry.Column]);
        }

        for (var k = 0; k < _ownFactor.Length; k++)
        {
            for (var j = 0; j <= k; j++)
            {
                byFactor[_leading + k, _leading + j] += _ownFactor[k][j];
            }

            for (var j = 0; j < _leading; j++)
            {
                byFactor[_leading + k, j] += Lanes.Dot(design.RowsByEffect[k], SharedGradient[j]);
            }
        }
    }

    private static double[][] NewRows(int count, AdditiveDesign design) => LevelVectors.New(count, design.Columns.Count);

    [MethodImpl(Lanes.Inline)]
    private static void Clear(double[][] rows)
    {
        foreach (var row in rows)
        {
            row.AsSpan().Clear();
        }
    }
}
