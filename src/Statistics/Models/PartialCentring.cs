using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// What <see cref="IndependentEffects"/> does, for several effects a level. Given u = T z and a level's evidence, z would have
/// precision I + TᵀHT = C Cᵀ and mean C⁻ᵀa, with a = C⁻¹Tᵀg. So the sampler moves w in z = C⁻ᵀ(a + w). Vectors and matrices hold
/// all the levels at once, as in <see cref="LevelVectors"/>, and a bar marks the gradient by something.
/// </summary>
internal sealed class PartialCentring(GroupSlots slots, GroupEvidence evidence) : ILevelCoordinates
{
    private readonly int _levels = slots.Levels.Length;
    private readonly LevelPrecisions _precisions = new(slots, evidence.Precisions);
    private readonly double[] _levelByLevel = new double[Lanes.Padded(slots.EffectCount)];

    // g, a, a + w, z, w̄, and working memory.
    private readonly double[][] _pulls = NewVector(slots);
    private readonly double[][] _centres = NewVector(slots);
    private readonly double[][] _shifted = NewVector(slots);
    private readonly double[][] _z = NewVector(slots);
    private readonly double[][] _byW = NewVector(slots);
    private readonly double[][] _vector = NewVector(slots);

    public int Dimension => slots.EffectCount;

    [MethodImpl(Lanes.Hot)]
    public double Constrain(double[,] factor, ReadOnlySpan<double> free, Span<double> values)
    {
        var logPrior = FindCentres(factor, values);
        LevelVectors.Read(free, _levels, _shifted);
        for (var i = 0; i < _z.Length; i++)
        {
            Lanes.AddScaled(_centres[i], 1, _shifted[i]);
            _shifted[i].AsSpan().CopyTo(_z[i]);
        }

        _precisions.Factors.SolveTransposed(_z);
        LevelVectors.Multiply(factor, _z, _vector);
        LevelVectors.Write(_vector, _levels, values[slots.Effects]);
        foreach (var z in _z)
        {
            logPrior -= 0.5 * Lanes.Dot(z, z);
        }

        return logPrior;
    }

    [MethodImpl(Lanes.Hot)]
    public void PullBack(double[,] factor, Span<double> valueGradient, Span<double> freeGradient, double[,] byFactor)
    {
        // w̄ = C⁻¹(Tᵀū − z), and T̄ gains ū zᵀ.
        LevelVectors.Read(valueGradient[slots.Effects], _levels, _vector);
        LevelVectors.AddOuterProduct(_vector, _z, byFactor);
        LevelVectors.MultiplyTransposed(factor, _vector, _byW);
        for (var i = 0; i < _z.Length; i++)
        {
            Lanes.AddScaled(_z[i], -1, _byW[i]);
        }

        _precisions.Factors.Solve(_byW);
        LevelVectors.Write(_byW, _levels, freeGradient);
        _precisions.PullBack(_centres, _shifted, _byW, byFactor);

        // With q = C⁻ᵀw̄, ḡ = T q, and T̄ gains g qᵀ.
        _precisions.Factors.SolveTransposed(_byW);
        LevelVectors.AddOuterProduct(_pulls, _byW, byFactor);
        LevelVectors.Multiply(factor, _byW, _vector);
        LevelVectors.Write(_vector, _levels, _levelByLevel.AsSpan(0, Dimension));
        _levelByLevel.AsSpan(Dimension).Clear();
        evidence.PullBack(_levelByLevel, valueGradient);
    }

    /// <summary>w = Cᵀ T⁻¹u − a.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Unconstrain(double[,] factor, ReadOnlySpan<double> values, Span<double> free)
    {
        FindCentres(factor, values);
        LevelVectors.Read(values[slots.Effects], _levels, _vector);
        LevelVectors.Solve(factor, _vector, _z);
        for (var level = 0; level < _levels; level++)
        {
            for (var i = 0; i < _z.Length; i++)
            {
                free[level * _z.Length + i] = _precisions.Factors.TransposedProduct(_z, i, level) - _centres[i][level];
            }
        }
    }

    private static double[][] NewVector(GroupSlots slots) => LevelVectors.New(slots.Width, slots.Levels.Length);

    /// <summary>Finds g, C and a, and returns the log Jacobian of the map from w to z.</summary>
    [MethodImpl(Lanes.Hot)]
    private double FindCentres(double[,] factor, ReadOnlySpan<double> values)
    {
        var logJacobian = _precisions.Factorise(factor);
        evidence.FindPulls(values, _levelByLevel);
        LevelVectors.Read(_levelByLevel.AsSpan(0, Dimension), _levels, _pulls);
        LevelVectors.MultiplyTransposed(factor, _pulls, _centres);
        _precisions.Factors.Solve(_centres);
        return logJacobian;
    }
}
