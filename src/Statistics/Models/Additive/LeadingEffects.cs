using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Additive;

/// <summary>
/// The effects that come before the additive ones in their block, such as a baseline inside exp(). Their z are coordinates as
/// they stand: the first z of every level, then the second, and so on. A bar marks the gradient by something.
/// </summary>
internal sealed class LeadingEffects(AdditiveDesign design)
{
    private readonly int _levels = design.Levels.Length;
    private readonly double[][] _vector = LevelVectors.New(design.Leading, design.Levels.Length);
    private readonly double[][] _byZThroughEffects = LevelVectors.New(design.Leading, design.Levels.Length);

    public int Dimension { get; } = design.Leading * design.Levels.Length;

    public double[][] Z { get; } = LevelVectors.New(design.Leading, design.Levels.Length);

    /// <summary>The gradient by z through their correlation with the additive effects, which the batches write.</summary>
    public double[][] ByZ { get; } = LevelVectors.New(design.Leading, design.Levels.Length);

    /// <summary>Takes the z and writes the effects. Returns the log prior density.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Constrain(double[,] factor, ReadOnlySpan<double> free, Span<double> values)
    {
        var logPrior = 0.0;
        for (var j = 0; j < Z.Length; j++)
        {
            free.Slice(j * _levels, _levels).CopyTo(Z[j]);
            logPrior -= 0.5 * Lanes.Dot(Z[j], Z[j]);
        }

        LevelVectors.Multiply(factor, Z, _vector);
        LevelVectors.Write(_vector, _levels, values[design.Slots.Effects]);
        return logPrior;
    }

    /// <summary>z̄ gains Tᵀū − z, and T̄ gains ū zᵀ.</summary>
    [MethodImpl(Lanes.Hot)]
    public void PullBack(double[,] factor, ReadOnlySpan<double> valueGradient, Span<double> freeGradient, double[,] byFactor)
    {
        LevelVectors.Read(valueGradient[design.Slots.Effects], _levels, _vector);
        LevelVectors.AddOuterProduct(_vector, Z, byFactor);
        LevelVectors.MultiplyTransposed(factor, _vector, _byZThroughEffects);
        for (var j = 0; j < Z.Length; j++)
        {
            var whole = _byZThroughEffects[j];
            Lanes.AddScaled(ByZ[j], 1, whole);
            Lanes.AddScaled(Z[j], -1, whole);
            whole.AsSpan(0, _levels).CopyTo(freeGradient[(j * _levels)..]);
        }
    }

    public void Unconstrain(double[,] factor, ReadOnlySpan<double> values, Span<double> free)
    {
        var z = LevelVectors.New(Z.Length, _levels);
        LevelVectors.Read(values[design.Slots.Effects], _levels, _vector);
        LevelVectors.Solve(factor, _vector, z);
        for (var j = 0; j < z.Length; j++)
        {
            z[j].AsSpan(0, _levels).CopyTo(free[(j * _levels)..]);
        }
    }
}
