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
internal sealed class LeadingJumps
{
    /// <summary>An offer costs about a third of a gradient. A level with many rows accepts one in ten or so.</summary>
    private const int Offers = 32;

    private readonly CorrelatedEffects _block;
    private readonly AdditiveEffects _additive;
    private readonly ModelLikelihood _byLevel;
    private readonly double[] _values;
    private readonly double[] _unusedGradient;
    private readonly double[] _offeredZ;
    private readonly double[] _densities;

    /// <param name="values">The chain's working memory for the model's values.</param>
    public LeadingJumps(CorrelatedEffects block, double[] values)
    {
        _block = block;
        _additive = block.Additive!;
        _byLevel = _additive.Design.Rest.Copy(_additive.EvaluateLevels);
        _values = values;
        _unusedGradient = new double[values.Length];
        _densities = new double[_additive.Design.Levels.Length];
        _offeredZ = new double[Lanes.Padded(_additive.Design.Leading * _densities.Length)];
    }

    /// <param name="z">Begins with the leading z of the position that was last constrained.</param>
    [MethodImpl(Lanes.Hot)]
    public void Jump(Span<double> z, RandomStream random)
    {
        var width = _additive.Design.Leading;
        DensitiesAt(z).CopyTo(_densities, 0);
        for (var offer = 0; offer < Offers; offer++)
        {
            LaneNormals.Fill(_offeredZ, random);
            var offered = DensitiesAt(_offeredZ);
            for (var level = 0; level < _densities.Length; level++)
            {
                if (random.NextDouble() < Math.Exp(offered[level] - _densities[level]))
                {
                    _densities[level] = offered[level];
                    _offeredZ.AsSpan(level * width, width).CopyTo(z[(level * width)..]);
                }
            }
        }
    }

    private double[] DensitiesAt(ReadOnlySpan<double> z)
    {
        _block.WriteLeadingEffects(z, _values);
        _additive.SetLeadingZ(z);
        _byLevel.Evaluate(_values, _unusedGradient);
        return _additive.LevelDensities;
    }
}
