using System.Numerics.Tensors;

namespace Quadrat.Analyses.Coexistence.Communities;

/// <summary>Runs a community year by year. It keeps logarithms, so that a deep trough is not an extinction.</summary>
internal sealed class CommunityProjection
{
    private const int LongRun = 5000;

    // A community that never settles is judged on this many of its last years.
    private const int LastYears = 500;

    private const double FewestPlants = 1e-6;
    private const double UnboundedPlants = 1e12;
    private const double StillLogRate = 1e-6;

    private readonly YearlyGrowth[] _growth;
    private readonly double[][] _alphas;
    private readonly double[] _plants;
    private readonly double[] _logPlants;

    /// <param name="start">Each species' plants in year 0.</param>
    /// <param name="years">The last year to record, well short of the long run.</param>
    public CommunityProjection(PlantCommunity community, double[] start, int years)
    {
        _growth = community.Growth;
        _alphas = community.Alphas.ToRowArrays();
        _plants = [.. start];
        _logPlants = Array.ConvertAll(start, Math.Log);
        Path.Add(start);
        var seenLately = 0;
        for (var year = 1; year <= LongRun; year++)
        {
            var isSettled = Advance();
            if (!Array.TrueForAll(_plants, plants => plants < UnboundedPlants))
            {
                return;
            }

            if (year <= years)
            {
                Path.Add([.. _plants]);
            }

            if (isSettled && year >= years)
            {
                Survivors = Present();
                return;
            }

            if (year > LongRun - LastYears)
            {
                seenLately |= Present();
            }
        }

        Survivors = seenLately;
    }

    /// <summary>The plants by year and species. It stops early if they grow without bound.</summary>
    public List<double[]> Path { get; } = [];

    /// <summary>The subset that is left in the long run; null if the plants grow without bound.</summary>
    public int? Survivors { get; }

    private int Present() => Enumerable.Range(0, _plants.Length).Where(i => _plants[i] > FewestPlants).Sum(i => 1 << i);

    /// <summary>Moves on a year. True if every species stands still, or is all but gone and still falling.</summary>
    private bool Advance()
    {
        var isSettled = true;
        for (var i = 0; i < _plants.Length; i++)
        {
            var logRate = _growth[i].LogRate(TensorPrimitives.Dot<double>(_alphas[i], _plants));
            _logPlants[i] += logRate;
            isSettled &= _plants[i] > FewestPlants ? Math.Abs(logRate) < StillLogRate : logRate < 0;
        }

        for (var i = 0; i < _plants.Length; i++)
        {
            _plants[i] = Math.Exp(_logPlants[i]);
        }

        return isSettled;
    }
}
