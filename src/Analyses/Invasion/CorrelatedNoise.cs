using System.Numerics.Tensors;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Invasion;

/// <summary>
/// Series of k normal variables with one standard deviation σ and one correlation ρ. From independent z with mean z̄ over
/// the variables, x = σ (√(1 − ρ) (z − z̄) + √(1 + (k − 1) ρ) z̄), which unlike a Cholesky factor also holds at ρ = ±1.
/// </summary>
internal sealed class CorrelatedNoise(int variables, int length, double sd, double correlation)
{
    private readonly double[] _values = new double[2 * (((variables * length) + 1) / 2)];
    private readonly double[] _angles = new double[((variables * length) + 1) / 2];
    private readonly double[] _shared = new double[length];

    public Span<double> this[int variable] => _values.AsSpan(variable * length, length);

    /// <summary>Below −1 / (k − 1), the sum of k variables would have a negative variance.</summary>
    public static double LeastCorrelation(int variables) => -1.0 / Math.Max(1, variables - 1);

    public void Draw(RandomStream random)
    {
        DrawIndependent(random);
        var ownWeight = Math.Sqrt(1 - correlation);
        var meanWeight = Math.Sqrt(1 + ((variables - 1) * correlation));

        // Rearranged, x = σ ownWeight z + σ (meanWeight − ownWeight) z̄, whose second term all the variables share.
        Array.Clear(_shared);
        for (var variable = 0; variable < variables; variable++)
        {
            TensorPrimitives.MultiplyAdd(this[variable], sd * (meanWeight - ownWeight) / variables, _shared, _shared);
        }

        for (var variable = 0; variable < variables; variable++)
        {
            TensorPrimitives.MultiplyAdd(this[variable], sd * ownWeight, _shared, this[variable]);
        }
    }

    /// <summary>The Box-Muller transform, which has no rejections and so runs in vector lanes.</summary>
    private void DrawIndependent(RandomStream random)
    {
        var radii = _values.AsSpan(0, _angles.Length);
        var rest = _values.AsSpan(_angles.Length);
        for (var i = 0; i < radii.Length; i++)
        {
            radii[i] = random.NextDouble();
            _angles[i] = Math.Tau * random.NextDouble();
        }

        // With u uniform and r = √(−2 ln u), both r sin θ and r cos θ are standard normal.
        TensorPrimitives.Log(radii, radii);
        TensorPrimitives.Multiply(radii, -2, radii);
        TensorPrimitives.Sqrt(radii, radii);
        TensorPrimitives.Sin(_angles, rest);
        TensorPrimitives.Multiply(rest, radii, rest);
        TensorPrimitives.Cos(_angles, _angles);
        TensorPrimitives.Multiply(radii, _angles, radii);
    }
}
