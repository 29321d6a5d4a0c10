using System.Runtime.CompilerServices;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Additive;

/// <summary>
/// A level's mean can often be reached in two ways, such as a high baseline with a negative additive effect or a low one with a
/// positive effect, and trajectories seldom cross from one to the other. So between trajectories each level is offered new
/// leading z from their prior. Given the terms, levels are independent, and each accepts or refuses by Metropolis' rule. It holds
/// working memory.
/// </summary>
/// <param name="rest">The chain's mean without the additive effects.</param>
/// <param name="values">The chain's working memory for the model's values.</param>
internal sealed class LeadingJumps(AdditiveEffects additive, ModelLikelihood rest, double[] values)
{
    /// <summary>An offer costs about a third of a gradient. A level with many rows accepts one in ten or so.</summary>
    private const int Offers = 32;

    private readonly double[] _offeredZ = new double[Lanes.Padded(additive.Leading.Dimension)];
    private readonly double[] _densities = new double[additive.LevelDensities.Length];
    private readonly double[] _chances = new double[additive.LevelDensities.Length];
    private readonly int _levels = additive.Design.Levels.Length;

    /// <param name="z">Begins with the leading z of the position that was last constrained.</param>
    [MethodImpl(Lanes.Hot)]
    public void Jump(Span<double> z, RandomStream random)
    {
        DensitiesAt(z).CopyTo(_densities, 0);
        for (var offer = 0; offer < Offers; offer++)
        {
            LaneNormals.Fill(_offeredZ, random);
            var offered = DensitiesAt(_offeredZ);
            for (var i = 0; i < Lanes.Of(_chances).Length; i++)
            {
                Lanes.Of(_chances)[i] = LaneMath.Exp(Lanes.Of(offered)[i] - Lanes.Of(_densities)[i]);
            }

            for (var level = 0; level < _levels; level++)
            {
                if (random.NextDouble() < _chances[level])
                {
                    _densities[level] = offered[level];
                    Accept(level, z);
                }
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void Accept(int level, Span<double> z)
    {
        for (var coordinate = level; coordinate < additive.Leading.Dimension; coordinate += _levels)
        {
            z[coordinate] = _offeredZ[coordinate];
        }
    }

    private double[] DensitiesAt(ReadOnlySpan<double> z)
    {
        additive.MoveLeading(z, values);
        additive.EvaluateLevels(rest.Location(values));
        return additive.LevelDensities;
    }
}
