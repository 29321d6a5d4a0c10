using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Projection.Findings;

/// <summary>Holds each fitted size on arrival against what sizes are like in the fits' data, in the middle draw.</summary>
internal sealed class ArrivalDoubts(ProjectionModel model)
{
    private readonly RateValues _values = new(model.Settings.Draws / 2);
    private readonly List<FitUse> _uses = [.. model.Compiler.BaselineFits];
    private readonly HashSet<string> _established = model.LifeCycle.ReachedAliveFrom(
        model.Layout.Sized.Select(state => state.State)
    );

    public IEnumerable<ScaleDoubt> Of(Route route)
    {
        var place = route.Transition.Size!.Place;
        if (route.Sizes!.IgnoresSpread)
        {
            var message = "This size is a fit's mean, with no spread. For its whole distribution, name the fit or its rate here.";
            return [new ScaleDoubt(Severity.Warning, place, message)];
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
        ScaleDoubt? doubt = null;
        if (isNewcomer)
        {
            doubt = OfRecruits(route, use, centres);
        }
        else if (route.From.Mesh == route.To.Mesh)
        {
            doubt = OfGrowth(place, use, centres);
        }

        return doubt is null ? [] : [doubt];
    }

    /// <summary>An average individual's next size is near its present one, and a larger individual's is larger.</summary>
    private ScaleDoubt? OfGrowth(Place place, FitUse use, double[] centres)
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

        // The slope is taken over the middle half of the fitted sizes, and the shift is a share of their whole range.
        var low = Math.Max(observed[0], middle - observed.Count / 4);
        var high = Math.Min(observed[^1], middle + observed.Count / 4);
        var slope = (centres.At(high) - centres.At(low)) / ((high - low) * mesh.Width);
        var shift = Math.Abs(next - size) / (observed.Count * mesh.Width);

        // A gain, or the logarithm of a size, is a far smaller number than the size itself.
        var isNearZero = Math.Abs(next) < 0.55 * Math.Abs(size) && (shift > 0.1 || use.SizeInputs[0].Range.Min >= 0);
        var isFar = isNearZero || shift > 0.3;
        if (!isFar && !(slope is < 0.1 or > 2.5))
        {
            return null;
        }

        var message =
            $"By {use.Rate.Stage}, an individual of size {size:G3} has a next size of {next:G3}, "
            + $"and each unit of size adds {slope:G2} to "
            + $"it. So {use.Fit.Model.Response} looks like a gain, or a size on another scale. "
            + "Fit the next size on the scale of size, or "
            + $"for a gain write {{ fit = \"{use.Rate.Stage}\", gain = true }}. If it is right, add response = \"as_written\".";
        return new ScaleDoubt(isFar || slope < 0 ? Severity.Unreliable : Severity.Warning, place, message);
    }

    /// <summary>Recruits are seldom larger than the average individual.</summary>
    private ScaleDoubt? OfRecruits(Route route, FitUse use, double[] centres)
    {
        var residents = _uses
            .Where(other => other.From == route.To && other != use)
            .Select(other => other.Fit.RangeOf(model.LifeCycle.SizeColumn));
        if (residents.OfType<CovariateRange>().MinBy(range => range.Mean) is not { } sizes)
        {
            return null;
        }

        var size = centres.At(use.SizeInputs.Count > 0 && route.From.Mesh is not null ? AverageBin(use) : 0);
        var message =
            $"By {use.Rate.Stage}, recruits have a size of {size:G3}, but the average individual has {sizes.Mean:G3}. "
            + $"Check that {use.Fit.Model.Response} is on the scale of size. If it is, add response = \"as_written\".";
        var isLarge = size > sizes.Mean + 0.06 * (sizes.Max - sizes.Min);
        return isLarge ? new ScaleDoubt(Severity.Warning, route.Transition.Size!.Place, message) : null;
    }

    private int AverageBin(FitUse use)
    {
        var input = use.SizeInputs[0];
        var values = _values.Numbers(input.Value);
        return Enumerable.Range(0, use.From.Bins).MinBy(bin => Math.Abs(values[bin] - input.Range.Mean));
    }
}
