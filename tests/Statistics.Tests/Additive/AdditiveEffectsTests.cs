using Quadrat.Core.Configuration;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Formulas;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;
using Quadrat.Support;

namespace Quadrat.Statistics.Tests.Additive;

public class AdditiveEffectsTests
{
    private const string Correlated = "b + a + c ~ 1 + (1 | id | g)";

    /// <summary>
    /// Levels with one to four cells, among them cells that no additive effect reaches and cells that depend on others.
    /// </summary>
    private static readonly Table Rows = Simulate();

    [Theory]
    [InlineData("exp(a) + b * n - (c + 2) / m", true)]
    [InlineData("-(n * -b) + exp(a) * c", true)]
    [InlineData("exp(a) + b * c", false)]
    [InlineData("exp(a) + c + n / b", false)]
    [InlineData("exp(a) + c + b + ifelse(b > 0, 1, 2)", false)]
    [InlineData("exp(a + b) + c", false)]
    public void A_predictor_is_additive_only_if_nothing_but_data_multiplies_it(string mean, bool isAdditive) =>
        Assert.Equal(isAdditive, new ModelFormula([$"y ~ {mean}", Correlated], new ExponentialFamily()).IsAdditive("b"));

    [Theory]
    [InlineData("y ~ exp(a) + b * n + c * m", Correlated)]
    [InlineData("y ~ exp(a) + b * n + c * m", "a + b + c ~ x + (x | id | g)")]
    [InlineData("y ~ exp(a) + b * n", "a ~ 1 + (1 | g) + (1 | x)", "b ~ 1 + (1 | g)")]
    [InlineData("y ~ n + m + (n + m | g)")]
    public void The_gradient_agrees_with_finite_differences(params string[] formulas)
    {
        var posterior = PosteriorOf(formulas);
        var (density, random) = (posterior.NewDensity(), new RandomStream(1));
        var position = new StartingPoint(posterior).Find(random)!.Select(start => start + 0.1 * random.NextNormal()).ToArray();
        RaiseAdditiveScales(posterior, position);
        var (gradient, unused) = (new double[position.Length], new double[position.Length]);

        Assert.True(double.IsFinite(density.Evaluate(position, gradient)));
        for (var i = 0; i < position.Length; i++)
        {
            Assert.Equal((At(1e-5) - At(-1e-5)) / 2e-5, gradient[i], 1e-5 * (1 + Math.Abs(gradient[i])));

            double At(double step) => density.Evaluate([.. position[..i], position[i] + step, .. position[(i + 1)..]], unused);
        }
    }

    [Fact]
    public void Only_what_the_cells_feel_is_a_coordinate()
    {
        // Of the 12 levels, 3 have rank 0, 3 rank 1 and 6 rank 2; each also has its one leading effect.
        var posterior = PosteriorOf(["y ~ exp(a) + b * n + c * m", Correlated]);
        Assert.Equal(9 + 12 + 3 + 6 * 2, posterior.Dimension);
    }

    [Fact]
    public void The_posterior_is_that_of_the_plain_coordinates()
    {
        // A bound that is never reached changes nothing but hides that the effects are additive.
        using var bench = new StageBench(new FitKind())
            .Given("rows", Rows)
            .Run(
                $$"""
                [defaults.fit]
                data = "rows"
                family = "exponential"
                draws = 2500
                max_draws = 2500
                [defaults.fit.priors]
                a = "normal(3, 1)"
                coefficients = "normal(2, 2)"
                "sd.g.a.intercept" = "normal(0, 0.5)"
                sd = "normal(0, 3)"
                [stage.reduced]
                kind = "fit"
                formula = ["y ~ exp(a) + b * n + c * m", "{{Correlated}}"]
                [stage.plain]
                kind = "fit"
                formula = ["y ~ exp(a) + min(b * n + c * m, 1e9)", "a + b + c ~ 1 + (1 | id | g)"]
                """
            );

        var (reduced, plain) = (bench["reduced.draws"], bench["plain.draws"]);
        Assert.Equal(3 + 9 + 36, plain.Columns.Count);
        foreach (var term in plain.ColumnNames.Skip(3))
        {
            foreach (var power in new[] { 1, 2 })
            {
                var (first, second) = (Moment(reduced, term, power), Moment(plain, term, power));
                var errors = Math.Abs(first.Mean - second.Mean) / double.Hypot(first.Error, second.Error);
                Assert.True(errors < 4.5, $"Moment {power} of {term} differs by {errors:F1} standard errors.");
            }
        }
    }

    private static (double Mean, double Error) Moment(Table draws, string term, int power)
    {
        var values = Array.ConvertAll(draws.Numbers(term), value => Math.Pow(value, power));
        return (values.Average(), Convergence.Of([.. values.Chunk(values.Length / 4)]).Mcse);
    }

    /// <summary>A fit starts with these scales so small that their part of the gradient would go untested.</summary>
    private static void RaiseAdditiveScales(ModelPosterior posterior, double[] position)
    {
        var density = posterior.NewDensity();
        var values = density.Values(position).ToArray();
        var additive = posterior.Blocks.OfType<CorrelatedEffects>().Single(block => block.Additive is not null).Additive!.Design;
        values.AsSpan(additive.Slots.FirstScale + additive.Leading, additive.Columns.Count).Fill(2);
        density.Unconstrain(values, position);
    }

    private static ModelPosterior PosteriorOf(string[] formulas)
    {
        var design = new ModelDesign(
            new ModelFormula(formulas, new ExponentialFamily(), Link.Identity),
            new Dictionary<string, string[]>()
        );
        var priors = new PriorSettings(new Settings(Setting.EmptySection(0), "", new Mistakes("")));
        return ModelPosterior.Of(design, Rows, new ModelPriors(priors, design, Rows));
    }

    private static Table Simulate()
    {
        (int N, int M, int X)[][] shapes =
        [
            [(0, 0, 0)],
            [(2, 0, 0), (4, 0, 1)],
            [(1, 3, 0), (3, 0, 1)],
            [(0, 0, 1), (1, 1, 0), (2, 1, 1), (4, 3, 1)],
        ];
        var (random, rows) = (new RandomStream(7), new TableBuilder("y", "g", "n", "m", "x"));
        for (var level = 0; level < 12; level++)
        {
            var (a, b, c) = (3 + 0.3 * random.NextNormal(), 4 + 2 * random.NextNormal(), 3 + random.NextNormal());
            foreach (
                var (n, m, x) in shapes[level % shapes.Length].SelectMany(cell => Enumerable.Repeat(cell, random.Next(3, 20)))
            )
            {
                rows.Add(-(Math.Exp(a) + b * n + c * m) * Math.Log(random.NextDouble()), $"level {level}", n, m, x);
            }
        }

        return rows.Build();
    }
}
