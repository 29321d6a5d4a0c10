using System.Text.RegularExpressions;
using Quadrat.Statistics.Families;

namespace Quadrat.Statistics.Formulas;

/// <summary>What to tell a user whose model would run in one of R's packages, but not here as it is written.</summary>
internal static partial class FormulaAdvice
{
    private const string Correlated =
        "Correlated errors are not available. A smooth of time or a group for each time often serves.";

    /// <summary>By the function that is called.</summary>
    private static readonly Dictionary<string, string> Calls = new (string Functions, string Advice)[]
    {
        ("s", "A smooth must be added as a term of its own. For a curve in each group, write group + s(x, by = group)."),
        ("offset", "An offset must be added as a term of its own: y ~ x + offset(log(area))."),
        ("te ti t2", "A smooth takes one column. Add one for each, or let a curve multiply another column: s(x, by = z)."),
        ("bs ns rcs gp", "For a curve of unknown shape, write s(x), or s(x, k = 4) to keep it simple."),
        ("factor as.factor relevel", "Write factor(column), and choose its first level with the stage's reference."),
        ("ordered as.ordered mo", "Use the column as a factor, or give its classes scores and use those as numbers."),
        ("interaction", "For the combinations of two factors, write a:b."),
        ("cut round paste", "Make the column in a sql stage, or use a comparison such as I(x > 0) as a factor."),
        ("mean sd", "To centre a column, write scale(x, scale = FALSE); to standardise it, scale(x)."),
        ("median var sum cumsum rank lag", "A formula reads one row at a time. Make the column in a sql stage."),
        ("asin acos atan", "Make the column in a sql stage. For a proportion, the family binomial or beta serves better."),
        ("as.integer as.double", "Write as.numeric(x > 0) for a comparison as 0 or 1, or floor(x) to drop a fraction."),
        ("as.character", "To use a column of numbers as labels, write factor(column)."),
        ("strata", "To give each level its own hazard, add the factor to the formula, and to a formula for shape."),
        ("Error frailty cluster", "Write a group term, such as (1 | block) or (1 | block/plot)."),
        ("SSlogis SSmicmen SSasymp SSgompertz", "Write the curve out, and give its parameters a formula: \"a + b ~ 1\"."),
        ("ar ar1 arma cs toep ou car sar", Correlated),
        ("diag", "For uncorrelated group effects, write (1 + x || group)."),
        ("us", "For correlated group effects, write (1 + x | group)."),
        ("me mi", "Errors and gaps in a predictor are not modelled. Known errors of the response are written y | se(s)."),
    }
        .SelectMany(entry => entry.Functions.Split(' ').Select(function => (function, entry.Advice)))
        .ToDictionary();

    /// <summary>Null if nothing is known against a part of a formula that is neither a factor nor inside I().</summary>
    public static string? ForTerm(string text, Call? call)
    {
        if (call is not null)
        {
            return Calls.TryGetValue(call.Function, out var advice) ? $"\"{text}\" cannot stand here. {advice}" : null;
        }

        if (text.Length == 0)
        {
            return "A term is missing beside a +, -, * or :.";
        }

        if (text == ".")
        {
            return "A formula must name its columns, since a table may gain others. Write them out in place of the dot.";
        }

        var inside = FormulaText.InsideBrackets(text) ?? text;
        if (FormulaText.Split(inside, '|').Count > 1)
        {
            return $"Put the group term \"{inside}\" in its own brackets and add it: y ~ x + (1 | plot). "
                + "If the bar starts a model of the zeros, as in pscl, add a formula: \"zi ~ x\" or \"hu ~ x\".";
        }

        return FormulaText.HasArithmeticOperator(text) ? NotATerm(text) : null;
    }

    public static string NotATerm(string text) => $"\"{text}\" is not a term. For arithmetic, write I({text}).";

    /// <summary>For arithmetic that could not be read. Null if it calls none of R's functions that there is advice for.</summary>
    public static string? ForArithmetic(string text)
    {
        foreach (var found in FunctionPattern().Matches(text).Where(match => match.Groups["function"].Success))
        {
            var call = Call.At(text, found);
            if (call is { Function: "log", Arguments.Count: 2 })
            {
                return $"\"{call.Text}\" cannot take a base. Write log2(x) or log10(x), or I(log(x) / log(3)) for another base.";
            }

            if (call is not null && Calls.TryGetValue(call.Function, out var advice))
            {
                return $"\"{call.Text}\" cannot stand here. {advice}";
            }
        }

        return null;
    }

    public static string? ForSmooth(Call call) =>
        call.Named("bs") switch
        {
            "re" when call.UnnamedCount > 1 => $"In place of \"{call.Text}\", write a group term such as (0 + x | group).",
            "re" => $"In place of \"{call.Text}\", write the group term (1 | {call.Arguments[0]}).",
            "fs" or "sz" =>
                $"In place of \"{call.Text}\", write group + s(x, by = group), or s(x) + (1 + x | group) for many groups.",
            _ => call.UnnamedCount > 1 ? $"\"{call.Text}\" cannot stand here. {Calls["te"]}" : null,
        };

    public static string ForUnusedFormula(string name, Family family)
    {
        var problem = $"\"{name}\" has a formula, but the mean does not use it.";
        if (name is "zi" or "hu" && family is not ZeroMixtureFamily && WithZeros(family) is [_, ..] choices)
        {
            return $"{problem} For extra zeros, use the family {string.Join(", or ", choices)}.";
        }

        var own = string.Join(", ", family.Parameters.Select(parameter => parameter.Name));
        return own.Length > 0
            ? $"{problem} Of the {family.Name} family, {own} can take a formula."
            : $"{problem} The {family.Name} family has no parameter that takes a formula.";
    }

    public static string ForLink(Link link, Family family) =>
        link == Link.Log && family.Links is [var only] && only == Link.Identity
            ? $"The formula of a {family.Name} model already gives the mean of the response's logarithm. Remove the link."
            : $"The {family.Name} family does not take the {link.Name} link. "
                + $"Choose from: {string.Join(", ", family.Links.Select(allowed => allowed.Name))}.";

    /// <summary>The families that add zeros to this one, each with the parameter that gives their chance.</summary>
    private static List<string> WithZeros(Family family) =>
        [
            .. KnownFamilies
                .All.OfType<ZeroMixtureFamily>()
                .Where(mixture => mixture.Other.Name == family.Name || mixture.Other.Name == $"truncated_{family.Name}")
                .Select(mixture => $"\"{mixture.Name}\" with a formula for {mixture.Parameters[^1].Name}"),
        ];

    [GeneratedRegex(@"`[^`]*`|(?<![\w.])(?<function>\p{L}[\w.]*)\s*\(")]
    private static partial Regex FunctionPattern();
}
