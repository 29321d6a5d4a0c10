using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Tests.Formulas;

public class FormulaSpacingTests
{
    [Theory]
    [InlineData("y~a*b+a : c+( 1|plot / tag )", "y ~ a * b + a:c + (1 | plot/tag)")]
    [InlineData("y ~\n  - 1 + log (x+1e-3)+(x||g)", "y ~ -1 + log(x + 1e-3) + (x || g)")]
    [InlineData("k|trials(n)~a/(1+exp(-b*x ^ 2))", "k | trials(n) ~ a / (1 + exp(-b * x^2))")]
    [InlineData("`dry  mass`~s(x,k=5,bs=\"a  b\")+I(x>=2)", "`dry  mass` ~ s(x, k = 5, bs = \"a  b\") + I(x >= 2)")]
    [InlineData("y ~ dry   mass", "y ~ dry mass")]
    public void Every_spacing_of_a_formula_gives_the_same_text(string typed, string standard)
    {
        Assert.Equal(standard, FormulaSpacing.Standard(typed));
        Assert.Equal(standard, FormulaSpacing.Standard(standard));
    }
}
