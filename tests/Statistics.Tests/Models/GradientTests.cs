using Quadrat.Core.Configuration;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Tests.Fitting;

namespace Quadrat.Statistics.Tests.Models;

public class GradientTests
{
    private const string Linear = "~ f * x + offset(z / 9) + (1 | plot) + (0 + x | year:f)";

    private readonly RandomStream _random = new(6);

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
        };

    [Theory]
    [MemberData(nameof(Models))]
    public void The_gradient_agrees_with_finite_differences(string family, string formulas, string? link, string? prior)
    {
        var (posterior, _, _) = Build(family, formulas, link, prior);
        var positions = Enumerable.Range(0, 3).Select(_ => Position(posterior)).ToList();
        var values = posterior.NewDensity().Values(positions[0]).ToArray();
        var density = posterior.Retuned(positions).NewDensity();
        var (position, gradient, ignored) = (positions[0], new double[posterior.Dimension], new double[posterior.Dimension]);
        Assert.Equal(values, density.Values(position).ToArray(), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.True(double.IsFinite(density.Evaluate(position, gradient)));
        for (var i = 0; i < position.Length; i++)
        {
            const double Step = 1e-5;
            double At(double shift) => density.Evaluate([.. position[..i], position[i] + shift, .. position[(i + 1)..]], ignored);
            Assert.Equal((At(Step) - At(-Step)) / (2 * Step), gradient[i], 1e-5 * (10 + Math.Abs(gradient[i])));
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Collapsed_rows_in_lanes_give_the_sum_over_single_rows(string family, string formulas, string? link, string? prior)
    {
        var (posterior, design, rows) = Build(family, formulas, link, prior);
        var (first, second) = (Shortfall(), Shortfall());
        Assert.Equal(first, second, 1e-9 * (1000 + Math.Abs(first)));

        // The vectorised likelihood leaves out a constant.
        double Shortfall()
        {
            var values = posterior.NewDensity().Values(Position(posterior)).ToArray();
            var draw = new Table(posterior.Layout.Names.Select((name, i) => new NumberColumn(name, values.AsMemory(i, 1))));
            var distributions = new FittedModel(design, draw).WithinGroups(rows).Draw(0);
            return design.Response(rows).Select((y, row) => distributions.LogDensity(row, y)).Sum()
                - posterior.Likelihood.Evaluate(values, new double[values.Length]);
        }
    }

    private double[] Position(ModelPosterior posterior) =>
        [.. Enumerable.Range(0, posterior.Dimension).Select(_ => 0.2 * _random.NextNormal())];

    private (ModelPosterior, ModelDesign, Table) Build(string family, string formulas, string? link, string? prior)
    {
        var rows = Plots.Simulate(700, plots: 5);
        var trials = rows.Numbers("n");
        rows = rows.WithResponse(row =>
            family switch
            {
                "bernoulli" or "categorical" => _random.Next(family == "bernoulli" ? 2 : 3),
                "binomial" => _random.Next((int)trials[row] + 1),
                _ => row == 0 ? 900 : _random.Next(1, 9),
            }
        );
        var formula = new ModelFormula(formulas.Split(';'), Family.Named(family), link is null ? null : Link.Named(link));
        var design = new ModelDesign(formula, new Dictionary<string, string[]> { ["f"] = ["a", "b"], ["y"] = ["0", "1", "2"] });
        var section = Setting.EmptySection(1);
        if (prior is not null)
        {
            section.Entries![formula.IsNonLinear ? "coefficients" : "x"] = new Setting(prior, 1);
        }

        var priors = new ModelPriors(new PriorSettings(new Settings(section, "", new Mistakes(""))), design, rows);
        return (ModelPosterior.Of(design, rows, priors), design, rows);
    }
}
