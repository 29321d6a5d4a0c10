using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// What <see cref="IndependentEffects"/> does, for several effects a level. Given u = T z and a level's evidence, z would have
/// precision I + TᵀHT = C Cᵀ and mean C⁻ᵀa, with a = C⁻¹Tᵀg. So the sampler moves w in z = C⁻ᵀ(a + w). It holds working memory.
/// </summary>
internal sealed class PartialCentring(GroupSlots slots, GroupEvidence evidence)
{
    private readonly int _k = slots.Width;
    private readonly double[] _pulls = new double[evidence.CentralPulls.Length],
        _byPull = new double[evidence.CentralPulls.Length];

    // Kept for the way back: each level's a, a + w, C⁻¹ and H T.
    private readonly double[] _centres = new double[slots.EffectCount],
        _shifted = new double[slots.EffectCount];
    private readonly double[] _inverses = new double[evidence.Precisions.Length],
        _weighted = new double[evidence.Precisions.Length];
    private readonly double[] _factor = new double[slots.Width * slots.Width];
    private readonly double[] _first = new double[slots.Width * slots.Width],
        _second = new double[slots.Width * slots.Width];

    /// <summary>Each level's z at the last <see cref="Constrain"/>.</summary>
    public double[] Z { get; } = new double[slots.EffectCount];

    /// <summary>Finds z, and returns the log Jacobian.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Constrain(double[,] factor, ReadOnlySpan<double> w, ReadOnlySpan<double> values)
    {
        Buffer.BlockCopy(factor, 0, _factor, 0, _factor.Length * sizeof(double));
        evidence.FindPulls(values, _pulls);
        var logJacobian = 0.0;
        for (var level = 0; level < slots.Levels.Length; level++)
        {
            SmallMatrix.Multiply(Matrix(evidence.Precisions, level), _factor, Matrix(_weighted, level), _k);
            SmallMatrix.TransposeMultiply(_factor, Matrix(_weighted, level), _first, _k);
            logJacobian += SmallMatrix.InvertFactorOfIdentityPlus(_first, Matrix(_inverses, level), _k);
            SmallMatrix.TransposeMultiply(_factor, Vector(_pulls, level), _second.AsSpan(0, _k), _k);
            SmallMatrix.Multiply(Matrix(_inverses, level), _second, Vector(_centres, level), _k);
            for (var i = level * _k; i < (level + 1) * _k; i++)
            {
                _shifted[i] = _centres[i] + w[i];
            }

            SmallMatrix.TransposeMultiply(Matrix(_inverses, level), Vector(_shifted, level), Vector(Z, level), _k);
        }

        return logJacobian;
    }

    /// <summary>Turns the gradient by z into that by w, and adds to the gradients by T and by the values that g follows.</summary>
    [MethodImpl(Lanes.Hot)]
    public void PullBack(Span<double> gradient, double[,] factorGradient, Span<double> valueGradient)
    {
        Span<double> byW = stackalloc double[_k],
            byProjectedPull = stackalloc double[_k];
        for (var level = 0; level < slots.Levels.Length; level++)
        {
            SmallMatrix.Multiply(Matrix(_inverses, level), gradient[(level * _k)..], byW, _k);
            byW.CopyTo(gradient[(level * _k)..]);
            SmallMatrix.TransposeMultiply(Matrix(_inverses, level), byW, byProjectedPull, _k);
            SmallMatrix.Multiply(_factor, byProjectedPull, Vector(_byPull, level), _k);
            var throughC = ThroughCholesky(level, byW);
            for (var i = 0; i < _k; i++)
            {
                for (var j = 0; j <= i; j++)
                {
                    factorGradient[i, j] += throughC[i * _k + j] + _pulls[level * _k + i] * byProjectedPull[j];
                }
            }
        }

        evidence.PullBack(_byPull, valueGradient);
    }

    /// <summary>Replaces each level's z by its w.</summary>
    public void Unconstrain(double[,] factor, Span<double> z, ReadOnlySpan<double> values)
    {
        // With w = 0 this gives the conditional mean of z, from which z lies C⁻ᵀw away.
        Constrain(factor, new double[Z.Length], values);
        for (var index = Z.Length - 1; index >= 0; index--)
        {
            var (level, i) = Math.DivRem(index, _k);
            var inverse = Matrix(_inverses, level);
            z[index] -= Z[index];
            for (var j = i + 1; j < _k; j++)
            {
                z[index] -= inverse[j * _k + i] * z[level * _k + j];
            }

            z[index] /= inverse[i * _k + i];
        }
    }

    /// <summary>The gradient by T through C: H T C⁻ᵀ S C⁻¹, where S mirrors the lower half of −(I + (a + w) w̄ᵀ + w̄ aᵀ).</summary>
    [MethodImpl(Lanes.Hot)]
    private double[] ThroughCholesky(int level, ReadOnlySpan<double> byW)
    {
        for (var i = 0; i < _k; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var outer = _shifted[level * _k + i] * byW[j] + byW[i] * _centres[level * _k + j];
                _first[i * _k + j] = _first[j * _k + i] = -outer - (i == j ? 1 : 0);
            }
        }

        SmallMatrix.Multiply(_first, Matrix(_inverses, level), _second, _k);
        SmallMatrix.TransposeMultiply(Matrix(_inverses, level), _second, _first, _k);
        SmallMatrix.Multiply(Matrix(_weighted, level), _first, _second, _k);
        return _second;
    }

    [MethodImpl(Lanes.Inline)]
    private Span<double> Vector(double[] all, int level) => all.AsSpan(level * _k, _k);

    [MethodImpl(Lanes.Inline)]
    private Span<double> Matrix(double[] all, int level) => all.AsSpan(level * _k * _k, _k * _k);
}
