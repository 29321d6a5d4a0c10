using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Configuration;

public enum RateKind
{
    Probability,
    Amount,

    /// <summary>A whole distribution of size.</summary>
    Size,

    /// <summary>The probability of each partner state.</summary>
    Turnover,
}

/// <summary>A vital rate as the pipeline file gives it: a fit's stage, or a constant.</summary>
internal sealed class RateSetting
{
    /// <param name="describesPlants">Whether the rate varies with a plant's size and partner; a seed has neither.</param>
    public RateSetting(Settings settings, string key, RateKind kind, bool describesPlants, double? fallback = null)
    {
        (Section, Key, Name, Kind, DescribesPlants) = (settings, key, key, kind, describesPlants);
        if (settings.IsSection(key))
        {
            ReadSection(settings.Section(key));
        }
        else if (settings.Find(key)?.Value is string || kind is RateKind.Size or RateKind.Turnover)
        {
            Fit = settings.Text(key);
        }
        else
        {
            Constant = settings.Number(key, fallback, 0, kind == RateKind.Probability ? 1 : double.MaxValue);
        }
    }

    public string Key { get; }

    /// <summary>What tables and results call the rate.</summary>
    public string Name { get; init; }

    public RateKind Kind { get; }

    public bool DescribesPlants { get; }

    public string? Fit { get; private set; }

    /// <summary>The value without a fit; for a size, the intercept of its Gaussian mean.</summary>
    public double Constant { get; private set; }

    public double Slope { get; private set; }

    public double Sd { get; private set; }

    /// <summary>Brings a fitted rate that was measured over part of a year to a whole one.</summary>
    public double Power { get; private set; } = 1;

    /// <summary>The state whose fitted value stands in for one that the fit's data lack.</summary>
    public Dictionary<string, string> SameAs { get; } = [];

    /// <summary>The section in which <see cref="Key"/> stands.</summary>
    public Settings Section { get; }

    public PipelineException Mistake(string message) => Section.Mistake(Key, message);

    private void ReadSection(Settings section)
    {
        if (Kind == RateKind.Size && !section.Has("fit"))
        {
            (Constant, Slope) = DescribesPlants
                ? (section.Number("intercept"), section.Number("slope"))
                : (section.Number("mean"), 0);
            Sd = section.Number("sd", min: 1e-9);
            return;
        }

        Fit = section.Text("fit");
        Power = Kind is RateKind.Probability or RateKind.Amount ? section.Number("power", 1, min: 0) : 1;
        foreach (var state in DescribesPlants ? section.Section("same_as").Keys : [])
        {
            SameAs[state] = section.Section("same_as").Text(state);
        }
    }
}
