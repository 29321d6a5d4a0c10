using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>Each level's precision I + TᵀHT = C Cᵀ for <see cref="PartialCentring"/>, and its gradient by T.</summary>
internal sealed class LevelPrecisions
{
    private readonly int _width;

    // H, H T, and one matrix of working memory, by its rows and by its columns.
    private readonly double[][][] _ofData;
    private readonly double[][][] _weighted;
    private readonly double[][][] _matrix;
    private readonly double[][][] _matrixByColumns;

    /// <param name="ofData">Each level's H in turn, by rows.</param>
    public LevelPrecisions(GroupSlots slots, double[] ofData)
    {
        var levels = slots.Levels.Length;
        _width = slots.Width;
        _ofData = LevelVectors.NewMatrix(_width, levels);
        _weighted = LevelVectors.NewMatrix(_width, levels);
        _matrix = LevelVectors.NewMatrix(_width, levels);
        _matrixByColumns = [.. Enumerable.Range(0, _width).Select(column => Array.ConvertAll(_matrix, row => row[column]))];
        Factors = new LevelFactors(_width, levels);
        LevelVectors.Read(ofData, levels, [.. _ofData.SelectMany(row => row)]);
    }

    /// <summary>C at the last <see cref="Factorise"/>.</summary>
    public LevelFactors Factors { get; }

    /// <summary>Returns the sum of ln det C⁻¹ over the levels.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Factorise(double[,] factor)
    {
        for (var i = 0; i < _width; i++)
        {
            LevelVectors.MultiplyTransposed(factor, _ofData[i], _weighted[i]);
        }

        for (var i = 0; i < _width; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                Factors.Entries[i][j].AsSpan().Fill(i == j ? 1 : 0);
                for (var k = i; k < _width; k++)
                {
                    Lanes.AddScaled(_weighted[k][j], factor[k, i], Factors.Entries[i][j]);
                }
            }
        }

        return Factors.Factorise();
    }

    /// <summary>Through C, T̄ gains H T C⁻ᵀ S C⁻¹, where S mirrors the lower half of −(I + (a + w) w̄ᵀ + w̄ aᵀ).</summary>
    [MethodImpl(Lanes.Hot)]
    public void PullBack(double[][] centres, double[][] shifted, double[][] byW, double[,] byFactor)
    {
        for (var i = 0; i < _width; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                _matrix[i][j].AsSpan().Fill(i == j ? -1 : 0);
                LevelVectors.SubtractProduct(shifted[i], byW[j], _matrix[i][j]);
                LevelVectors.SubtractProduct(byW[i], centres[j], _matrix[i][j]);
                _matrix[i][j].AsSpan().CopyTo(_matrix[j][i]);
            }
        }

        foreach (var row in _matrix)
        {
            Factors.SolveTransposed(row);
        }

        for (var j = 0; j < _width; j++)
        {
            var column = _matrixByColumns[j];
            Factors.SolveTransposed(column);
            for (var i = j; i < _width; i++)
            {
                for (var k = 0; k < _width; k++)
                {
                    byFactor[i, j] += Lanes.Dot(_weighted[i][k], column[k]);
                }
            }
        }
    }
}
