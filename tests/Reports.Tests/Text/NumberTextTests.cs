using Quadrat.Reports.Text;

namespace Quadrat.Reports.Tests.Text;

public sealed class NumberTextTests
{
    [Theory]
    [InlineData(0.99951, "1.00")]
    [InlineData(-0.012345, "−0.0123")]
    [InlineData(2023, "2023")]
    [InlineData(416063.6, "416,064")]
    [InlineData(0.00001234, "1.23 × 10⁻⁵")]
    [InlineData(double.NegativeInfinity, "−∞")]
    [InlineData(double.MaxValue, "1.80 × 10³⁰⁸")]
    public void Three_significant_digits(double value, string expected) => Assert.Equal(expected, NumberText.Significant(value));

    [Fact]
    public void A_number_that_rounds_to_zero_has_no_sign() => Assert.Equal("0.00", NumberText.Fixed(-0.001, 2));

    [Fact]
    public void A_level_loses_its_rounding_noise() => Assert.Equal("0.3", NumberText.Short(0.1 + 0.2));

    [Theory]
    [InlineData(0, "< 0.01")]
    [InlineData(0.5, "0.50")]
    [InlineData(1, "> 0.99")]
    public void A_probability_is_never_certain(double value, string expected) =>
        Assert.Equal(expected, NumberText.Probability(value));
}
