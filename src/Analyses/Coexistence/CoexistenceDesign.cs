using Quadrat.Core.Configuration;

namespace Quadrat.Analyses.Coexistence;

/// <summary>A pair of species in one environment.</summary>
internal sealed record Pairing(string Environment, AnnualPlant First, AnnualPlant Second);

/// <summary>The species, environments and density functions that a stage declares.</summary>
internal sealed class CoexistenceDesign
{
    public CoexistenceDesign(Settings settings)
    {
        var species = settings.Section("species");
        var models = settings.Section("models");
        Plants = [.. species.Keys.Select(name => AnnualPlant.Read(name, species.Section(name)))];
        Functions = [.. models.Keys.Select(name => DensityFunction.Read(name, models.Section(name)))];
        Environments = new Environments(settings);
        OtherNeighbours = settings.Texts("other_neighbours");
        Require(Plants.Count >= 2, "species", "Declare at least two species.");
        Require(Plants.DistinctBy(plant => plant.Column).Count() == Plants.Count, "species", "Give each species its own column.");
        Require(Functions.Count > 0, "models", "Declare at least one density function.");
        foreach (var name in species.Keys.Intersect(Enum.GetNames<CompetitionOutcome>(), StringComparer.OrdinalIgnoreCase))
        {
            species.Reject(name, "This is the name of an outcome. Give the species another.");
        }

        void Require(bool condition, string key, string message)
        {
            if (!condition)
            {
                settings.Reject(key, message);
            }
        }
    }

    public IReadOnlyList<AnnualPlant> Plants { get; }

    public IReadOnlyList<DensityFunction> Functions { get; }

    public Environments Environments { get; }

    /// <summary>Columns that count neighbours whose own populations are not modelled.</summary>
    public IReadOnlyList<string> OtherNeighbours { get; }

    public IReadOnlyList<string> Neighbours => [.. Plants.Select(plant => plant.Column), .. OtherNeighbours];

    public IEnumerable<Pairing> Pairings =>
        from first in Plants.Index()
        from second in Plants.Skip(first.Index + 1)
        from environment in Environments.Names
        select new Pairing(environment, first.Item, second);
}
