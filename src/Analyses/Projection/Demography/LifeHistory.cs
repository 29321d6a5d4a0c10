using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>Lifetime figures, from the years (I − U)⁻¹ c that individuals c spend in each class.</summary>
/// <param name="NetReproductiveRate">
/// R₀: the dominant eigenvalue of F (I − U)⁻¹, the growth from one generation to the next.
/// </param>
/// <param name="GenerationTime">ln R₀ / ln λ: the years in which the population grows by R₀.</param>
/// <param name="LifeExpectancy">The censuses at which a recruit is counted, its first included.</param>
internal sealed record LifeHistory(
    LifeHistoryFigure NetReproductiveRate,
    LifeHistoryFigure GenerationTime,
    LifeHistoryFigure LifeExpectancy
)
{
    // Below this, offspring come from rounding and the far tails of growth, not from classes that recruits reach.
    private const double FewestOffspring = 1e-9;

    // Each product with the next-generation matrix is a solve of its own, and is no more exact than this.
    private const double Tolerance = 1e-10;

    public static IEnumerable<LifeHistory> Of(StableState stable)
    {
        var survival = new MatrixSolver(stable.Lots.Forward(stable.Kernel.Only(Flows.Survival)));
        var births = stable.Kernel.Only(Flows.Birth);
        var reproduce = stable.Lots.Forward(births);
        var recruits = stable.Recruits.Select(stable.Lots.InLots).ToArray();
        Lifetime?[]? recruitLifetimes = null;
        var generations = Arnoldi.Solve(NextGeneration, recruits, space => space.Dominant(Tolerance), areProductsDear: true);
        return recruitLifetimes!.Select(OfScenario);

        LifeHistory OfScenario(Lifetime? lifetime, int scenario)
        {
            if (double.IsNaN(stable.Lambda[scenario]))
            {
                return Undefined(LifeHistoryFigure.Undefined("λ is undefined"));
            }

            return lifetime switch
            {
                null => Undefined(LifeHistoryFigure.Unconverged),
                { Years: null } => Undefined(LifeHistoryFigure.Undefined("recruits reach sizes at which they never die")),
                { Years: var years } => From(years, scenario),
            };
        }

        // The first generation is the recruits, scaled to a length of 1.
        void NextGeneration(double[][] parents, double[][] offspring)
        {
            var lifetimes = survival.Lifetimes(parents);
            recruitLifetimes ??= lifetimes;
            double[][] yearsLived =
            [
                .. lifetimes.Select((life, i) => life?.Years ?? Array.ConvertAll(parents[i], _ => double.NaN)),
            ];
            reproduce(yearsLived, offspring);
        }

        LifeHistory From(double[] scaledYears, int scenario)
        {
            var years = stable.Lots.InIndividuals(scaledYears, scenario);
            var recruitsNorm = TensorPrimitives.Norm<double>(recruits[scenario]);
            var lifespan = stable.Kernel.Layout.CountOf(years) * recruitsNorm;
            var ownBirths = new Kernel<double>(births.Layout, [births.Scenarios[scenario]], births.Values);
            var isBarren = ownBirths.Project([years])[0].Sum() * recruitsNorm < FewestOffspring;
            if (isBarren || generations[scenario]?.Value < FewestOffspring)
            {
                var reason = isBarren ? "recruits never reach a size that reproduces" : "no offspring lives to reproduce";
                return new LifeHistory(0, LifeHistoryFigure.Undefined(reason), lifespan);
            }

            if (generations[scenario] is not { Value: var r0 })
            {
                return new LifeHistory(LifeHistoryFigure.Unconverged, LifeHistoryFigure.Unconverged, lifespan);
            }

            var logLambda = Math.Log(stable.Lambda[scenario]);
            var generation = Math.Abs(logLambda) < 1e-7 ? AgeOfParents(scenario) : Math.Log(r0) / logLambda;
            return new LifeHistory(r0, double.IsFinite(generation) ? generation : LifeHistoryFigure.Unconverged, lifespan);
        }

        // The limit of ln R₀ / ln λ at λ = 1 is λ vᵀw / vᵀFw.
        double AgeOfParents(int scenario) =>
            stable.Lambda[scenario] / StableState.Weighted(stable.ReproductiveValue, births, stable.Structure)[scenario];
    }

    private static LifeHistory Undefined(LifeHistoryFigure reason) => new(reason, reason, reason);
}
