using Quadrat.Core.Configuration;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Sampling;

namespace Quadrat.Statistics.Tests.Models;

/// <summary>Holds the shortcut for an effect of each row to the way that serves any group.</summary>
public class ObservationEffectsTests
{
    private const string Crossed = "y ~ f * x + offset(z / 9) + (1 | plot) + (0 + x | year:f) + (1 | row)";

    private readonly RandomModels _models = new();

    [Theory]
    [InlineData("poisson", Crossed, true)]
    [InlineData("binomial", "y | trials(n) + weights(z) ~ s(x) + (1 + x | plot) + (1 | row)", true)]
    [InlineData("student", "y | cens(c, y + 2) ~ x + (1 | row)", true)]
    [InlineData("cumulative", "y ~ x + (1 | row)", true)]
    [InlineData("zero_inflated_poisson", "y ~ x + (1 | row); zi ~ x", false)]
    [InlineData("poisson", "y ~ x + (0 + x | row)", false)]
    [InlineData("poisson", "y ~ exp(a) + z; a ~ x + (1 | row)", false)]
    [InlineData("poisson", "y ~ x + (1 | n:z:f)", false)]
    public void The_shortcut_gives_the_same_density(string family, string formulas, bool isTaken)
    {
        var (posterior, withoutShortcut) = WithAndWithoutShortcut(family, formulas);
        var position = _models.Position(posterior);

        Assert.Equal(isTaken, posterior.Blocks[^1] is ObservationEffects);
        Assert.Equal(DensityAndGradient(withoutShortcut, position), DensityAndGradient(posterior, position), Within(1e-9));
    }

    [Fact]
    public void The_shortcut_learns_the_same_coordinates()
    {
        var (posterior, withoutShortcut) = WithAndWithoutShortcut("poisson", Crossed);
        var positions = Enumerable.Range(0, 3).Select(_ => _models.Position(posterior)).ToList();

        // The usual way finds the pulls' slopes by finite differences, and leaves out the least.
        Assert.Equal(AfterRetuning(withoutShortcut), AfterRetuning(posterior), Within(1e-3));

        double[] AfterRetuning(ModelPosterior target)
        {
            var rewritten = positions.ConvertAll(position => (double[])position.Clone());
            return DensityAndGradient(target.Retuned(rewritten), rewritten[0]);
        }
    }

    private static Func<double, double, bool> Within(double share) =>
        (expected, actual) => Math.Abs(expected - actual) < share * (1 + Math.Abs(expected));

    private static double[] DensityAndGradient(ISamplingTarget target, double[] position)
    {
        var gradient = new double[target.Dimension];
        var logDensity = target.NewDensity().Evaluate(position, gradient);
        return [logDensity, .. gradient];
    }

    private (ModelPosterior With, ModelPosterior Without) WithAndWithoutShortcut(string family, string formulas)
    {
        // This count of rows leaves some padding.
        var (posterior, design, rows) = _models.Build(family, formulas, null, null, rowCount: 403);
        var group = posterior.Layout.Groups.MaxBy(group => group.Levels.Length)!;
        var priors = new ModelPriors(
            new PriorSettings(new Settings(Setting.EmptySection(1), "", new Mistakes(""))),
            design,
            rows
        );
        var usual = new IndependentEffects(group, priors.GroupScale(group.Columns[0]), GroupEvidence.None(group));
        return (posterior, posterior with { Blocks = [.. posterior.Blocks.SkipLast(1), usual] });
    }
}
