using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Families;
using static Quadrat.Statistics.Formulas.FormulaText;

namespace Quadrat.Statistics.Formulas;

/// <summary>
/// Reads the left side of the first formula: <c>y</c>, <c>cbind(s, f)</c>, or either with brms's additions after "|".
/// </summary>
internal sealed class ResponseParser(CovariateParser covariates)
{
    private const string Known = "trials(n), weights(w), se(s), cens(c) or trunc(lb = 0)";

    public (Covariate Response, ResponseAdditions Additions) Parse(string text, Family family)
    {
        var sections = Split(text, '|');
        if (sections.Count > 2)
        {
            throw new FormulaException(
                $"\"{text}\" has more than one \"|\". Join the additions with +, as in y | se(s) + cens(c)."
            );
        }

        var (response, additions) = ParseResponse(sections[0], family);

        // The names of the additions so far, of which cbind gives the first.
        HashSet<string> given = additions == ResponseAdditions.None ? [] : ["trials"];
        foreach (var part in sections.Skip(1).SelectMany(section => Split(section, '+')))
        {
            var call = Call.Of(part) ?? throw Unknown(part);
            if (!given.Add(call.Function))
            {
                throw new FormulaException($"\"{text}\" gives its {call.Function} twice. Keep one.");
            }

            additions = With(additions, call);
        }

        if (Misfit(given, family, sections[0]) is { } problem)
        {
            throw new FormulaException(problem);
        }

        return (response, additions);
    }

    private (Covariate, ResponseAdditions) ParseResponse(string text, Family family)
    {
        switch (Call.Of(text))
        {
            case { Function: "cbind", Arguments: [var successes, var failures] } when family.HasTrials:
                var trials = Arithmetic(successes) + Arithmetic(failures);
                return (covariates.Response(successes), new ResponseAdditions { Trials = trials });
            case { Function: "cbind" or "mvbind" }:
                throw new FormulaException(
                    "cbind takes successes and failures, for the families binomial, beta_binomial and zero_inflated_binomial. "
                        + "Give each of several responses a fit of its own."
                );
            case { Function: "ordered" or "as.ordered", Arguments: [var classes] } when family.HasCategories:
                return (covariates.Parse(classes), ResponseAdditions.None);
            case { Function: "Surv" }:
                throw new FormulaException(
                    "For Surv(time, died), write \"time | cens(1 - died)\": cens is 1 for the rows whose event was not seen. "
                        + "If the status is coded 1 for censored and 2 for dead, write cens(status == 1)."
                );
            default:
                return (covariates.Response(text), ResponseAdditions.None);
        }
    }

    private ResponseAdditions With(ResponseAdditions additions, Call call)
    {
        switch (call.Function)
        {
            case "trials":
                return additions with { Trials = Arithmetic(Arguments(call, "trials(total)")["x"]) };
            case "weights":
                return additions with { Weights = Arithmetic(Arguments(call, "weights(w)")["x"]) };
            case "se":
                var error = Arguments(call, "se(s) or se(s, sigma = TRUE)", "sigma");
                var hasSigma = call.Flag(error.GetValueOrDefault("sigma", "FALSE"));
                return additions with { StandardError = Arithmetic(error["x"]), HasSigma = hasSigma };
            case "cens":
                var censoring = Arguments(call, "cens(c), or cens(c, upper) for intervals", "y2");
                return additions with
                {
                    Censoring = Arithmetic(censoring["x"]),
                    IntervalEnd = Bound(censoring, "y2", double.NaN),
                };
            case "trunc":
                var bounds = call.Match("trunc(lb = 0, ub = 100), with either bound or both", 2, "lb", "ub");
                return additions with
                {
                    Lower = Bound(bounds, "lb", additions.Lower),
                    Upper = Bound(bounds, "ub", additions.Upper),
                };
            default:
                throw Unknown(call.Text);
        }
    }

    /// <summary>The arguments of a call whose first, x, is required.</summary>
    private static Dictionary<string, string> Arguments(Call call, string usage, params string[] optional)
    {
        var arguments = call.Match(usage, 1 + optional.Length, ["x", .. optional]);
        return arguments.ContainsKey("x") ? arguments : throw call.Mistake("names no column", usage);
    }

    private Expression Bound(Dictionary<string, string> arguments, string name, Expression absent) =>
        arguments.TryGetValue(name, out var text)
            ? Arithmetic(text).Substitute(word => word == "Inf" ? new Constant(double.PositiveInfinity) : null)
            : absent;

    private Expression Arithmetic(string text) => covariates.Arithmetic.Parse(text);

    /// <summary>Why the family cannot have these additions; null if it can.</summary>
    private static string? Misfit(HashSet<string> given, Family family, string response)
    {
        if (given.Contains("trials") && !family.HasTrials)
        {
            return $"Only the binomial families take trials, and this is {family.Name}. Remove them, or change the family.";
        }

        // As in R, a binomial response without trials has one; the other families of successes say nothing with so few.
        if (!given.Contains("trials") && family is { HasTrials: true, Parameters.Count: > 0 })
        {
            return $"A {family.Name} response needs its trials: \"{response} | trials(total) ~ …\".";
        }

        if (given.Contains("se") && family is not (GaussianFamily or StudentFamily or SkewNormalFamily))
        {
            return $"se() is for gaussian, student and skew_normal, not {family.Name}. Remove it, or change the family.";
        }

        return given.Overlaps(["cens", "trunc"]) && family.HasCategories
            ? $"A {family.Name} response cannot be censored or truncated. Merge its classes instead."
            : null;
    }

    private static FormulaException Unknown(string part) =>
        new(
            Call.Of(part)?.Function == "rate"
                ? "In place of rate(effort), add offset(log(effort)) to the right side of the formula."
                : $"\"{part}\" cannot follow \"|\" in a response. Write {Known}, joined by +."
        );
}
