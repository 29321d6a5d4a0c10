using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>
/// The map W = D (I + Σ stretch · u uᵀ) from a space where the posterior is near standard normal: a scale for each coordinate,
/// and a few directions among the coupled coordinates. The mass matrix is (W Wᵀ)⁻¹. Arrays are padded to whole vectors.
/// </summary>
internal sealed class Metric(double[] scales, int[] coupled, double[][] directions, double[] stretches)
{
    public Metric(double[] scales)
        : this(scales, [], [], []) { }

    /// <summary>
    /// The greatest standard deviation that warm-up saw along a coupled coordinate, in units of the metric's. It is over 1 for a
    /// group's scale, which many small dependences on the effects make steeper than it is narrow.
    /// </summary>
    public double GreatestWidth { get; init; } = 1;

    /// <summary>The length of the working memory that the methods take.</summary>
    public int ScratchLength => Lanes.Padded(coupled.Length);

    /// <summary>result = W momentum.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Velocity(double[] momentum, double[] result, double[] scratch)
    {
        momentum.AsSpan().CopyTo(result);
        Stretch(result, scratch);
        Scale(result);
    }

    /// <summary>Replaces a gradient by Wᵀ gradient.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Whiten(double[] gradient, double[] scratch)
    {
        Scale(gradient);
        Stretch(gradient, scratch);
    }

    [MethodImpl(Lanes.Inline)]
    private void Scale(double[] vector)
    {
        var result = Lanes.Of(vector);
        var factors = Lanes.Of(scales);
        for (var i = 0; i < result.Length; i++)
        {
            result[i] *= factors[i];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Stretch(double[] vector, double[] part)
    {
        // A step outside the support leaves NaN in the padding.
        part.AsSpan(coupled.Length).Clear();
        for (var i = 0; i < coupled.Length; i++)
        {
            part[i] = vector[coupled[i]];
        }

        Span<double> amounts = stackalloc double[directions.Length];
        for (var k = 0; k < directions.Length; k++)
        {
            amounts[k] = stretches[k] * Lanes.Dot(directions[k], part);
        }

        for (var k = 0; k < directions.Length; k++)
        {
            Lanes.AddScaled(directions[k], amounts[k], part);
        }

        for (var i = 0; i < coupled.Length; i++)
        {
            vector[coupled[i]] = part[i];
        }
    }
}
