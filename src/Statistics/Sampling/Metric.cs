using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>
/// The map W = D (I + Σ stretch · u uᵀ) from a space where the posterior is near standard normal: a scale for each coordinate,
/// and a few directions among the coupled coordinates. The mass matrix is (W Wᵀ)⁻¹. Arrays are padded to whole vectors.
/// </summary>
internal sealed class Metric(int dimension, double[] scales, int[] coupled, double[][] directions, double[] stretches)
{
    private readonly DenseRows _amounts = new(directions.Length, coupled.Length, (k, i) => stretches[k] * directions[k][i]);
    private readonly DenseRows _changes = new(coupled.Length, directions.Length, (i, k) => directions[k][i]);

    public Metric(int dimension, double[] scales)
        : this(dimension, scales, [], [], []) { }

    public int Dimension => dimension;

    /// <summary>
    /// The greatest standard deviation that warm-up saw along a coupled coordinate, in units of the metric's. It is over 1 for a
    /// group's scale, which many small dependences on the effects make steeper than it is narrow.
    /// </summary>
    public double GreatestWidth { get; init; } = 1;

    public MetricScratch NewScratch() =>
        new(new double[Lanes.Padded(coupled.Length)], new double[Lanes.Padded(stretches.Length)]);

    /// <summary>end = start + time × W momentum.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Drift(double[] start, double time, double[] momentum, double[] end, MetricScratch scratch)
    {
        var from = Lanes.Of(start);
        var by = Lanes.Of(momentum);
        var factors = Lanes.Of(scales);
        var to = Lanes.Of(end);
        for (var i = 0; i < to.Length; i++)
        {
            to[i] = Vector512.MultiplyAddEstimate(by[i] * factors[i], Lanes.All(time), from[i]);
        }

        var changes = ChangesByStretching(momentum, scratch);
        for (var i = 0; i < coupled.Length; i++)
        {
            end[coupled[i]] += time * scales[coupled[i]] * changes[i];
        }
    }

    /// <summary>Replaces a gradient by Wᵀ gradient.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Whiten(double[] gradient, MetricScratch scratch)
    {
        var result = Lanes.Of(gradient);
        var factors = Lanes.Of(scales);
        for (var i = 0; i < result.Length; i++)
        {
            result[i] *= factors[i];
        }

        var changes = ChangesByStretching(gradient, scratch);
        for (var i = 0; i < coupled.Length; i++)
        {
            gradient[coupled[i]] += changes[i];
        }
    }

    /// <summary>Σ stretch · u uᵀ x, for each coupled coordinate.</summary>
    [MethodImpl(Lanes.Hot)]
    private double[] ChangesByStretching(double[] vector, MetricScratch scratch)
    {
        // A step outside the support leaves NaN in the padding.
        var part = scratch.OfCoupled;
        part.AsSpan(coupled.Length).Clear();
        for (var i = 0; i < coupled.Length; i++)
        {
            part[i] = vector[coupled[i]];
        }

        _amounts.Multiply(part, scratch.OfDirections);
        _changes.Multiply(scratch.OfDirections, part);
        return part;
    }
}

/// <summary>One chain's working memory for a <see cref="Metric"/>, which the chains share.</summary>
internal sealed record MetricScratch(double[] OfCoupled, double[] OfDirections);
