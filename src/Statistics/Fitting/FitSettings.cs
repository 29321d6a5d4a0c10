using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Sampling;

namespace Quadrat.Statistics.Fitting;

/// <summary>Everything that a <c>fit</c> stage sets, which is enough for another stage to fit the same model again.</summary>
/// <param name="IntervalMass">The probability inside each reported interval.</param>
internal sealed record FitSettings(
    ModelSettings Model,
    PriorSettings Priors,
    SamplerSettings Sampler,
    ConvergenceCriteria Criteria,
    double IntervalMass
)
{
    // Chains take the streams from 0 up.
    private const long StartStream = -1;

    public static FitSettings Read(string stage, Settings settings)
    {
        var model = new ModelSettings(stage, settings);
        var sampler = SamplerSettings.Read(settings);
        return new FitSettings(
            model,
            new PriorSettings(settings.Section("priors")),
            sampler,
            ConvergenceCriteria.Read(settings, sampler),
            settings.Number("interval", 0.95, 0.5, 0.999)
        );
    }

    public Fit Sample(ModelPosterior posterior, ulong seed, Work work) =>
        new(posterior, Start(posterior, seed), Sampler, Criteria, seed, work);

    private double[] Start(ModelPosterior posterior, ulong seed)
    {
        if (posterior.Dimension == 0)
        {
            throw Model.Mistake("The model has nothing to estimate. Give it an intercept or another term.");
        }

        var start = new StartingPoint(posterior);
        var first = posterior.Layout.Terms.Select((term, i) => $"{term} = {start.Values[i]:G3}").ToList();
        return start.Find(new RandomStream(seed, StartStream))
            ?? throw new QuadratException(
                $"{Model.Stage} found no starting values at which every row has a possible mean and a finite slope. "
                    + $"It began with {string.Join(", ", first)}. Look for a division by zero or the logarithm of zero in the "
                    + "mean, or give the terms a start or bounds in priors."
            );
    }
}
