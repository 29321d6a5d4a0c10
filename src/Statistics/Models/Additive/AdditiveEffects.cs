using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Additive;

/// <summary>
/// Group effects that add to the mean, in coordinates that say how far each cell's mean is from where its data and the other
/// parameters put it (see <see cref="CellMap"/>). What no cell feels of them is integrated out, and drawn only when a draw is
/// recorded. It takes the family's place after the rest of the mean. The <see cref="LeadingEffects"/>' coordinates come first.
/// </summary>
internal sealed class AdditiveEffects : ILevelCoordinates
{
    private readonly Loadings _loadings;
    private readonly WallWarp _warp;
    private readonly List<(LevelBatch Batch, int FirstFree)> _batches = [];
    private readonly int _ownDimension;
    private readonly double[] _free;
    private readonly double[] _freeGradient;

    /// <summary>The gradient by the rest of the mean, which stays 0 at the positions that hold no rows.</summary>
    private readonly double[] _byRest;

    private double[,] _factor = new double[0, 0];

    public AdditiveEffects(AdditiveDesign design)
    {
        Design = design;
        Leading = new LeadingEffects(design);
        _loadings = new Loadings(design);
        foreach (var layout in design.Batches)
        {
            _batches.Add((new LevelBatch(layout, _loadings, Leading), _ownDimension));
            _ownDimension += layout.Rank * layout.Levels.Length;
        }

        LevelDensities = new double[Lanes.Padded(design.Levels.Length)];
        _warp = new WallWarp([.. design.Batches.SelectMany(layout => layout.FreeCells)], design.TypicalAverage);
        _free = new double[Lanes.Padded(_ownDimension) + Lanes.Count];
        _freeGradient = new double[Lanes.Padded(_ownDimension)];
        _byRest = new double[design.Positions];
    }

    public AdditiveDesign Design { get; }

    public LeadingEffects Leading { get; }

    public int Dimension => Leading.Dimension + _ownDimension;

    /// <summary>The part of the log density that depends on each level's leading z, but for their prior; padded.</summary>
    public double[] LevelDensities { get; }

    /// <summary>The prior density of ξ depends on the rest of the mean, so <see cref="Evaluate"/> gives that part.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Constrain(double[,] factor, ReadOnlySpan<double> free, Span<double> values)
    {
        _factor = factor;
        _loadings.Update(factor);
        free[Leading.Dimension..].CopyTo(_free);
        var logJacobian = _warp.Apply(_free);
        foreach (var (batch, firstFree) in _batches)
        {
            batch.Prepare(_free.AsSpan(firstFree));
        }

        return logJacobian + Leading.Constrain(factor, free, values);
    }

    /// <summary>Changes the leading z, and nothing else of the position that was last constrained.</summary>
    public void MoveLeading(ReadOnlySpan<double> z, Span<double> values) => Leading.Constrain(_factor, z, values);

    /// <summary>A <see cref="LikelihoodKernel"/> of the mean without these effects, with their prior.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Evaluate(double[][] predictors)
    {
        var logDensities = Lanes.All(0);
        foreach (var (batch, firstFree) in _batches)
        {
            logDensities += batch.LogDensities(predictors[0]);
            batch.PullBack(_byRest, _freeGradient.AsSpan(firstFree));
        }

        _byRest.AsSpan().CopyTo(predictors[0]);
        return Vector512.Sum(logDensities);
    }

    /// <summary>Finds the <see cref="LevelDensities"/>, given the mean without these effects.</summary>
    [MethodImpl(Lanes.Hot)]
    public void EvaluateLevels(double[] rest)
    {
        foreach (var (batch, _) in _batches)
        {
            batch.Layout.LevelIndexes.Scatter(batch.LogDensities(rest), 0, LevelDensities);
        }
    }

    public void PullBack(double[,] factor, Span<double> valueGradient, Span<double> freeGradient, double[,] byFactor)
    {
        Leading.PullBack(factor, valueGradient, freeGradient, byFactor);
        _loadings.PullBack(byFactor);
        _warp.PullBack(_freeGradient);
        _freeGradient.AsSpan(0, _ownDimension).CopyTo(freeGradient[Leading.Dimension..]);
    }

    /// <summary>The additive effects' own coordinates are left as they are, since they depend on the rest of the mean.</summary>
    public void Unconstrain(double[,] factor, ReadOnlySpan<double> values, Span<double> free) =>
        Leading.Unconstrain(factor, values, free);

    /// <summary>After <see cref="EvaluateLevels"/>, completes the values with a draw of the effects given the means.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Draw(RandomStream random, Span<double> values)
    {
        var z = new double[Design.Slots.Width];
        foreach (var (batch, _) in _batches)
        {
            foreach (var (lane, level) in batch.Layout.Levels.Index())
            {
                DrawZ(batch, lane, random, z);
                for (var k = Design.Leading; k < z.Length; k++)
                {
                    values[Design.Slots.Effect(level.Index, k)] = Effect(k, z);
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void DrawZ(LevelBatch batch, int lane, RandomStream random, Span<double> z)
    {
        var level = batch.Layout.Levels[lane];
        for (var j = 0; j < z.Length; j++)
        {
            z[j] = j < Design.Leading ? Leading.Z[j][level.Index] : random.NextNormal();
        }

        var conditions = new LinearConditions();
        for (var cell = 0; cell < level.Rank; cell++)
        {
            conditions.TryAdd(_loadings.Own(level.Cells[cell].Row), batch.OwnPart(cell, lane), tolerance: 0);
        }

        conditions.Impose(z[Design.Leading..]);
    }

    [MethodImpl(Lanes.Inline)]
    private double Effect(int k, double[] z)
    {
        var sum = 0.0;
        for (var j = 0; j <= k; j++)
        {
            sum += _factor[k, j] * z[j];
        }

        return sum;
    }
}
