using Quadrat.Core.Tables;

namespace Quadrat.Core.Tests.Tables;

public class CsvTextTests
{
    [Theory]
    [InlineData("+", "+")]
    [InlineData("-", "-")]
    [InlineData("-/-", "-/-")]
    [InlineData("+A1", "'+A1")]
    [InlineData("-2+3", "'-2+3")]
    public void Signs_alone_are_values_and_not_formulas(string text, string cell) =>
        Assert.Equal($"x\n{cell}\n", CsvText.Format(new TableBuilder("x").Add(text).Build()));
}
