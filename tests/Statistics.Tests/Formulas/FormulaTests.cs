using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Tests.Formulas;

public class FormulaTests
{
    private static readonly Dictionary<string, string[]> Levels = new()
    {
        ["f"] = ["a", "b", "c"],
        ["g"] = ["p", "q"],
        ["grazed"] = ["no", "yes"],
        ["burnt"] = ["no", "yes"],
    };

    // The columns are those of R's model.matrix.
    [Theory]
    [InlineData("y ~ 1", "intercept")]
    [InlineData("y ~ f * x", "intercept b c x b.x c.x")]
    [InlineData("y ~ 0 + f + g", "a b c q")]
    [InlineData("y ~ -1 + x + f", "x a b c")]
    [InlineData("y ~ f:x - 1", "a.x b.x c.x")]
    [InlineData("y ~ f + f:x", "intercept b c a.x b.x c.x")]
    [InlineData("y ~ x:f + x", "intercept x x.b x.c")]
    [InlineData("y ~ 0 + f:g", "a.p b.p c.p a.q b.q c.q")]
    [InlineData("y ~ f * g - f:g + x + x", "intercept b c q x")]
    [InlineData("y ~ (x + z) * g", "intercept x z q x.q z.q")]
    [InlineData("y ~ log(x) + I(x ^ 2) + offset(z) + `leaf area`", "intercept log(x) x^2 leaf area")]
    [InlineData("y ~ grazed + burnt", "intercept grazed_yes burnt_yes")]
    [InlineData("y ~ (x - 1)", "x")]
    [InlineData("y ~ x + -1", "x")]
    [InlineData("y ~ (x + z + g)^2", "intercept x z q x.z x.q z.q")]
    [InlineData("y ~ g / x", "intercept q p.x q.x")]
    [InlineData("y ~ I(x > 0) + I(f == 'a b')", "intercept x>0 f=='a b'")]
    [InlineData("y ~ I(x > 0):z", "intercept not(x>0).z x>0.z")]
    [InlineData("y ~ as.numeric(x > 0):z", "intercept as.numeric(x>0).z")]
    [InlineData("y ~ poly(x, 2) + scale(z)", "intercept poly(x,2)1 poly(x,2)2 scale(z)")]
    [InlineData("y ~ x; sigma ~ g", "intercept x log_sd.intercept log_sd.q")]
    [InlineData("y ~ u * exp(-v * x); u + v ~ 0 + g", "u.p u.q v.p v.q")]
    [InlineData("y ~ u * (x | z) + (x > 1 | z > 1) + ifelse(x | z, u, 0); u ~ 1", "u.intercept")]
    public void Terms_expand_to_named_columns(string formulas, string names) =>
        Assert.Equal(names, string.Join(' ', Design(formulas).Predictors.SelectMany(p => p.Columns).Select(c => c.Name)));

    [Theory]
    [InlineData("y ~ (1 | site/plot)", "sd.site.intercept; sd.site:plot.intercept")]
    [InlineData("y ~ (x | plot)", "sd.plot.intercept sd.plot.x")]
    [InlineData("y ~ (1 + x || plot)", "sd.plot.intercept; sd.plot.x")]
    [InlineData("y ~ (0 + g | year:f)", "sd.year:f.p sd.year:f.q")]
    [InlineData("y ~ (1 | plot); sigma ~ (1 | plot)", "sd.plot.intercept; sd.plot.log_sd.intercept")]
    [InlineData("y ~ (1 | i | plot); sigma ~ (1 | i | plot)", "sd.plot.intercept sd.plot.log_sd.intercept")]
    public void Group_terms_form_blocks_of_correlated_effects(string formulas, string blocks) =>
        Assert.Equal(
            blocks,
            string.Join("; ", Design(formulas).Blocks.Select(block => string.Join(' ', block.Select(c => c.ScaleName))))
        );

    [Theory]
    [InlineData("y = x", "needs one ~")]
    [InlineData("y ~ x +", "A term is missing")]
    [InlineData("y ~ (1 | plot", "do not pair up")]
    [InlineData("y ~ x + 1 | plot", "its own brackets")]
    [InlineData("y ~ x^2", "write I(x^2)")]
    [InlineData("y ~ 2", "names no column")]
    [InlineData("y ~ lg(x)", "Did you mean \"log\"?")]
    [InlineData("y ~ (0 | plot)", "not a group term")]
    [InlineData("y | trials(n) ~ x", "Only the binomial")]
    [InlineData("y ~ x; nu ~ x", "Of the gaussian family, sigma can take a formula")]
    [InlineData("y ~ x / 2", "write I(x / 2)")]
    [InlineData("y ~ z + 1 / x", "write I(1 / x)")]
    [InlineData("y ~ u * x + (1 | plot); u ~ 1", "cannot hold a group term")]
    [InlineData("y ~ u * x + (x || year:plot); u ~ 1", "cannot hold a group term")]
    [InlineData("y ~ (u + (1 + z | plot)) * x; u ~ 1", "cannot hold a group term")]
    [InlineData("y ~ (u | plot) * x; u ~ 1", "cannot hold a group term")]
    [InlineData("y ~ u * x | plot; u ~ 1", "cannot hold a group term")]
    [InlineData("y ~ (x + z)^g", "as in (a + b + c)^2")]
    [InlineData("y ~ I(x - mean(x))", "scale(x, scale = FALSE)")]
    [InlineData("asin(sqrt(y)) ~ x", "binomial or beta")]
    [InlineData("y ~ exp(asin(x))", "sql stage")]
    [InlineData("y ~ log(x, base = 2)", "log2(x)")]
    [InlineData("y ~ splines::ns(x, 3)", "Take \"splines::\" out")]
    [InlineData("y ~ a * x^b", "\"b ~ 1\"")]
    [InlineData("y ~ x | z", "\"zi ~ x\"")]
    [InlineData("y ~ .", "name its columns")]
    [InlineData("y ~ g * s(x)", "s(x, by = group)")]
    [InlineData("y ~ s(x, z)", "takes one column")]
    [InlineData("y ~ s(plot, bs = 're')", "(1 | plot)")]
    [InlineData("y ~ s(x, m = 1)", "cannot take \"m = 1\"")]
    [InlineData("y ~ s(x, k = 2)", "from 3 to 100")]
    [InlineData("y ~ ns(x, 3)", "write s(x)")]
    [InlineData("y ~ I(x + 'a')", "can only be compared")]
    [InlineData("y ~ u * (f == 'a'); u ~ 1", "cannot test a text")]
    [InlineData("cbind(y, z) ~ x", "successes and failures")]
    [InlineData("Surv(y, z) ~ x", "cens(1 - died)")]
    [InlineData("y | rate(z) ~ x", "offset(log(effort))")]
    [InlineData("y | se(z) ~ x; sigma ~ x", "sigma = TRUE")]
    [InlineData("y | cens(z) + cens(x) ~ x", "twice")]
    [InlineData("y ~ u; u ~ 1; u ~ x", "two formulas")]
    [InlineData("y ~ u + v; u ~ v; v ~ 1", "only the first formula")]
    [InlineData("y ~ (1 | plot) + (1 | plot)", "Two terms")]
    [InlineData("y ~ x1*x2*x3*x4*x5*x6*x7*x8*x9*x10", "500 terms")]
    [InlineData("y ~ (((((((((((((((((((((x)))))))))))))))))))))", "20 deep")]
    public void A_mistake_says_what_to_do(string formulas, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<FormulaException>(() => Design(formulas)).Message);

    [Theory]
    [InlineData("y / n")]
    [InlineData("y > 0")]
    [InlineData("y^0.5")]
    public void Operators_in_a_response_are_arithmetic(string response) =>
        Assert.Equal(Design($"I({response}) ~ x").Formula.Response, Design($"{response} ~ x").Formula.Response);

    [Theory]
    [InlineData("normel(0, 1)", "Did you mean \"normal\"?")]
    [InlineData("normal(0)", "normal(mean, sd)")]
    [InlineData("gamma(a, 1)", "a number for each")]
    [InlineData("cauchy(0, -5)", "scale must be above 0")]
    public void A_mistaken_prior_says_what_to_do(string text, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<FormulaException>(() => Prior.Parse(text)).Message);

    [Fact]
    public void Mangled_text_is_read_or_refused_but_never_crashes()
    {
        string[] sound =
        [
            "y ~ f * x + (1 + x | i | site/plot); sigma ~ log(x)",
            "y ~ u / (1 + v * x); u + v ~ 0 + g",
            "y | trunc(lb = 0) + cens(z) ~ (poly(x, 2) + I(scale(z) > 1 & f %in% c('a', 'b')))^2 + s(x, by = g, k = 4)",
            "normal(0, 1)",
        ];
        string[] pieces =
        [
            .. "~+-*:/|()`^,;='01. \n\0é".Select(letter => $"{letter}"),
            "I(",
            "offset(",
            "factor(",
            "scale(",
            "sigma",
            "1e999",
        ];
        var (random, accepted) = (new RandomStream(1), 0);
        for (var attempt = 0; attempt < 5000; attempt++)
        {
            var text = sound[attempt % sound.Length];
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(text.Length);
                text = text.Remove(at, random.Next(2)).Insert(at, pieces[random.Next(pieces.Length)]);
            }

            var failure = Record.Exception(() =>
                attempt % sound.Length == sound.Length - 1 ? Prior.Parse(text) : (object)Design(text)
            );
            Assert.True(failure is null or FormulaException, $"{text}: {failure}");
            accepted += failure is null ? 1 : 0;
        }

        Assert.InRange(accepted, 100, 4900);
    }

    [Fact]
    public void The_longest_formulas_end_in_a_limit()
    {
        var sum = $"({string.Join('+', Enumerable.Range(0, 300).Select(i => $"x{i}"))})";
        var chain = string.Join(':', Enumerable.Range(0, 700).Select(i => $"x{i}"));
        Assert.Throws<FormulaException>(() => Design($"y ~ {sum}:{sum}"));
        Assert.Throws<FormulaException>(() => Design($"y ~ {chain}"));
        Assert.Throws<FormulaException>(() => Design($"y ~ {new string('x', 5000)}"));
    }

    private static ModelDesign Design(string formulas) =>
        new(new ModelFormula(formulas.Split(';'), new GaussianFamily()), Levels);
}
