using Quadrat.Core.Configuration;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Tests.Fitting;

namespace Quadrat.Statistics.Tests.Models;

/// <summary>Posteriors of any family over seeded rows, and seeded positions in them.</summary>
internal sealed class RandomModels
{
    private readonly RandomStream _random = new(6);

    public double[] Position(ModelPosterior posterior) =>
        [.. Enumerable.Range(0, posterior.Dimension).Select(_ => 0.2 * _random.NextNormal())];

    public (ModelPosterior, ModelDesign, Table) Build(
        string family,
        string formulas,
        string? link,
        string? prior,
        int rowCount = 400
    )
    {
        var rows = Plots.Simulate(rowCount, plots: 5).With(Plots.Numbers("row", rowCount, row => row));
        var trials = rows.Numbers("n");
        var distribution = Family.Named(family);
        rows = rows.WithResponse(row => Response(distribution, row, trials[row]))
            .With(Plots.Numbers("c", rows.RowCount, row => row == 0 ? 0 : _random.Next(-1, 3)));
        var formula = new ModelFormula(formulas.Split(';'), distribution, link is null ? null : Link.Named(link), new(rows));
        var design = new ModelDesign(formula, new Dictionary<string, string[]> { ["f"] = ["a", "b"], ["y"] = ["0", "1", "2"] });
        var section = Setting.EmptySection(1);
        if (prior is not null)
        {
            var parts = prior.Split(": ");
            var usualKey = formula.IsNonLinear ? "coefficients" : "x";
            section.Entries![parts.Length > 1 ? parts[0] : usualKey] = new Setting(parts[^1], 1);
        }

        var priors = new ModelPriors(new PriorSettings(new Settings(section, "", new Mistakes(""))), design, rows);
        return (ModelPosterior.Of(design, rows, priors), design, rows);
    }

    /// <summary>Any value that the family can give, with one far larger than the rest.</summary>
    private double Response(Family family, int row, double trials)
    {
        if (family.HasCategories || family.HasTrials)
        {
            return _random.Next(3) == 0 ? 0 : _random.Next(family.HasTrials ? (int)trials + 1 : 3);
        }

        double[] candidates = row == 0 ? [900, 1, 0.9] : [0, 0.2, 0.7, 1, 2, 3, 4, 5, 6, 7, 8];
        var possible = Array.FindAll(candidates, value => family.Requirement(value, 1) is null);
        return possible[row == 0 ? 0 : _random.Next(possible.Length)];
    }
}
