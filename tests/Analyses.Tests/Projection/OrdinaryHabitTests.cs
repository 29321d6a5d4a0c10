using Quadrat.Core.Problems;
using static Quadrat.Analyses.Tests.Projection.Written;

namespace Quadrat.Analyses.Tests.Projection;

/// <summary>Ways of writing a life cycle that come naturally from a paper or from R.</summary>
public class OrdinaryHabitTests
{
    private const string Plant = "draws = 1\nstates.a = { mesh = 20 }\n";

    [Fact]
    public void A_rate_may_be_called_pi()
    {
        using var bench = new KnownFits().Project("states.a = {}\nrates.pi = 0.3" + Transitions(Produce("a", "a", "2 * pi")));

        Assert.Equal(0.6, bench.Results["lambda"], 1e-12);
    }

    [Fact]
    public void A_threshold_on_a_class_has_no_elasticity_but_a_cap_that_is_just_reached_has_one()
    {
        using var bench = new KnownFits().Project(
            "states.a = { ages = 6 }\nrates = { alpha = 3, between = 2.5, f = 1 }"
                + Transitions(Survive("a", "a", 0.5), Produce("a", "a", "min(f, 1) * (age >= alpha) * (age > between)"))
        );

        Assert.True(double.IsNaN(bench.Results["elasticity.alpha"]));
        Assert.Equal(0, bench.Results["elasticity.between"]);
        Assert.InRange(bench.Results["elasticity.f"], 0.01, 1);
        Assert.Contains("\"alpha\" crosses a threshold", Assert.Single(bench.Findings).Message);
    }

    [Theory]
    [InlineData("2 * (1 - n_a / 0.4)", 0.2)]
    [InlineData("exp(1 - 2000 * n_a)", 0.0005)]
    public void An_equilibrium_far_below_one_individual_is_found(string offspring, double density)
    {
        using var bench = new KnownFits().Project("states.a = {}" + Transitions(Produce("a", "a", offspring)));

        Assert.Equal(density, bench.Results["equilibrium.a"], 1e-8);
    }

    [Fact]
    public void A_slow_approach_to_an_equilibrium_is_not_called_unbounded()
    {
        using var bench = new KnownFits().Project(
            "states.a = {}" + Transitions(Survive("a", "a", 0.99), Produce("a", "a", "0.0105 / (1 + n_a / 1e5)"))
        );

        Assert.Contains("have not settled", Assert.Single(bench.Findings).Message);
    }

    [Fact]
    public void A_state_that_is_entered_at_the_same_size_shares_the_default_range()
    {
        var fits = new KnownFits { Largest = { ["fit-wake"] = 6 } }
            .With("fit-s", "bernoulli", ["y ~ size"], ("intercept", 0), ("size", 0))
            .With("fit-wake", "bernoulli", ["y ~ size"], ("intercept", 0), ("size", 0));

        using var bench = fits.Project(
            "draws = 1\nstates = { a = {}, b = {} }"
                + Transitions(
                    Survive("a", "b", "fit-s", Size("same")),
                    Survive("b", "a", "fit-wake", Size("same")),
                    Produce("a", "a", 0.75, Size("normal(2, 1)"))
                )
        );

        Assert.Equal(1, bench.Results["lambda"], 1e-9);
    }

    [Fact]
    public void An_age_that_a_factor_lacks_is_named_with_its_state()
    {
        var fits = new KnownFits { Levels = { ["age"] = ["0", "1"] } };
        fits.With("fit-s", "bernoulli", ["y ~ age"], ("intercept", 0), ("age[1]", 1));

        var mistake = Assert.ThrowsAny<PipelineException>(() =>
            fits.Project("states.a = { ages = 3 }" + Transitions(Survive("a", "a", "fit-s"), Produce("a", "a", 1)))
        );

        Assert.Contains("has the ages 0 to 2, but fit-s has no rows of age 2", mistake.Message);
    }

    [Theory]
    [InlineData("plogis(s)", "seeds", true)]
    [InlineData("plogis(s - 0.5)", "seeds", true)]
    [InlineData("s", "exp(seeds)", true)]
    [InlineData("plogis(qlogis(s) - 0.5)", "seeds * exp(-0.1 * seeds)", false)]
    public void Undoing_a_link_twice_is_a_warning(string survival, string offspring, bool isWarned)
    {
        var fits = new KnownFits()
            .With("fit-s", "bernoulli", ["y ~ size"], ("intercept", 0), ("size", 0.2))
            .With("fit-seeds", "poisson", ["y ~ 1"], ("intercept", -1));

        using var bench = fits.Project(
            Plant
                + "rates = { s = \"fit-s\", seeds = \"fit-seeds\" }"
                + Transitions(Survive("a", "a", survival, Size("same")), Produce("a", "a", offspring, Size("normal(2, 1)")))
        );

        Assert.Equal(isWarned, bench.Findings.Any(finding => finding.Message.Contains("natural scale already")));
    }

    [Theory]
    [InlineData("normal(gain, 0.5)", true)]
    [InlineData("normal(size + gain, 0.5)", false)]
    public void A_gain_as_the_mean_of_a_written_distribution_is_unreliable(string size, bool isMarked)
    {
        var fits = new KnownFits().With("fit-gain", "gaussian", ["y ~ size"], ("intercept", 1), ("size", -0.2), ("sigma", 0.5));

        using var bench = fits.Project(
            Plant
                + "rates.gain = \"fit-gain\""
                + Transitions(Survive("a", "a", 0.7, Size(size)), Produce("a", "a", 0.3, Size("normal(2, 1)")))
        );

        Assert.Equal(isMarked, bench.Findings.Any(finding => finding.Severity == Severity.Unreliable));
    }
}
