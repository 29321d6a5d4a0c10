using static Quadrat.Analyses.Tests.Projection.Written;

namespace Quadrat.Analyses.Tests.Projection;

/// <summary>Models typed in from their published coefficients, against values computed from dense matrices in R.</summary>
public class PublishedLifeCycleTests
{
    /// <summary>Ellner, Childs and Rees (2016), Data-driven Modelling of Structured Populations, chapter 6.</summary>
    [Fact]
    public void Soay_sheep_by_age_and_size()
    {
        using var bench = new KnownFits().Project(
            """
            states.ewe = { size_range = [1.6, 3.7], mesh = 50, ages = 22 }
            rates.s = "plogis(-17 + 6.68 * size - 0.334 * age)"
            rates.birth = "ifelse(age == 0, 0, plogis(-7.88 + 3.11 * size - 0.078 * age))"
            rates.weaning = "plogis(1.11 + 0.184 * age)"
            """
                + Transitions(
                    Survive("ewe", "ewe", "s", Size("normal(1.27 + 0.612 * size - 0.00724 * age, 0.0787)")),
                    Produce("ewe", "ewe", "s * birth * weaning / 2", Size("normal(0.362 + 0.709 * size, 0.159)"))
                )
        );

        Assert.Equal(1.014941, bench.Results["lambda"], 2e-6);
        Assert.Equal(1.095515, bench.Results["r0"], 2e-6);
        Assert.Equal(0.163953, bench.Results["elasticity.birth"], 2e-6);
    }

    /// <summary>The same book, chapter 5.</summary>
    [Fact]
    public void Soay_sheep_with_density_dependence()
    {
        using var bench = new KnownFits().Project(
            """
            states.ewe = { size_range = [0.5, 3.8], mesh = 165 }
            rates.s = "plogis(1.06 + 2.09 * size - 0.018 * n_ewe)"
            rates.lambs = "plogis(-7.23 + 2.6 * size) * plogis(4.43 - 0.00919 * n_ewe) / 2"
            """
                + Transitions(
                    Survive("ewe", "ewe", "s", Size("normal(1.41 + 0.557 * size, 0.0799)")),
                    Produce("ewe", "ewe", "s * lambs", Size("normal(0.54 + 0.71 * size - 0.000642 * n_ewe, 0.159)"))
                )
        );

        Assert.Equal(1.306252, bench.Results["lambda"], 2e-6);
        Assert.Equal(796.5965, bench.Results["r0"], 1e-3);
        Assert.Equal(322.6753, bench.Results["equilibrium.ewe"], 1e-3);
    }

    /// <summary>Easterling, Ellner and Dixon (2000), Ecology.</summary>
    [Fact]
    public void Monkshood_with_clones_whose_size_follows_the_parent_s()
    {
        using var bench = new KnownFits().Project(
            """
            states.plant = { size_range = [0, 5.83], mesh = 200 }
            rates.offspring = "0.034 + 0.038 * size"
            rates.clone_size = "ifelse(size <= 1, 0, -0.3 + 0.57 * size)"
            rates.clone_sd = "sqrt(max(-0.0046 + 0.192 * size, 0.0000001))"
            """
                + Transitions(
                    Survive(
                        "plant",
                        "plant",
                        "plogis(1.34 + 0.92 * size)",
                        Size("normal(0.37 + 0.73 * size, sqrt(0.127 + 0.23 * size))", "lose")
                    ),
                    Produce("plant", "plant", "offspring * 11 / 18", Size("uniform(0.15, 0.25)")),
                    Produce("plant", "plant", "offspring * 7 / 18", Size("normal(clone_size, clone_sd)", "lose"))
                )
        );

        Assert.Equal(0.9626876, bench.Results["lambda"], 2e-6);
        Assert.Equal(0.5826796, bench.Results["r0"], 2e-6);
        Assert.Equal(0.010588, bench.Results["elasticity.clone_size"], 2e-6);
        Assert.Contains(bench.Findings, finding => finding.Rule == "lost at the ends");
    }
}
