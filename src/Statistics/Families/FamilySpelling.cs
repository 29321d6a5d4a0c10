using System.Text.RegularExpressions;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Families;

/// <summary>Reads a family as R's packages spell it, such as <c>nbinom2</c> or <c>binomial(link = "cloglog")</c>.</summary>
internal static partial class FamilySpelling
{
    private static readonly Dictionary<string, string> Synonyms = new()
    {
        ["normal"] = "gaussian",
        ["student_t"] = "student",
        ["t_family"] = "student",
        ["scat"] = "student",
        ["skewnormal"] = "skew_normal",
        ["negbinomial"] = "negative_binomial",
        ["negative.binomial"] = "negative_binomial",
        ["nbinom2"] = "negative_binomial",
        ["negbin"] = "negative_binomial",
        ["nb"] = "negative_binomial",
        ["truncated_nbinom2"] = "truncated_negative_binomial",
        ["zero_inflated_negbinomial"] = "zero_inflated_negative_binomial",
        ["hurdle_negbinomial"] = "hurdle_negative_binomial",
        ["beta_family"] = "beta",
        ["betar"] = "beta",
        ["betabinomial"] = "beta_binomial",
    };

    /// <summary>Families of R that are not here, with what serves their purpose. A name that looks alike would mislead.</summary>
    private static readonly Dictionary<string, string> Substitutes = new()
    {
        ["quasipoisson"] = "For counts with extra variance, use negative_binomial.",
        ["nbinom1"] = "Use negative_binomial, whose variance grows as the square of the mean and not in proportion to it.",
        ["truncated_nbinom1"] = "Use truncated_negative_binomial, whose variance grows as the square of the mean.",
        ["genpois"] = "For counts with extra variance, use negative_binomial.",
        ["compois"] = "For counts with extra variance, use negative_binomial. No family here has less variance than poisson.",
        ["quasibinomial"] = "For successes with extra variance, use beta_binomial; for proportions without trials, beta.",
        ["tweedie"] = "For amounts that are often zero, use hurdle_gamma.",
        ["tw"] = "For amounts that are often zero, use hurdle_gamma.",
        ["zigamma"] = "Use hurdle_gamma, whose chance of zero is hu.",
        ["ordbeta"] = "For proportions with zeros, use zero_inflated_beta. No family here gives both zeros and ones.",
        ["zero_one_inflated_beta"] = "For proportions with zeros, use zero_inflated_beta. No family here gives ones too.",
        ["zero_inflated_beta_binomial"] = "Use beta_binomial, or zero_inflated_binomial with an intercept for each row.",
        ["inverse.gaussian"] = "For skewed positive amounts, use gamma or lognormal.",
        ["multinomial"] = "Use categorical, with a row for each outcome and its count in weights().",
        ["shash"] = "Use sinh_arcsinh, whose sigma is that of mgcv times its tail.",
        ["gaulss"] = "Use gaussian, with a second formula such as \"sigma ~ s(x)\".",
        ["zip"] = "Use hurdle_poisson, which is nearest to the ziP of mgcv, or zero_inflated_poisson.",
        ["ziplss"] = "Use hurdle_poisson, with a second formula for hu, the chance of zero.",
        ["cox.ph"] = "For times to an event, use weibull, with cens() for the events that were not seen.",
        ["ocat"] = "For ordered classes, use cumulative.",
    };

    /// <summary>The family, and its link if the text gives one.</summary>
    /// <exception cref="FormulaException">There is no such family or link.</exception>
    public static (Family Family, Link? Link) Parse(string text)
    {
        var call = CallPattern().Match(text);
        var written = call.Success ? call.Groups["name"].Value : text;
        var name = written.ToLowerInvariant();
        name = Synonyms.GetValueOrDefault(name, name);
        var family = KnownFamilies.All.FirstOrDefault(known => known.Name == name) ?? throw Unknown(written, name);
        var arguments = call.Groups["arguments"].Value.Trim();
        if (arguments.Length == 0)
        {
            return (family, null);
        }

        if (LinkPattern().Match(arguments).Groups["link"] is not { Success: true, Value: var linkName })
        {
            throw new FormulaException(
                $"A family takes only the link of its mean, so take the rest out of \"{text}\". Its other parameters have "
                    + "fixed links and are estimated; to hold one near a value, give it a narrow prior."
            );
        }

        var links = Link.All.Select(known => known.Name).ToList();
        return links.Contains(linkName)
            ? (family, Link.Named(linkName))
            : throw new FormulaException($"The link \"{linkName}\" is not known. Choose from: {string.Join(", ", links)}.");
    }

    private static FormulaException Unknown(string written, string name)
    {
        var problem = $"\"{written}\" is not known.";
        if (Substitutes.TryGetValue(name, out var advice))
        {
            return new FormulaException($"{problem} {advice}");
        }

        // A slip in another package's spelling is nearer to that spelling than to the name here.
        var names = KnownFamilies.All.Select(known => known.Name).ToList();
        return Spelling.Nearest(name, names.Concat(Synonyms.Keys)) is { } nearest
            ? new FormulaException($"{problem} Did you mean \"{Synonyms.GetValueOrDefault(nearest, nearest)}\"?")
            : new FormulaException($"{problem} Choose from: {string.Join(", ", names)}.");
    }

    [GeneratedRegex(@"^\s*(\w+::)?(?<name>[\w.]+)\s*(\((?<arguments>.*)\))?\s*$")]
    private static partial Regex CallPattern();

    [GeneratedRegex("""^(link\s*=\s*)?["']?(?<link>\p{L}\w*)["']?$""")]
    private static partial Regex LinkPattern();
}
