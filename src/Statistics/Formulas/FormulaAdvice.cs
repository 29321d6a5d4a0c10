using Quadrat.Statistics.Families;

namespace Quadrat.Statistics.Formulas;

/// <summary>What to tell a user whose model would run in one of R's packages, but not here as it is written.</summary>
internal static class FormulaAdvice
{
    public static string ForUnusedFormula(string name, Family family)
    {
        var own = string.Join(", ", family.Parameters.Select(parameter => parameter.Name));
        var taking = own.Length > 0 ? $"Of the {family.Name} family, {own} can take a formula." : "";

        // Only a wider form of the same family is offered, such as zero_inflated_poisson for poisson.
        var wider = KnownFamilies.All.FirstOrDefault(other =>
            other.Name.EndsWith($"_{family.Name}", StringComparison.Ordinal)
            && other.Parameters.Any(parameter => parameter.Name == name)
        );
        var advice =
            wider is not null ? $"For {name}, set family = \"{wider.Name}\"."
            : taking.Length > 0 ? taking
            : $"The {family.Name} family has no parameter that takes a formula.";
        return $"\"{name}\" has a formula, but the mean does not use it. {advice}";
    }

    public static string ForLink(Link link, Family family) =>
        link == Link.Log && family.Links is [var only] && only == Link.Identity
            ? $"The formula of a {family.Name} model already gives the mean of the response's logarithm. Remove the link."
            : $"The {family.Name} family does not take the {link.Name} link. "
                + $"Choose from: {string.Join(", ", family.Links.Select(allowed => allowed.Name))}.";
}
