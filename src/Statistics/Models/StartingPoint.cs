using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Models;

/// <summary>
/// Finds where to start. Linear models start at the response's mean. The coefficients of a non-linear mean have no known
/// scale, so they are first put anywhere that the mean is possible, and then each in turn at its best size and sign.
/// </summary>
internal sealed class StartingPoint
{
    private const int RandomTries = 500;
    private const int Sweeps = 2;

    private static readonly double[] PlainValues = [0.1, 1, 0.01, 10];

    /// <summary>Zero, and both signs of 10⁻⁵ to 10⁵ in quarter decades.</summary>
    private static readonly double[] Sizes =
    [
        0,
        .. Enumerable.Range(-20, 41).SelectMany(step => new[] { Math.Pow(10, step / 4.0), -Math.Pow(10, step / 4.0) }),
    ];

    private readonly PosteriorDensity _density;
    private readonly List<(int Index, Bounds Bounds)> _searched;
    private readonly double[] _position;
    private readonly double[] _gradient;

    public StartingPoint(ModelPosterior posterior)
    {
        _density = posterior.NewDensity();
        _position = new double[posterior.Dimension];
        _gradient = new double[posterior.Dimension];
        _searched = [.. posterior.Blocks.SelectMany(block => block.Searchable)];
        Values = new double[posterior.Layout.Count];
        foreach (var block in posterior.Blocks)
        {
            block.Start(Values);
        }
    }

    /// <summary>The values last tried.</summary>
    public double[] Values { get; }

    /// <summary>A position of finite density and gradient; null if none was found.</summary>
    public double[]? Find(RandomStream random)
    {
        for (var attempt = 0; !double.IsFinite(LogDensity()); attempt++)
        {
            if (_searched.Count == 0 || attempt == RandomTries)
            {
                return null;
            }

            foreach (var (index, bounds) in _searched)
            {
                var guess = attempt < PlainValues.Length ? PlainValues[attempt] : Sizes[random.Next(Sizes.Length)];
                Values[index] = bounds.Nearest(guess);
            }
        }

        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            _searched.ForEach(term => Improve(term.Index, term.Bounds));
        }

        _density.Unconstrain(Values, _position);
        return _position;
    }

    /// <summary>A present value outside the bounds stays only if nothing inside them is possible.</summary>
    private void Improve(int index, Bounds bounds)
    {
        var best = Values[index];
        var highest = bounds.Contains(best) ? LogDensity() : double.MinValue;
        foreach (var value in Sizes.Where(bounds.Contains))
        {
            Values[index] = value;
            var height = LogDensity();
            if (height > highest)
            {
                best = value;
                highest = height;
            }
        }

        Values[index] = best;
    }

    private double LogDensity()
    {
        _density.Unconstrain(Values, _position);
        var logDensity = _density.Evaluate(_position, _gradient);
        return double.IsFinite(logDensity) && _gradient.All(double.IsFinite) ? logDensity : double.NegativeInfinity;
    }
}
