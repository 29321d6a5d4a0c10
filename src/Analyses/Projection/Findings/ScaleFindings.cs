using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Findings;

/// <summary>Checks that fits which were written apart measure size on one scale, since nothing in a formula says what it measures.</summary>
internal sealed class ScaleFindings(ProjectionModel model)
{
    private const string Rule = "scales disagree";

    private readonly RateValues _values = new(model.Settings.Draws / 2);
    private readonly List<FitUse> _uses = [.. model.Compiler.BaselineFits];
    private readonly HashSet<string> _established = model.LifeCycle.ReachedAliveFrom(
        model.Layout.Sized.Select(state => state.State)
    );

    public IEnumerable<Finding> All()
    {
        var arrivals = model.BaselineRoutes.Where(route => route.Sizes is not null).SelectMany(OfArrival);
        var findings = arrivals.Concat(Ranges()).Concat(Logarithms()).DistinctBy(finding => (finding.Place, finding.Severity));
        return
        [
            .. findings.Select(finding => new Finding(finding.Severity, Rule, finding.Place.Describe(finding.Message))),
            .. model.Scale.Findings,
        ];
    }

    private IEnumerable<(Severity Severity, Place Place, string Message)> OfArrival(Route route)
    {
        var place = route.Transition.Size!.Place;
        if (route.Sizes!.IgnoresSpread)
        {
            return
            [
                (
                    Severity.Warning,
                    place,
                    "This size is a fit's mean, with no spread. For its whole distribution, name the fit or its rate here."
                ),
            ];
        }

        var use = _uses.Find(use =>
            use.From == route.From
            && route.Sizes.FittedCentre?.Rates.Contains(use.Name) == true
            && route.Transition.Size.Names.Contains(use.Name)
            && use.Fit.IsContinuous
        );
        if (use is null || use.Rate.Reading == ResponseReading.AsWritten)
        {
            return [];
        }

        var centres = _values.Numbers(route.Sizes.FittedCentre!);
        var isNewcomer = route.Transition.Kind == TransitionKind.Produce || !_established.Contains(route.From.Name);
        var doubt =
            isNewcomer ? OfRecruits(route, use, centres)
            : route.From.Mesh == route.To.Mesh ? OfGrowth(use, centres)
            : null;
        return doubt is var (severity, message) ? [(severity, place, message)] : [];
    }

    /// <summary>An average individual's next size is near its present one, and a larger individual's is larger.</summary>
    private (Severity, string)? OfGrowth(FitUse use, double[] centres)
    {
        var mesh = use.From.Mesh!;
        var observed = Enumerable.Range(0, mesh.Bins).Where(bin => use.IsWithinData(_values, bin)).ToList();
        if (use.SizeInputs.Count == 0 || observed.Count < 5)
        {
            return null;
        }

        var middle = AverageBin(use);
        var size = mesh.Midpoint(middle);
        var next = centres.At(middle);
        var low = Math.Max(observed[0], middle - observed.Count / 4);
        var high = Math.Min(observed[^1], middle + observed.Count / 4);
        var slope = (centres.At(high) - centres.At(low)) / ((high - low) * mesh.Width);
        var shift = Math.Abs(next - size) / (observed.Count * mesh.Width);
        var isNearZero = Math.Abs(next) < 0.55 * Math.Abs(size) && (shift > 0.1 || use.SizeInputs[0].Range.Min >= 0);
        var isFar = isNearZero || shift > 0.3;
        if (!isFar && !(slope is < 0.1 or > 2.5))
        {
            return null;
        }

        var message =
            $"By {use.Rate.Stage}, an individual of size {size:G3} has a next size of {next:G3}, and each unit of size adds {slope:G2} to "
            + $"it. So {use.Fit.Model.Response} looks like a gain, or a size on another scale. Fit the next size on the scale of size, or "
            + $"for a gain write {{ fit = \"{use.Rate.Stage}\", gain = true }}. If it is right, add response = \"as_written\".";
        return (isFar || slope < 0 ? Severity.Unreliable : Severity.Warning, message);
    }

    /// <summary>Recruits are seldom larger than the average individual.</summary>
    private (Severity, string)? OfRecruits(Route route, FitUse use, double[] centres)
    {
        var residents = _uses
            .Where(other => other.From == route.To && other != use)
            .Select(other => other.Fit.RangeOf(model.LifeCycle.SizeColumn));
        if (residents.OfType<Statistics.Posterior.CovariateRange>().MinBy(range => range.Mean) is not { } sizes)
        {
            return null;
        }

        var size = centres.At(use.SizeInputs.Count > 0 && route.From.Mesh is not null ? AverageBin(use) : 0);
        var message =
            $"By {use.Rate.Stage}, recruits have a size of {size:G3}, but the average individual has {sizes.Mean:G3}. "
            + $"Check that {use.Fit.Model.Response} is on the scale of size. If it is, add response = \"as_written\".";
        return size > sizes.Mean + 0.06 * (sizes.Max - sizes.Min) ? (Severity.Warning, message) : null;
    }

    private int AverageBin(FitUse use)
    {
        var input = use.SizeInputs[0];
        var values = _values.Numbers(input.Value);
        return Enumerable.Range(0, use.From.Bins).MinBy(bin => Math.Abs(values[bin] - input.Range.Mean));
    }

    /// <summary>The meshes that a fit serves should reach about as far as its data, and be on the same scale.</summary>
    private IEnumerable<(Severity Severity, Place Place, string Message)> Ranges()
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
                    $"The sizes in {served.Key} run from {data.Min:G4} to {data.Max:G4}, but the mesh covers only {smallest:G4} to {largest:G4}.";
                yield return (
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
                    + $"{narrowest.Use.Rate.Stage} from {narrowest.Range.Min:G4} to {narrowest.Range.Max:G4}. Check that they are on one scale.";
                yield return (Severity.Warning, other.Use.Rate.Place, message);
            }
        }
    }

    /// <summary>A logarithm that was taken before the fit leaves no trace but the column's name.</summary>
    private IEnumerable<(Severity Severity, Place Place, string Message)> Logarithms() =>
        from use in _uses
        let column = use.Fit.Model.Design.Formula.Response.Column
        where use.Fit.IsContinuous && use.Rate.Reading == ResponseReading.Automatic && column is not null
        where
            column
                .ToLowerInvariant()
                .Split('_', '.')
                .Any(word => word == "ln" || word.StartsWith("log", StringComparison.Ordinal))
        where model.BaselineRoutes.Any(route => route.Amount.Rates.Contains(use.Name))
        select (
            Severity.Warning,
            use.Rate.Place,
            $"{use.Rate.Stage} models {column}, whose mean is used as it is. If it is a logarithm, take it in the formula, as in "
                + "log(seeds) ~ size, so that it is undone with its variance. If this is meant, add response = \"as_written\"."
        );
}
