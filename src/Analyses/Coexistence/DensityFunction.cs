using Quadrat.Core.Configuration;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Coexistence;

/// <summary>How a fitted model's predictors give λ, α and the vital rate r.</summary>
/// <param name="Name">The model's name in tables and result keys.</param>
/// <param name="Lambda">Seeds a plant, evaluated without neighbours.</param>
/// <param name="Alpha">A neighbour's effect, evaluated with that one neighbour.</param>
/// <param name="VitalRate">The crowding at equilibrium, in terms of <see cref="Eta"/> and any predictor.</param>
/// <param name="LowestRate">The least vital rate that the function can give.</param>
/// <param name="HighestRate">The greatest.</param>
/// <param name="Settings">Where the function is declared, for mistakes that show only against a fit.</param>
internal sealed record DensityFunction(
    string Name,
    Expression Lambda,
    Expression Alpha,
    Expression VitalRate,
    double LowestRate,
    double HighestRate,
    Settings Settings
)
{
    /// <summary>η = g λ / (1 − (1 − g) s): the seeds made, without neighbours, for each seed that leaves the seed bank.</summary>
    public const string Eta = "eta";

    public CrowdingCurve Curve { get; } = new(VitalRate);

    public static DensityFunction Read(string name, Settings settings)
    {
        var vitalRate = settings.Expression("vital_rate");
        if (!vitalRate.Names().Contains(Eta))
        {
            settings.Reject("vital_rate", $"This must depend on {Eta}, as in \"log({Eta})\".");
        }

        var bounds = settings.Has("rate_bounds")
            ? settings.Numbers("rate_bounds")
            : [double.NegativeInfinity, double.PositiveInfinity];
        if (bounds is not [<= 0, > 0])
        {
            settings.Reject("rate_bounds", "Give the lowest and highest vital rate, on either side of 0, such as [-1, inf].");
            bounds = [0, 1];
        }

        return new DensityFunction(
            name,
            settings.Expression("lambda"),
            settings.Expression("alpha"),
            vitalRate,
            bounds[0],
            bounds[1],
            settings
        );
    }
}
