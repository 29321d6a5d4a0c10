using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// Follows every scenario from one starting population, and gives the counted individuals as a multiple of today's.
/// </summary>
/// <param name="years">The values of each year that can be drawn.</param>
internal sealed class Forecast(
    ClassLayout layout,
    IReadOnlyList<Route[]> routes,
    IReadOnlyList<RateValues> years,
    bool isDensityDependent
)
{
    // Beyond these a multiple would overflow, and says nothing more.
    private const double LargestLog = 700;
    private const double LargestNumber = 1e100;

    private readonly YearKernels _kernels = new(layout, routes, years);
    private readonly float[] _counted = Kernel<float>.Rounded(layout.Counted);

    /// <summary>Why a forecast is undefined from some year on: a rate left its bounds at the numbers reached.</summary>
    public List<Finding> Findings { get; } = [];

    /// <summary>The starting population of a scenario, in which the individuals of absent states have moved.</summary>
    public static double[] StartOf(RateScenario scenario, double[] today, ClassLayout layout)
    {
        var population = today.ToArray();
        foreach (var (absent, heir) in scenario.AbsentStates)
        {
            TensorPrimitives.Add<double>(layout[heir].Of(population), layout[absent].Of(population), layout[heir].Of(population));
            layout[absent].Of(population).Clear();
        }

        return population;
    }

    /// <returns>For each year after today, each scenario's multiple.</returns>
    public List<double[]> Through(int[] sequence, IReadOnlyList<double[]> starts) =>
        isDensityDependent ? Crowded(sequence, [.. starts]) : Linear(sequence, starts);

    private List<double[]> Linear(int[] sequence, IReadOnlyList<double[]> starts)
    {
        var trajectory = new PopulationPaths([.. starts.Select(PerCounted)]);
        var multiples = new List<double[]>();
        foreach (var year in sequence)
        {
            trajectory.Advance(_kernels, year);
            multiples.Add(Array.ConvertAll(trajectory.LogTotals(_counted), log => Math.Exp(Math.Min(log, LargestLog))));
        }

        return multiples;
    }

    private double[] PerCounted(double[] population)
    {
        var counted = layout.CountOf(population);
        return Array.ConvertAll(population, number => number / counted);
    }

    private List<double[]> Crowded(int[] sequence, double[][] populations)
    {
        var today = Array.ConvertAll(populations, layout.CountOf);
        var multiples = new List<double[]>();
        foreach (var year in sequence)
        {
            for (var scenario = 0; scenario < populations.Length; scenario++)
            {
                if (TensorPrimitives.Sum<double>(populations[scenario]) is > 0 and < LargestNumber)
                {
                    populations[scenario] = NextYear(routes[scenario], years[year], populations[scenario]);
                }
            }

            multiples.Add([.. populations.Zip(today, (population, start) => layout.CountOf(population) / start)]);
        }

        return multiples;
    }

    private double[] NextYear(Route[] scenario, RateValues year, double[] population)
    {
        try
        {
            return Equilibrium.NextYear(layout, scenario, year, population);
        }
        catch (PipelineException mistake)
        {
            Findings.Add(new Finding(Severity.Warning, "forecast undefined", mistake.Message));
            return Array.ConvertAll(population, _ => double.NaN);
        }
    }
}
