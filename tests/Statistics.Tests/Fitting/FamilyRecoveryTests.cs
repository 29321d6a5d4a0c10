using MathNet.Numerics.LinearAlgebra;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Tests.Fitting;

/// <summary>
/// Fits data simulated from known values. Each must come back within its uncertainty, and that uncertainty must be the one that
/// the Fisher information gives, so that neither a wide nor a narrow posterior passes.
/// </summary>
public class FamilyRecoveryTests
{
    private const int Rows = 1200;

    private static readonly Dictionary<string, string[]> Levels = new() { ["f"] = ["a", "b"], ["y"] = ["0", "1", "2"] };

    private readonly RandomStream _random = new(4);

    [Theory]
    [InlineData("gaussian", "y ~ x + f; sigma ~ x", "log_sd.intercept=-0.5 log_sd.x=0.2")]
    [InlineData("student", "y ~ x + f", "sigma=0.6 nu=4")]
    [InlineData("skew_normal", "y ~ x + f", "sigma=0.6 alpha=-3")]
    [InlineData("bernoulli", "y ~ x + f", "")]
    [InlineData("binomial", "y | trials(n) ~ x + f", "")]
    [InlineData("poisson", "y ~ x + f", "")]
    [InlineData("negative_binomial", "y ~ x + f", "shape=2")]
    [InlineData("truncated_negative_binomial", "y ~ x + f", "shape=2")]
    [InlineData("exponential", "y ~ x + f", "")]
    [InlineData("gamma", "y ~ x + f; shape ~ f", "log_shape.intercept=1 log_shape.b=-0.6")]
    [InlineData("zero_inflated_poisson", "y ~ x + f; zi ~ f", "logit_zi.intercept=-1 logit_zi.b=0.7")]
    [InlineData("cumulative", "y ~ x + f", "cut1=-0.5 cut2=1")]
    public void A_family_gives_back_its_parameters(string family, string formulas, string parameters) =>
        AssertRecovers(family, formulas, parameters);

    [Theory]
    [Trait("Category", "Long")]
    [InlineData("sinh_arcsinh", "y ~ x + f; skew ~ x", "sigma=0.6 identity_skew.intercept=0.3 identity_skew.x=-0.2 tail=0.8")]
    [InlineData("student", "y ~ x + f; nu ~ f", "sigma=0.6 log_nu.intercept=0.7 log_nu.b=0.3")]
    [InlineData("lognormal", "y ~ x + f", "sigma=0.7")]
    [InlineData("weibull", "y ~ x + f", "shape=1.8")]
    [InlineData("beta", "y ~ x + f; phi ~ x", "log_phi.intercept=2.5 log_phi.x=0.3")]
    [InlineData("beta_binomial", "y | trials(n) ~ x + f", "phi=5")]
    [InlineData("negative_binomial", "y ~ x + f; shape ~ f", "log_shape.intercept=0.5 log_shape.b=-0.5")]
    [InlineData("truncated_poisson", "y ~ x + f", "")]
    [InlineData("zero_inflated_negative_binomial", "y ~ x + f + offset(2)", "shape=3 zi=0.3")]
    [InlineData("zero_inflated_binomial", "y | trials(n) ~ x + f", "zi=0.2")]
    [InlineData("zero_inflated_beta", "y ~ x + f", "phi=9 zi=0.2")]
    [InlineData("hurdle_poisson", "y ~ x + f; hu ~ x", "logit_hu.intercept=-1 logit_hu.x=0.4")]
    [InlineData("hurdle_negative_binomial", "y ~ x + f + offset(1)", "shape=2 hu=0.3")]
    [InlineData("hurdle_gamma", "y ~ x + f", "shape=3 hu=0.3")]
    [InlineData("hurdle_lognormal", "y ~ x + f", "sigma=0.5 hu=0.6")]
    [InlineData("gaussian", "y | trunc(lb = 0) ~ x + f", "sigma=0.8")]
    [InlineData("gamma", "y | trunc(lb = 0.5, ub = 9) ~ x + f", "shape=4")]
    [InlineData("gaussian", "y | se(n / 30, sigma = TRUE) ~ x + f", "sigma=0.8")]
    public void Another_family_or_addition_gives_back_its_parameters(string family, string formulas, string parameters) =>
        AssertRecovers(family, formulas, parameters);

    private static Distributions At(string family, string formulas, Dictionary<string, double> values, Table rows) =>
        KnownModel.Of(family, formulas.Split(';'), Levels, values).At(rows).Draw(0);

    /// <summary>From the outer products of the rows' scores, which differences of the density give.</summary>
    private static Vector<double> StandardErrors(string family, string formulas, Dictionary<string, double> truth, Table rows)
    {
        const double Step = 1e-6;
        var response = rows.Numbers("y");
        var before = At(family, formulas, truth, rows);
        var scores = CreateMatrix.DenseOfColumns(
            truth.Select(term =>
            {
                var after = At(family, formulas, new(truth) { [term.Key] = term.Value + Step }, rows);
                return response.Select((y, row) => (after.LogDensity(row, y) - before.LogDensity(row, y)) / Step);
            })
        );
        return scores.TransposeThisAndMultiply(scores).Inverse().Diagonal().PointwiseSqrt();
    }

    private void AssertRecovers(string family, string formulas, string parameters)
    {
        var truth = $"x=0.6 b=-0.8 {(Family.Named(family).HasCategories ? "" : "intercept=0.3")} {parameters}"
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(term => term.Split('='))
            .ToDictionary(term => term[0], term => double.Parse(term[1]));
        var rows = Plots.Simulate(Rows);
        var distributions = At(family, formulas, truth, rows);
        rows = rows.WithResponse(row => distributions.Sample(row, _random));
        using var bench = Plots.Bench(rows).Run(Plots.Fit(formulas, family));

        Assert.DoesNotContain(bench.Findings, finding => finding.Severity == Severity.Unreliable);
        Assert.Equal(truth.Keys.Order(), bench["fit-m"].Texts("term").Order());
        foreach (var ((term, value), error) in truth.Zip(StandardErrors(family, formulas, truth, rows)))
        {
            Assert.Equal(value, bench["fit-m"].Cell(term, "mean"), 3.5 * error);
        }

        // A posterior's width is that of the information where it lies, which for a shape differs much from that at the truth.
        var estimates = truth.ToDictionary(term => term.Key, term => bench["fit-m"].Cell(term.Key, "mean"));
        foreach (var (term, error) in estimates.Keys.Zip(StandardErrors(family, formulas, estimates, rows)))
        {
            Assert.InRange(bench["fit-m"].Cell(term, "sd") / error, 0.7, 1.4);
        }

        Assert.InRange(bench["fit-m.check"].Numbers("p")[0], 0.1, 0.9);
        Assert.Equal(1, bench["fit-m.histogram"].Numbers("observed").Sum(), 1e-9);
    }
}
