using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Statistics.Tests.Models;

public class GradientTests
{
    private const string Linear = "~ f * x + offset(z / 9) + (1 | plot) + (0 + x | year:f)";

    private readonly RandomModels _models = new();

    public static TheoryData<string, string, string?, string?> Models =>
        new()
        {
            { "gaussian", $"y {Linear}", null, null },
            { "gaussian", "y ~ x + (1 + x + f | i | plot); sigma ~ x + (1 | i | plot)", null, null },
            { "gaussian", "y ~ x", "log", "uniform(-3, 4)" },
            { "student", $"y {Linear}; sigma ~ x", null, "student_t(3, 1, 2)" },
            { "skew_normal", $"y {Linear}; sigma ~ f", null, "cauchy(1, 2)" },
            { "skew_normal", "y ~ a * exp(b * x); sigma ~ z; a + b ~ f", null, "lognormal(0, 1)" },
            { "bernoulli", $"y {Linear}", null, "normal(1, 2)" },
            { "binomial", $"y | trials(n) {Linear}", null, "beta(2, 3)" },
            { "binomial", "y | trials(n) ~ a / (1 + a + z); a ~ 1", null, "gamma(2, 3)" },
            { "student", "y ~ x + (1 + x | n:z) + (1 | plot)", null, null },
            { "poisson", "y ~ x + (1 | n:z:f) + (1 | plot)", null, null },
            { "poisson", $"y {Linear}", null, "exponential(2)" },
            { "negative_binomial", $"y {Linear}", null, "inv_gamma(2, 3)" },
            { "negative_binomial", "y ~ a / (1 + b * z)^c; a + b ~ 0 + f; c ~ 1", null, "gamma(2, 3)" },
            { "truncated_negative_binomial", $"y {Linear}", null, null },
            { "truncated_negative_binomial", "y ~ x + offset(-12 - z)", null, null },
            { "exponential", "y ~ exp(a + b * z); a + b ~ f + (1 | i | plot)", null, null },
            { "categorical", "y ~ f + x + (1 | plot)", null, null },
            { "cumulative", $"y {Linear}", null, null },
            { "cumulative", "y ~ x + f", "probit", "Intercept: student_t(3, 0, 2)" },
            { "cumulative", "y | weights(z) ~ x", "cloglog", "cut2: normal(1, 2)" },
            { "gaussian", "y ~ f * x", null, "Intercept: normal(3, 2)" },
            { "gaussian", "y ~ f * x", null, "Intercept: gamma(3, 2)" },
            { "poisson", "y ~ f * x", null, "b: normal(0, 1)" },
            { "bernoulli", "y ~ x + offset(z / 9)", "probit", null },
            { "binomial", "cbind(y, n) ~ x + (1 | plot)", "cloglog", null },
            { "student", "y ~ x; nu ~ x", null, null },
            { "skew_normal", "y ~ x; alpha ~ f + x", null, null },
            { "skew_normal", "y ~ alpha * x; alpha ~ f", null, null },
            { "sinh_arcsinh", $"y {Linear}", null, null },
            { "sinh_arcsinh", "y ~ x; sigma + skew + tail ~ x", null, null },
            { "gamma", $"y {Linear}", null, null },
            { "gamma", "y ~ 1; shape ~ x + (1 | plot)", "inverse", null },
            { "lognormal", $"y {Linear}; sigma ~ f", null, null },
            { "weibull", $"y {Linear}; shape ~ x", null, null },
            { "beta", $"y {Linear}", null, null },
            { "beta", "y ~ x; phi ~ x", "cloglog", null },
            { "beta_binomial", $"y | trials(n) {Linear}; phi ~ f", null, null },
            { "negative_binomial", "y ~ f; shape ~ x", null, null },
            { "truncated_poisson", $"y {Linear}", null, null },
            { "zero_inflated_poisson", $"y {Linear}", null, null },
            { "zero_inflated_negative_binomial", "y | weights(z / 2) ~ x; zi ~ f + x + (1 | plot)", null, null },
            { "zero_inflated_negative_binomial", "y ~ x; shape ~ f", null, null },
            { "zero_inflated_binomial", "y | trials(n) ~ f; zi ~ f", "probit", null },
            { "zero_inflated_beta", "y ~ x; zi ~ x", null, null },
            { "hurdle_poisson", "y | weights(z) ~ x; hu ~ x", null, null },
            { "hurdle_negative_binomial", $"y {Linear}; shape ~ f", null, null },
            { "hurdle_gamma", $"y {Linear}; hu ~ f", null, null },
            { "hurdle_lognormal", "y | weights(n / 30) ~ f", null, null },
            { "gaussian", "y | se(n) ~ x + (1 | plot)", null, null },
            { "student", "y | se(z, sigma = TRUE) + cens(c, y + 2) ~ x; sigma ~ f", null, null },
            { "gaussian", "y | cens(c, y + 2) + trunc(lb = -z) + weights(z) ~ x; sigma ~ f", null, null },
            { "gaussian", "log1p(y) | trunc(z - 3, 7) ~ x", null, null },
            { "skew_normal", "y | trunc(ub = 1000) ~ f", null, null },
            { "sinh_arcsinh", "log1p(y) | trunc(lb = -1) ~ f", null, null },
            { "exponential", "y + 1 | cens(c, y + 3) ~ x", null, null },
            { "lognormal", "y | cens(c, y + 2) + trunc(0, 2000) ~ x", null, null },
            { "weibull", "y | cens(c, y + 2) + trunc(lb = 0.1) ~ x + (1 | plot)", null, null },
            { "gamma", "y | cens(c, y + 2) + trunc(lb = 0.1) ~ x + (1 | plot); shape ~ x", null, null },
            { "beta", "y | cens(c, y + 0.1) ~ f", null, null },
            { "poisson", "y + 1 | trunc(lb = 1) ~ x", null, null },
            { "negative_binomial", "y | cens(c, y + 2) + trunc(ub = 1000) ~ f", null, null },
            { "poisson", "I(min(y, 8)) | trunc(lb = 0, ub = 9) ~ x", null, null },
            { "binomial", "y | trials(n + 3) + cens(c, y + 2) ~ f", null, null },
            { "beta_binomial", "y | trials(n + 3) + cens(c, y + 2) ~ f", null, null },
            { "gaussian", "y ~ s(x) + (1 | plot); sigma ~ s(n, k = 5, bs = 'cc')", null, null },
            { "zero_inflated_poisson", "y ~ f + s(x, by = f, k = 6); zi ~ s(n, by = x, bs = 'cr', k = 4)", null, null },
            { "poisson", "y ~ exp(a) + z; a ~ s(x)", null, null },
            { "cumulative", "y ~ s(x) + poly(n, 2) * I(z > 1)", null, null },
            { "categorical", "y ~ s(x, k = 4) + (I(f == 'b') | plot)", null, null },
            { "hurdle_gamma", "y | cens(c, y + 2) ~ f; hu ~ f", null, null },
            { "poisson", $"y {Linear} + (1 | row)", null, null },
            { "binomial", "y | trials(n) + weights(z) ~ s(x) + (1 + x | plot) + (1 | row)", null, null },
            { "student", "y | cens(c, y + 2) ~ x + (1 | row)", null, null },
        };

    [Fact]
    public void Every_family_is_among_the_models() =>
        Assert.Empty(KnownFamilies.All.Select(family => family.Name).Except(Models.Select(model => model.Data.Item1)));

    [Theory]
    [MemberData(nameof(Models))]
    public void The_gradient_agrees_with_finite_differences(string family, string formulas, string? link, string? prior)
    {
        var (posterior, _, _) = _models.Build(family, formulas, link, prior);
        var positions = Enumerable.Range(0, 3).Select(_ => _models.Position(posterior)).ToList();
        var values = posterior.NewDensity().Values(positions[0]).ToArray();
        var density = posterior.Retuned(positions).NewDensity();
        var (position, gradient, ignored) = (positions[0], new double[posterior.Dimension], new double[posterior.Dimension]);
        Assert.Equal(values, density.Values(position).ToArray(), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.True(double.IsFinite(density.Evaluate(position, gradient)));
        for (var i = 0; i < position.Length; i++)
        {
            const double Step = 1e-5;
            double At(double shift) => density.Evaluate([.. position[..i], position[i] + shift, .. position[(i + 1)..]], ignored);
            var difference = (8 * (At(Step) - At(-Step)) - At(2 * Step) + At(-2 * Step)) / (12 * Step);
            Assert.Equal(difference, gradient[i], 1e-5 * (10 + Math.Abs(gradient[i])));
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Collapsed_rows_in_lanes_give_the_sum_over_single_rows(string family, string formulas, string? link, string? prior)
    {
        var (posterior, design, rows) = _models.Build(family, formulas, link, prior);
        var (first, second) = (Shortfall(), Shortfall());
        Assert.Equal(first, second, 1e-9 * (1000 + Math.Abs(first)));

        // The vectorised likelihood leaves out a constant.
        double Shortfall()
        {
            var values = posterior.NewDensity().Values(_models.Position(posterior)).ToArray();
            var draw = new Table(posterior.Layout.Names.Select((name, i) => new NumberColumn(name, values.AsMemory(i, 1))));
            var distributions = new FittedModel(design, draw).WithinGroups(rows).Draw(0);
            return design.Observed(rows).Select((y, row) => distributions.LogLikelihood(row, y)).Sum()
                - posterior.Likelihood.Evaluate(values, new double[values.Length]);
        }
    }
}
