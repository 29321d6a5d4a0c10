namespace Quadrat.Analyses.Mutualism;

/// <summary>A trait that is normally distributed among a species' individuals.</summary>
internal readonly record struct Trait(double Mean, double Width)
{
    /// <summary>
    /// The chance that two random individuals meet, where those x apart do so with chance exp(−x² / 2h²) and
    /// h = reach × (the sum of the widths). Their difference is normal, so this is h / √v × exp(−d² / 2v), with d the
    /// difference of the means and v = h² + σ₁² + σ₂².
    /// </summary>
    public double Encounter(Trait other, double reach)
    {
        var h = reach * (Width + other.Width);
        var variance = (h * h) + (Width * Width) + (other.Width * other.Width);
        return h / Math.Sqrt(variance) * Math.Exp(-(Mean - other.Mean) * (Mean - other.Mean) / (2 * variance));
    }
}

/// <summary>Species that share resources, which are spread normally about an optimum of the environmental trait.</summary>
internal sealed record Guild(string Name, double Optimum, double FinalOptimum, double Width, double Resources);

/// <summary>One species of a network, with the traits from which its coefficients follow.</summary>
/// <param name="Role">What scenarios introduce it by.</param>
/// <param name="Niche">The environmental trait, by which it competes within its guild.</param>
/// <param name="Matching">The mutualistic trait, by which it meets partners in other guilds.</param>
/// <param name="Benefit">What a partner gains from it in a reference interaction.</param>
internal sealed record Species(
    string Name,
    Guild Guild,
    string Role,
    double GrowthRate,
    double ResourceNeed,
    Trait Niche,
    Trait Matching,
    double Benefit
)
{
    /// <summary>The carrying capacity if the optimum lay at its own trait.</summary>
    public double IdealCapacity => Niche.Width / Guild.Width * Guild.Resources / ResourceNeed;

    /// <param name="change">How far the optimum has moved towards its final value, from 0 to 1.</param>
    public double Capacity(double change)
    {
        var mismatch = (Niche.Mean - Guild.Optimum - (change * (Guild.FinalOptimum - Guild.Optimum))) / Guild.Width;
        return IdealCapacity * Math.Exp(-mismatch * mismatch / 2);
    }
}
