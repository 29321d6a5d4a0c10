using Quadrat.Core.Problems;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Checks;

/// <summary>
/// Turns patterns in the residuals into advice. One fault shows in several ways, so only its likeliest cure is named.
/// </summary>
internal sealed class ResidualFindings(string stage, ModelFormula formula, QuantileResiduals residuals)
{
    private const int FewestRows = 20;
    private const string ZerosApart = "Model the zeros apart, with a bernoulli fit of their own.";

    private readonly ResidualPatterns _patterns = new(residuals);

    private Family Family => formula.Family;

    private bool IsForPositives => Family.Requirement(response: -1, trials: 1) is not null;

    public List<Finding> All()
    {
        if (residuals.Rows.RowCount < FewestRows || residuals.Draws.Any(draw => draw.Residuals.Any(double.IsNaN)))
        {
            return [];
        }

        var trends = _patterns.Trends();
        Finding?[] findings = trends.Count > 0 ? [Trend(trends), BesideTrend(trends[0])] : [WrongDistribution()];
        return [.. findings.OfType<Finding>()];
    }

    private static bool Exists(string family) => KnownFamilies.All.Any(known => known.Name == family);

    /// <summary>A strong curve along a predictor can explain extra zeros, and extra zeros one along the fitted mean.</summary>
    private Finding? BesideTrend(ResidualAxis trend)
    {
        if (_patterns.IsSlight(trend))
        {
            return WrongDistribution();
        }

        var isAlongFittedMean = trend == residuals.FittedMean;
        return Dispersion(trend) ?? (isAlongFittedMean ? Zeros() : null);
    }

    private Finding? WrongDistribution()
    {
        // Any shares of categories can be fitted, so only their trends can be wrong.
        var isBinary = Family.IsDiscrete && !Family.HasTrials && residuals.Observed.All(row => row.Value <= 1);
        if (Family.HasCategories || isBinary)
        {
            return null;
        }

        if (!Family.IsDiscrete)
        {
            return Dispersion(trend: null) ?? Skewness() ?? Spread() ?? HeavyTails();
        }

        return residuals.CountsZeros && _patterns.IsWideAboveZero()
            ? Dispersion(trend: null) ?? Zeros() ?? Spread()
            : Zeros() ?? Dispersion(trend: null) ?? Spread();
    }

    private Finding Trend(List<ResidualAxis> trends)
    {
        var name = trends[0].Name;
        var isSmooth = formula
            .Predictors.Where(predictor => formula.ParameterOf(predictor.Key) is null)
            .SelectMany(predictor => predictor.Value.Smooths)
            .Any(smooth => smooth.Argument.Value.Names().Contains(name));
        var cure =
            formula.IsNonLinear ? "Try another form for the mean."
            : trends[0] == residuals.FittedMean ? "Try an interaction between predictors, or another link."
            : isSmooth ? $"Give its smooth a larger k, or let it differ between levels, as in s({name}, by = factor)."
            : $"Try a smooth, s({name}), in the formula.";
        var along = Wording.FirstFew(trends.Select(Words), 3, ", ");
        return Warning("residual trend", $"the residuals rise and fall along {along}, so the mean misses a curve. {cure}");
    }

    private Finding? Dispersion(ResidualAxis? trend)
    {
        // Where the family estimates the spread of a continuous response, only its shape can be wrong.
        var isEstimated = !Family.IsDiscrete && Family.Parameters.Count > 0 && formula.Additions.HasSigma;
        if (isEstimated || _patterns.Dispersion(trend) is not { } variance)
        {
            return null;
        }

        var measure = $"the residuals have variance {variance:F1} where 1 is expected";
        if (variance < 1)
        {
            var advice = Family.Name == "exponential" ? "Try the family gamma or weibull." : "The intervals are too wide.";
            return Warning("underdispersion", $"the response varies less than the family allows: {measure}. {advice}");
        }

        var wider = Family.Name switch
        {
            "binomial" => "beta_binomial",
            "exponential" => "gamma",
            var name => name.Replace("poisson", "negative_binomial"),
        };
        var cure = wider != Family.Name && Exists(wider) ? $"try the family {wider}" : "add a group effect for each row";
        return Warning(
            "overdispersion",
            $"the response varies more than the family allows: {measure}, so the intervals are too narrow. "
                + $"Unless a predictor is missing, {cure}."
        );
    }

    private Finding? Zeros()
    {
        if (_patterns.Zeros() is not var (observed, expected))
        {
            return null;
        }

        var counts = $"{observed} of {residuals.Rows.RowCount} rows checked are zero, where the fit expects {expected:F0}.";
        if (observed > expected)
        {
            var inflated = $"zero_inflated_{Family.Name}";
            var cure = Exists(inflated) ? $"Try the family {inflated}." : ZerosApart;
            return Warning("too many zeros", $"{counts} {cure}");
        }

        if (observed == 0)
        {
            var truncation = $"{formula.Response.Label} | trunc(lb = 1)";
            return Warning("too few zeros", $"{counts} If a zero could not be recorded, say so with {truncation}.");
        }

        // Counts that vary too little lack zeros too.
        var hurdle = $"hurdle_{Family.Name.Replace("zero_inflated_", "")}";
        var advice = Exists(hurdle) ? $"Try the family {hurdle}." : ZerosApart;
        return Dispersion(trend: null) ?? Warning("too few zeros", $"{counts} {advice}");
    }

    private Finding? Spread()
    {
        if (_patterns.UnevenSpread() is not { } axis)
        {
            return null;
        }

        var parameter = Family.Parameters.FirstOrDefault(parameter => parameter.Link == Link.Log)?.Name;
        var cure =
            parameter is null ? "Try a family with a parameter for the spread, and give that a formula."
            : axis == residuals.FittedMean ? $"Give {parameter} a formula, or try a family whose spread follows its mean."
            : $"Add the formula \"{parameter} ~ {axis.Name}\".";
        return Warning("uneven spread", $"the spread of the residuals changes with {Words(axis)}. {cure}");
    }

    private Finding? Skewness()
    {
        if (_patterns.Skewness() is not { } skewness)
        {
            return null;
        }

        var isPositive = residuals.Observed.All(row => row.Value > 0);
        string[] families =
            Family.Name.StartsWith("hurdle_", StringComparison.Ordinal) ? ["hurdle_gamma", "hurdle_lognormal"]
            : IsForPositives ? [skewness > 0 ? "lognormal" : "gamma", "weibull"]
            : isPositive && skewness > 0 ? ["gamma", "lognormal", "sinh_arcsinh"]
            : ["sinh_arcsinh", "skew_normal"];
        var side = skewness > 0 ? "right" : "left";
        return Warning("skewed residuals", $"the residuals are skewed to the {side} ({skewness:F1}). {TryOneOf(families)}");
    }

    private Finding? HeavyTails()
    {
        if (_patterns.HeavyTails() is not { } kurtosis)
        {
            return null;
        }

        string[] families = IsForPositives ? ["lognormal", "gamma"] : ["student", "sinh_arcsinh"];
        return Warning("heavy tails", $"the residuals have heavy tails (excess kurtosis {kurtosis:F1}). {TryOneOf(families)}");
    }

    private string TryOneOf(string[] families) =>
        $"Look for mistakes in the most extreme rows, or try another family: "
        + $"{string.Join(", ", families.Except([Family.Name]))}.";

    private string Words(ResidualAxis axis) => axis == residuals.FittedMean ? "the fitted mean" : axis.Name;

    private Finding Warning(string rule, string problem) => new(Severity.Warning, rule, $"In {stage}, {problem}");
}
