using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Findings;

/// <summary>
/// Checks that fits which were written apart measure size on one scale, since nothing in a formula says what it measures.
/// </summary>
internal sealed class ScaleFindings(ProjectionModel model)
{
    private const string Rule = "scales disagree";

    private readonly List<FitUse> _uses = [.. model.Compiler.BaselineFits];

    public IEnumerable<Finding> All()
    {
        var arrivals = model.BaselineRoutes.Where(route => route.Sizes is not null).SelectMany(new ArrivalDoubts(model).Of);
        var findings = arrivals
            .Concat(Ranges())
            .Concat(Logarithms())
            .Concat(new LinkDoubts(model).All())
            .DistinctBy(finding => (finding.Place, finding.Severity));
        return
        [
            .. findings.Select(finding => new Finding(finding.Severity, Rule, finding.Place.Describe(finding.Message))),
            .. model.Scale.Findings,
        ];
    }

    private static bool NamesLogarithm(string column)
    {
        var words = column.ToLowerInvariant().Split('_', '.');
        return words.Any(word => word == "ln" || word.StartsWith("log", StringComparison.Ordinal));
    }

    /// <summary>The meshes that a fit serves should reach about as far as its data, and be on the same scale.</summary>
    private IEnumerable<ScaleDoubt> Ranges()
    {
        var followers =
            from use in _uses
            from input in use.SizeInputs
            where input.Value == model.Compiler.Graph.Sizes(use.From)
            select (Use: use, input.Range);
        foreach (var served in followers.GroupBy(follower => follower.Use.Rate.Stage))
        {
            var (use, data) = served.First();
            var smallest = served.Min(follower => follower.Use.From.Mesh!.Smallest);
            var largest = served.Max(follower => follower.Use.From.Mesh!.Largest);
            var margin = 0.05 * (data.Max - data.Min);
            if (data.Min < smallest - margin || data.Max > largest + margin)
            {
                var severity = data.Mean < smallest || data.Mean > largest ? Severity.Unreliable : Severity.Warning;
                var message =
                    $"The sizes in {served.Key} run from {data.Min:G4} to {data.Max:G4}, "
                    + $"but the mesh covers only {smallest:G4} to {largest:G4}.";
                yield return new(
                    severity,
                    use.From.State.Sizes!.RangePlace,
                    $"{message} Check that they are on one scale, and widen size_range."
                );
            }
        }

        // Where the mesh spans every fit's data, one fit with size on another scale shows in its range alone.
        foreach (var state in followers.GroupBy(follower => follower.Use.From))
        {
            var narrowest = state.MinBy(follower => follower.Range.Max);
            var other = state.MaxBy(follower => follower.Range.Max);
            var reach = narrowest.Range.Max - narrowest.Range.Min;
            if (other.Range.Mean > narrowest.Range.Max && other.Range.Max > narrowest.Range.Max + reach)
            {
                var message =
                    $"The sizes in {other.Use.Rate.Stage} run from {other.Range.Min:G4} to {other.Range.Max:G4}, but those in "
                    + $"{narrowest.Use.Rate.Stage} from {narrowest.Range.Min:G4} to {narrowest.Range.Max:G4}. "
                    + "Check that they are on one scale.";
                yield return new(Severity.Warning, other.Use.Rate.Place, message);
            }
        }
    }

    /// <summary>A logarithm that was taken before the fit leaves no trace but the column's name.</summary>
    private IEnumerable<ScaleDoubt> Logarithms() =>
        from use in _uses
        let column = use.Fit.Model.Design.Formula.Response.Column
        where use.Fit.IsContinuous && use.Rate.Reading == ResponseReading.Automatic && column is not null
        where NamesLogarithm(column)
        where model.BaselineRoutes.Any(route => route.Amount.Rates.Contains(use.Name))
        select new ScaleDoubt(
            Severity.Warning,
            use.Rate.Place,
            $"{use.Rate.Stage} models {column}, whose mean is used as it is. If it is a logarithm, take it in the formula, as in "
                + "log(seeds) ~ size, so that it is undone with its variance. If this is meant, add response = \"as_written\"."
        );
}
