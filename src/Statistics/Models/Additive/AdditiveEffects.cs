using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Additive;

/// <summary>
/// Group effects that add to the mean, in coordinates that say how far each cell's mean is from where its data and the other
/// parameters put it (see <see cref="CellMap"/>). What no cell feels of them is integrated out, and drawn only when a draw is
/// recorded. It stands between the rest of the mean and the family, and holds working memory.
/// </summary>
internal sealed class AdditiveEffects
{
    private readonly Loadings _loadings;
    private readonly LeadingShares _shares;
    private readonly WallWarp _warp;
    private readonly (LevelBatch Batch, int FirstFree)[] _batches;
    private readonly double[] _free,
        _freeGradient,
        _leadingZ,
        _leadingZGradient,
        _rest,
        _means;

    public AdditiveEffects(AdditiveDesign design)
    {
        Design = design;
        _loadings = new Loadings(design);
        var batches = new List<(LevelBatch Batch, int)>();
        var shapes = design.Levels.GroupBy(level => (level.Cells.Length, level.Rank));
        foreach (var levels in shapes.SelectMany(shape => shape.Chunk(Lanes.Count)))
        {
            batches.Add((new LevelBatch(levels, _loadings), Dimension));
            Dimension += batches[^1].Batch.FreeCells.Count();
        }

        _batches = [.. batches];
        LevelDensities = new double[design.Levels.Length];
        _warp = new WallWarp([.. batches.SelectMany(batch => batch.Batch.FreeCells)], design.TypicalAverage);
        _shares = new LeadingShares(design, _loadings);
        _free = new double[Lanes.Padded(Dimension) + Lanes.Count];
        _freeGradient = new double[Lanes.Padded(Dimension)];
        _leadingZ = new double[design.Leading * design.Levels.Length];
        _leadingZGradient = new double[_leadingZ.Length];

        // Positions that hold no rows keep a mean that the family accepts.
        _rest = new double[design.Positions];
        _means = [.. Enumerable.Repeat(1.0, design.Positions)];
    }

    public AdditiveDesign Design { get; }

    public int Dimension { get; }

    /// <summary>The part of the log density that depends on each level's leading z, apart from their prior.</summary>
    public double[] LevelDensities { get; }

    /// <param name="factor">T, with effects u = T z.</param>
    /// <param name="coordinates">Each level's leading z, and then these effects' own coordinates.</param>
    /// <returns>The log Jacobian of the map to ξ.</returns>
    [MethodImpl(Lanes.Hot)]
    public double Prepare(double[,] factor, ReadOnlySpan<double> coordinates)
    {
        _loadings.Update(factor);
        SetLeadingZ(coordinates);
        coordinates[_leadingZ.Length..].CopyTo(_free);
        var logJacobian = _warp.Apply(_free);
        foreach (var (batch, firstFree) in _batches)
        {
            batch.Prepare(_free.AsSpan(firstFree));
        }

        return logJacobian;
    }

    public void SetLeadingZ(ReadOnlySpan<double> z) => z[.._leadingZ.Length].CopyTo(_leadingZ);

    /// <summary>
    /// After <see cref="Prepare"/>, a <see cref="LikelihoodKernel"/> of the mean without these effects, with their prior.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double Evaluate(double[][] predictors)
    {
        var column = predictors[0];
        var logPrior = FindMeans(column);
        var means = Lanes.Of(_means);
        for (var i = 0; i < means.Length; i++)
        {
            Lanes.Of(column)[i] = LaneMath.Log(means[i]);
        }

        var logLikelihood = Design.Family(predictors);
        TensorPrimitives.Divide<double>(column, _means, column);
        foreach (var (batch, firstFree) in _batches)
        {
            batch.PullBack(column, _freeGradient.AsSpan(firstFree));
        }

        _shares.PullBack(column, _leadingZ, _leadingZGradient);
        return logLikelihood + logPrior;
    }

    /// <summary>
    /// Takes the place of <see cref="Evaluate"/> to find the <see cref="LevelDensities"/>, and gives no gradient.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double EvaluateLevels(double[][] predictors)
    {
        FindMeans(predictors[0]);
        var logLikelihoods = Lanes.Of(predictors[0]);
        for (var i = 0; i < logLikelihoods.Length; i++)
        {
            // The exponential's −n ln μ − Σy / μ.
            var mean = Lanes.Of(_means)[i];
            logLikelihoods[i] = -Lanes.Of(Design.Counts)[i] * LaneMath.Log(mean) - Lanes.Of(Design.Sums)[i] / mean;
        }

        foreach (var (batch, _) in _batches)
        {
            batch.SumLevels(predictors[0], LevelDensities);
        }

        return 0;
    }

    /// <summary>
    /// After <see cref="Evaluate"/>, adds to the gradients by T and the leading z, and writes that by the own coordinates.
    /// </summary>
    public void PullBack(double[,] factorGradient, Span<double> coordinateGradient)
    {
        _loadings.PullBack(factorGradient);
        var leading = coordinateGradient[.._leadingZ.Length];
        TensorPrimitives.Add<double>(leading, _leadingZGradient, leading);
        _warp.PullBack(_freeGradient);
        _freeGradient.AsSpan(0, Dimension).CopyTo(coordinateGradient[_leadingZ.Length..]);
    }

    /// <summary>After <see cref="Evaluate"/>, draws a level's whole z given its cells' means.</summary>
    public void DrawZ(Level level, RandomStream random, Span<double> z)
    {
        _leadingZ.AsSpan(level.Index * Design.Leading, Design.Leading).CopyTo(z);
        var own = z[Design.Leading..];
        foreach (ref var value in own)
        {
            value = random.NextNormal();
        }

        var conditions = new LinearConditions();
        foreach (var cell in level.Cells.AsSpan(0, level.Rank))
        {
            conditions.TryAdd(_loadings.Own(cell.Row), _means[cell.Position] - _rest[cell.Position], tolerance: 0);
        }

        conditions.Impose(own);
    }

    /// <summary>Returns the log prior density of the coordinates.</summary>
    [MethodImpl(Lanes.Hot)]
    private double FindMeans(double[] rest)
    {
        rest.AsSpan().CopyTo(_rest);
        _shares.AddTo(_rest, _leadingZ);
        var logPrior = 0.0;
        foreach (var (batch, _) in _batches)
        {
            logPrior += batch.Map(_rest, _means);
        }

        return logPrior;
    }
}
