using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Curvature;

/// <summary>
/// Takes one group's evidence from a precision matrix out of which all later groups have been integrated, and then integrates
/// this group out too. A site is thereby judged by what its plants' differing effects leave known of it, and not by its count of
/// rows.
/// </summary>
internal sealed class GroupElimination(PrecisionMatrix matrix, PlacedGroup group, TypicalCovariance covariance)
{
    private readonly int _width = group.Slots.Width;

    public GroupEvidence Run(CouplingChoice choice)
    {
        var precisions = TakePrecisions();
        var conditionalPrecisions = AddPrior(precisions);
        var slopes = matrix.IsDense(group.First) ? null : SlopesAsTheyStand();
        for (var row = group.End - 1; row >= group.First; row--)
        {
            // Where the likelihood curves upwards, an effect is taken to vary no more than its prior allows.
            ref var pivot = ref matrix.WithinLevel(row, row);
            pivot = Math.Max(pivot, 1 / covariance.Variance((row - group.First) % _width));
            matrix.IntegrateOut(row);
        }

        slopes ??= SlopesOfMeans(conditionalPrecisions);
        return choice.Evidence(group.Slots, precisions, conditionalPrecisions, slopes);
    }

    /// <summary>Each level's H by rows.</summary>
    [MethodImpl(Lanes.Hot)]
    private double[] TakePrecisions()
    {
        var precisions = new double[group.Slots.EffectCount * _width];
        for (var effect = 0; effect < group.Slots.EffectCount; effect++)
        {
            var firstOfLevel = group.First + effect - effect % _width;
            for (var column = 0; column < _width; column++)
            {
                precisions[effect * _width + column] = matrix.WithinLevel(group.First + effect, firstOfLevel + column);
            }
        }

        for (var first = 0; first < precisions.Length; first += _width * _width)
        {
            SmallMatrix.RemoveNegativeDirections(precisions.AsSpan(first, _width * _width), _width);
        }

        return precisions;
    }

    /// <summary>Puts each level's H + Σ⁻¹ into the matrix, and returns them.</summary>
    [MethodImpl(Lanes.Hot)]
    private double[] AddPrior(double[] precisions)
    {
        var sums = new double[precisions.Length];
        for (var effect = 0; effect < group.Slots.EffectCount; effect++)
        {
            var firstOfLevel = group.First + effect - effect % _width;
            for (var column = 0; column < _width; column++)
            {
                var cell = effect * _width + column;
                sums[cell] = precisions[cell] + covariance.Inverse[effect % _width * _width + column];
                matrix.WithinLevel(group.First + effect, firstOfLevel + column) = sums[cell];
            }
        }

        return sums;
    }

    /// <summary>Where the levels are not linked to each other, a pull's slopes are the negated entries of its row.</summary>
    [MethodImpl(Lanes.Hot)]
    private List<PullSlope> SlopesAsTheyStand()
    {
        var slopes = new List<PullSlope>();
        for (var row = group.First; row < group.End; row++)
        {
            var columns = matrix.Columns(row);
            var entries = matrix.Entries(row);
            for (var place = 0; columns[place] < group.First; place++)
            {
                slopes.Add(new PullSlope(row - group.First, columns[place], -entries[place]));
            }
        }

        return slopes;
    }

    /// <summary>
    /// A later group that is crossed with this one links its levels, which the coordinates ignore. The slopes are therefore
    /// (H + Σ⁻¹) R, with R the slopes of the effects' joint mean, so that each level still moves to where it belongs.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private List<PullSlope> SlopesOfMeans(double[] conditionalPrecisions)
    {
        var slopesOfMeans = SolveForMeans();
        var slopes = new List<PullSlope>();
        var ofPull = new double[Lanes.Padded(group.First)];
        for (var effect = 0; effect < slopesOfMeans.Length; effect++)
        {
            Array.Clear(ofPull);
            for (var column = 0; column < _width; column++)
            {
                var ofMean = slopesOfMeans[effect - effect % _width + column];
                Lanes.AddScaled(ofMean, conditionalPrecisions[effect * _width + column], ofPull);
            }

            for (var unknown = 0; unknown < group.First; unknown++)
            {
                if (ofPull[unknown] != 0)
                {
                    slopes.Add(new PullSlope(effect, unknown, ofPull[unknown]));
                }
            }
        }

        return slopes;
    }

    /// <summary>R by substitution, from the rows that integrating out has left.</summary>
    [MethodImpl(Lanes.Hot)]
    private double[][] SolveForMeans()
    {
        var slopes = new double[group.Slots.EffectCount][];
        for (var effect = 0; effect < slopes.Length; effect++)
        {
            var entries = matrix.Entries(group.First + effect);
            slopes[effect] = new double[Lanes.Padded(group.First)];
            for (var unknown = 0; unknown < group.First; unknown++)
            {
                slopes[effect][unknown] = -entries[unknown] / entries[^1];
            }

            for (var other = 0; other < effect; other++)
            {
                if (entries[group.First + other] != 0)
                {
                    Lanes.AddScaled(slopes[other], -entries[group.First + other] / entries[^1], slopes[effect]);
                }
            }
        }

        return slopes;
    }
}
