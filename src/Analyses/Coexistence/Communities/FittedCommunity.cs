using MathNet.Numerics.LinearAlgebra;
using Quadrat.Core.Stages;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Coexistence.Communities;

/// <summary>What one posterior draw says of a whole community.</summary>
/// <param name="Number">The draw's place in the fits, from 1.</param>
/// <param name="EndStates">The stable subsets that no absent species can invade.</param>
internal sealed record CommunityDraw(
    int Number,
    PlantCommunity Community,
    EquilibriumKind Equilibrium,
    double NicheDifference,
    double FitnessDifference,
    List<int> EndStates,
    CommunityProjection Projection
);

/// <summary>Several species in one environment, all under one density function, analysed in evenly spaced draws.</summary>
internal sealed class FittedCommunity
{
    /// <param name="fits">One for each species.</param>
    public FittedCommunity(IReadOnlyList<FecundityFit> fits, int mostDraws, int years, IStageRun run)
    {
        Plants = [.. fits.Select(fit => fit.Plant)];
        Environment = fits[0].Environment;
        Model = fits[0].Function.Name;
        var alphas = fits.Select(fit => Plants.Select(neighbour => fit.Alpha(neighbour.Column)).ToArray()).ToArray();
        var available = fits.Min(fit => fit.Own.DrawCount);
        var count = Math.Min(available, mostDraws);
        double[] start = [.. Plants.Select(plant => plant.StartingPlants)];
        Draws = run.Work.Map(count, index => Analyse((int)((long)index * available / count)));

        CommunityDraw Analyse(int draw)
        {
            var community = new PlantCommunity(
                CreateVector.Dense(fits.Count, i => fits[i].Own.Rates[draw]),
                CreateMatrix.Dense(fits.Count, fits.Count, (i, j) => alphas[i][j][draw]),
                [.. fits.Select(fit => fit.Own.ResponseToCrowding(draw))],
                [.. fits.Select(fit => fit.Own.Growth(draw))]
            );
            return new CommunityDraw(
                draw + 1,
                community,
                community.EquilibriumOf(community.Everyone),
                StructuralDifferences.Niche(community.Alphas, new RandomStream(run.Seed, draw)),
                StructuralDifferences.Fitness(community.Alphas, community.Rates),
                EndStates.Of(community),
                new CommunityProjection(community, start, years)
            );
        }
    }

    public IReadOnlyList<AnnualPlant> Plants { get; }

    public string Environment { get; }

    public string Model { get; }

    public CommunityDraw[] Draws { get; }

    public double Share(Func<CommunityDraw, bool> holds) => (double)Draws.Count(holds) / Draws.Length;

    public string NameOf(int subset) =>
        subset == 0 ? "none" : string.Join(" + ", Draws[0].Community.Members(subset).Select(i => Plants[i].Name));
}
