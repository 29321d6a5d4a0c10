using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Tests.Expressions;

public class ParserTests
{
    [Theory]
    [InlineData("1 + 2 * 3 - 4 / 8", 6.5)]
    [InlineData("-2^2", -4)]
    [InlineData("(0 < x) < 2", 1)]
    [InlineData("2^3^2", 512)]
    [InlineData("2 ** -1 * 4", 2)]
    [InlineData("8 / 4 / 2 - 1 - 1", -1)]
    [InlineData("2 * -7 %% 3", 4)]
    [InlineData("1e-2 + .5 + 2.", 2.51)]
    [InlineData("ifelse(x >= 3 & !x == 4, min(x, 1), 9)", 1)]
    [InlineData("(x < 2 | x != 3) + ceiling(0.2)", 1)]
    [InlineData("cos(pi) + log10(1000) + plogis(logit(0.25))", 2.25)]
    [InlineData("`leaf area` * Size.t1 * λ", 27)]
    public void Arithmetic_follows_R(string text, double expected) =>
        Assert.Equal(expected, Expression.Parse(text).Evaluate(_ => 3), 1e-12);

    [Theory]
    [InlineData("", 1, "found the end")]
    [InlineData("2 beta", 3, "an operator such as + or *")]
    [InlineData("beta * (N + 1", 14, "\")\"")]
    [InlineData("N * btea", 5, "Did you mean \"beta\"?")]
    [InlineData("epx(N)", 1, "Did you mean \"exp\"?")]
    [InlineData("beta(N)", 1, "To multiply")]
    [InlineData("1 + min(N)", 5, "takes 2 arguments, not 1")]
    [InlineData("N $ 2", 3, "\"$\"")]
    [InlineData("1e999", 1, "too large")]
    [InlineData("ifelse(0 < N + 1 <= 10, 1, 0)", 18, "Join them with &")]
    public void A_mistake_is_placed_and_explained(string text, int position, string phrase)
    {
        var mistake = Assert.Throws<ExpressionException>(() => Expression.Parse(text, ["beta", "N"]));
        Assert.Equal(position, mistake.Position);
        Assert.Contains(phrase, mistake.Message);
    }

    [Theory]
    [InlineData("(", 5000, "200 operations")]
    [InlineData("-", 5000, "200 operations")]
    [InlineData("x+", 3000, "200 operations")]
    [InlineData("x^", 3000, "200 operations")]
    [InlineData("x", 10_001, "10000 characters")]
    public void Text_past_a_limit_is_refused(string unit, int times, string phrase) =>
        Assert.Contains(
            phrase,
            Assert.Throws<ExpressionException>(() => Expression.Parse(string.Concat(Enumerable.Repeat(unit, times)))).Message
        );

    [Theory]
    [InlineData("tan(")]
    [InlineData("logit(")]
    public void Functions_that_repeat_their_argument_cannot_swell_a_tree(string call) =>
        Assert.Throws<ExpressionException>(() =>
            Expression.Parse($"{string.Concat(Enumerable.Repeat(call, 60))}x{new string(')', 60)}")
        );

    [Fact]
    public void Names_are_listed_once_in_order() => Assert.Equal(["b", "a", "c"], Expression.Parse("b * exp(a - b) / c").Names());

    [Fact]
    public void Random_text_either_parses_and_prints_back_or_is_refused()
    {
        string[] pieces =
        [
            .. "x y 1 2.5 e . ( ( ) ) + - * / ^ %% < >= ! & | , ` exp( min( ifelse( é \0 \ud800 ٣".Split(' '),
            " ",
        ];
        var random = new RandomStream(1);
        var parsed = 0;
        for (var trial = 0; trial < 10_000; trial++)
        {
            var text = string.Concat(Enumerable.Range(0, random.Next(1, 8)).Select(_ => pieces[random.Next(pieces.Length)]));
            try
            {
                var expression = Expression.Parse(text);
                Assert.Equal(expression, Expression.Parse(expression.ToString()));
                parsed++;
            }
            catch (ExpressionException mistake) when (mistake.Message.Contains(text.ReplaceLineEndings(" ")))
            {
                Assert.InRange(mistake.Position, 1, text.Length + 1);
            }
        }

        Assert.True(parsed > 300, $"{parsed}");
    }
}
