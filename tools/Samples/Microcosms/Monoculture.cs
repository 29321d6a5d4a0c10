using MathNet.Numerics.Distributions;
using Quadrat.Statistics.DifferentialEquations;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Samples.Microcosms;

/// <summary>A consumer of unseen bacteria, which grows on from a Poisson draw at each census. Densities are per mL.</summary>
public sealed record Monoculture(
    string Species,
    double Attack,
    double Efficiency,
    double Death,
    double Handling,
    double Interference
)
{
    private const double BacterialGrowth = 4.97;
    private const double BacterialCapacity = 1e8;
    private const double SampleVolume = 0.3;

    /// <summary>The first has the estimates of Legault (2017, table A.2, model 3); the others are invented.</summary>
    public static IReadOnlyList<Monoculture> All { get; } =
    [
        new("aurelia", Math.Exp(-0.93), Math.Exp(-13.04), Math.Exp(-2.01), Math.Exp(-13.14), Math.Exp(-2.77)),
        new("caudatum", 0.03, 8e-7, 0.8, 0, 0),
        new("philodina", 0.04, 2.5e-7, 0.15, 0, 0.008),
    ];

    /// <summary>Ten jars to day 42, of which the last crashes early.</summary>
    public IEnumerable<string> Census(ulong seed)
    {
        for (var jar = 1; jar <= 10; jar++)
        {
            var random = new RandomStream(seed, Species[0], jar);
            double[] state = [5, BacterialCapacity];
            var name = $"{char.ToUpperInvariant(Species[0])}-{jar:00}";
            yield return $"{name},{Species},0,5,1";
            for (var day = 2; day <= 42 && state[0] > 0; day += 2)
            {
                state = new OdeSolver().Solve(Slopes, state, [0, 2]).EndState;
                var count = jar == 10 && day == 18 ? 0 : Poisson.Sample(random, state[0] * SampleVolume);
                state[0] = count / SampleVolume;
                yield return $"{name},{Species},{day},{count},{SampleVolume}";
            }
        }
    }

    private void Slopes(double time, ReadOnlySpan<double> state, Span<double> slopes)
    {
        var consumers = state[0];
        var bacteria = state[1];

        // The Beddington–DeAngelis functional response.
        var intake = Attack * bacteria / (1 + Attack * Handling * bacteria + Interference * consumers);
        slopes[0] = consumers * (Efficiency * intake - Death);
        slopes[1] = BacterialGrowth * bacteria * (1 - bacteria / BacterialCapacity) - consumers * intake;
    }
}
