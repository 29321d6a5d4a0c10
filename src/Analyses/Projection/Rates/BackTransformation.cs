using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>
/// Says how a response that a formula transforms, such as <c>log(seeds)</c>, comes back to the scale that a life cycle needs.
/// Each answer is an expression of <see cref="SizeOnArrival.Draw"/>, the response as written, or null where that serves as it is.
/// </summary>
internal sealed class BackTransformation(IEnumerable<LoadedFit> fits, string sizeColumn)
{
    /// <summary>The choices that a reader should check.</summary>
    public HashSet<Finding> Findings { get; } = [];

    /// <summary>The answer that each rate was given.</summary>
    public Dictionary<FitRate, Expression?> Chosen { get; } = [];

    /// <summary>For a mean. Arithmetic such as <c>I(seeds / 2)</c> is what its user meant, and stays.</summary>
    public Expression? ForMean(FitRate rate, LoadedFit fit)
    {
        var natural = Natural(rate, fit);
        Chosen[rate] = natural;
        if (natural is null)
        {
            return null;
        }

        var isPlainNormal = fit.Model.Family.Name == "gaussian" && !fit.Model.Design.Formula.Additions.IsTruncated;
        if (!isPlainNormal || natural.Names().Count > 1)
        {
            throw Irreversible(rate, fit);
        }

        var message = $"{fit.Stage} models {fit.Model.Response}. Its rate is the mean on the natural scale, variance included.";
        Findings.Add(new Finding(Severity.Note, "response taken back", message));
        return natural;
    }

    /// <summary>For a quantity on its natural scale, such as a gain in size.</summary>
    public Expression? Natural(FitRate rate, LoadedFit fit)
    {
        var response = fit.Model.Design.Formula.Response.Value;
        var isTransformed = fit.Model.HasCurvedResponse() || IsStandardised(fit);
        var isWanted = rate.Reading == ResponseReading.Natural || (rate.Reading == ResponseReading.Automatic && isTransformed);
        if (!isWanted || !fit.IsContinuous || response is not Operation)
        {
            return null;
        }

        return Undone(fit) ?? throw Irreversible(rate, fit);
    }

    /// <summary>For a size. Whether the mesh measures area or log(area) shows only in the numbers, so they decide.</summary>
    public Expression? ForSize(FitRate rate, LoadedFit fit, SizeMesh mesh, TransitionKind kind)
    {
        if (rate.Reading != ResponseReading.Automatic || (IsStandardised(fit) && !fit.Model.HasCurvedResponse()))
        {
            return Natural(rate, fit);
        }

        if (Undone(fit) is not Operation natural)
        {
            return null;
        }

        if (kind == TransitionKind.Survive && fit.RangeOf(sizeColumn) is not null)
        {
            return IsNextSizeWhenUndone(fit) ? natural : null;
        }

        // For a newcomer, the measured column is the size if it has that name, or if the fit of growth says so.
        var column = Measured(fit);
        if (column == sizeColumn || fits.Any(other => other != fit && Measured(other) == column && IsNextSizeWhenUndone(other)))
        {
            return natural;
        }

        var written = fit.UsualResponse();
        var undone = natural.Evaluate(name => name == SizeOnArrival.Draw ? written : (mesh.Smallest + mesh.Largest) / 2);
        if (IsNear(undone, mesh) && IsNear(written, mesh))
        {
            var doubt =
                $"{fit.Stage} models {fit.Model.Response}, which is taken as the size itself. If that is right, add response = "
                + $"\"as_written\" to {{ fit = \"{fit.Stage}\" }}. If the size is {column}, add response = \"natural\".";
            Findings.Add(new Finding(Severity.Warning, "scale of a size", doubt));
        }

        return IsNear(undone, mesh) && !IsNear(written, mesh) ? natural : null;
    }

    private static bool IsStandardised(LoadedFit fit) => fit.Model.Response.StartsWith("scale(", StringComparison.Ordinal);

    /// <summary>Recruits may be smaller than any size that was fitted, so there is room below the mesh.</summary>
    private static bool IsNear(double size, SizeMesh mesh) =>
        size <= mesh.Largest && size >= mesh.Smallest - (mesh.Largest - mesh.Smallest) / 2;

    private static PipelineException Irreversible(FitRate rate, LoadedFit fit) =>
        rate.Place.Mistake(
            $"{fit.Stage} models {fit.Model.Response}, whose mean on the natural scale cannot be found from this fit. Fit the "
                + "response itself with a log link, or add response = \"as_written\" if the transformed value is what you mean."
        );

    /// <summary>The column that the response is computed from, besides the present size; null if there are several.</summary>
    private string? Measured(LoadedFit fit)
    {
        var columns = fit.Model.Design.Formula.Response.Value.Names();
        if (columns.Count == 1)
        {
            return columns[0];
        }

        var others = columns.Except([sizeColumn]).ToList();
        return others.Count == 1 ? others[0] : null;
    }

    /// <summary>The measured column in terms of the response; null if it cannot be solved for.</summary>
    private Expression? Undone(LoadedFit fit)
    {
        if (Measured(fit) is not { } column)
        {
            return null;
        }

        var solved = Inversion.Solve(fit.Model.Design.Formula.Response.Value, column, new Variable(SizeOnArrival.Draw));
        return solved?.Substitute(name => name == sizeColumn ? new Variable(LifeCycle.Size) : null);
    }

    /// <summary>Whether an individual of average size has about that size again in the measured column.</summary>
    private bool IsNextSizeWhenUndone(LoadedFit fit)
    {
        if (!fit.IsContinuous || fit.RangeOf(sizeColumn) is not { } sizes || Undone(fit) is not { } natural)
        {
            return false;
        }

        var written = fit.UsualResponse();
        var undone = natural.Evaluate(name => name == SizeOnArrival.Draw ? written : sizes.Mean);

        // A response that holds the present size, such as size_next - size, cannot be the next size as it is written.
        return natural.Names().Count > 1 || Math.Abs(undone - sizes.Mean) <= Math.Abs(written - sizes.Mean);
    }
}
