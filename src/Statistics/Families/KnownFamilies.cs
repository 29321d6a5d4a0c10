namespace Quadrat.Statistics.Families;

/// <summary>Every family that a model can name.</summary>
internal static class KnownFamilies
{
    public static IReadOnlyList<Family> All { get; } =
    [
        new GaussianFamily(),
        new StudentFamily(),
        new SkewNormalFamily(),
        new BinomialFamily(hasTrials: false),
        new BinomialFamily(hasTrials: true),
        new PoissonFamily(),
        new NegativeBinomialFamily(),
        new ExponentialFamily(),
        new CategoricalFamily(),
        new GammaFamily(),
        new LognormalFamily(),
        new WeibullFamily(),
        new BetaFamily(),
        new BetaBinomialFamily(),
        new CumulativeFamily(Link.Logit, []),
        new SinhArcsinhFamily(),
        new ZeroTruncatedFamily(new PoissonFamily()),
        new ZeroTruncatedFamily(new NegativeBinomialFamily()),
        new ZeroInflatedFamily(new PoissonFamily()),
        new ZeroInflatedFamily(new NegativeBinomialFamily()),
        new ZeroInflatedFamily(new BinomialFamily(hasTrials: true)),
        new HurdleFamily("hurdle_poisson", new ZeroTruncatedFamily(new PoissonFamily())),
        new HurdleFamily("hurdle_negative_binomial", new ZeroTruncatedFamily(new NegativeBinomialFamily())),
        new HurdleFamily("hurdle_gamma", new GammaFamily()),
        new HurdleFamily("hurdle_lognormal", new LognormalFamily()),
        // A beta gives no zeros of its own, so inflating it is a hurdle, but brms and glmmTMB know it by this name.
        new HurdleFamily("zero_inflated_beta", new BetaFamily(), chanceOfZero: "zi"),
    ];
}
