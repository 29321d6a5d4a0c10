using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Tests.Expressions;

public class EnclosureTests
{
    [Fact]
    public void Random_expressions_stay_within_their_bounds()
    {
        var (random, bounded) = (new RandomStream(3), 0);
        for (var trial = 0; trial < 4000; trial++)
        {
            var expression = Random(random, depth: 3);
            var (start, width) = (12 * random.NextDouble() - 6, 5 * Math.Pow(random.NextDouble(), 2));
            var (lower, upper) = Over(expression, start, start + width);
            bounded += double.IsFinite(upper - lower) ? 1 : 0;
            var parts = Expression.Subexpressions([expression]);
            var times = Enumerable.Range(0, 11).Select(point => start + width * point / 10);
            foreach (var time in times.Where(time => parts.All(part => !double.IsNaN(part.Evaluate(_ => time)))))
            {
                var value = expression.Evaluate(_ => time);
                var slack = 1e-9 * (1 + Math.Abs(value));
                Assert.False(value < lower - slack || value > upper + slack, $"{expression} from {start} for {width}");
            }
        }

        Assert.True(bounded > 2500, $"{bounded}");
    }

    [Theory]
    [InlineData("sin(t)", 0, 2, 0, 1)]
    [InlineData("3 * cos(t)^2", 1, 4, 0, 3)]
    [InlineData("exp(-(t - 5)^2)", 4, 5.5, 0.36787944117144233, 1)]
    [InlineData("ifelse(t %% 12 < 3, 7, 2)", 13, 14, 7, 7)]
    [InlineData("ifelse(t %% 12 < 3, 7, 2)", 14, 16, 2, 7)]
    [InlineData("1 / t", -1, 1, double.NegativeInfinity, double.PositiveInfinity)]
    public void Common_rates_are_bounded_tightly(string text, double from, double to, double lower, double upper)
    {
        var found = Over(Expression.Parse(text).Simplify(), from, to);
        Assert.Equal(lower, found.Lower, 1e-12);
        Assert.Equal(upper, found.Upper, 1e-12);
    }

    private static (double Lower, double Upper) Over(Expression expression, double from, double to)
    {
        var bounds = Enclosure.Of(expression, "t", new Enclosure(new Variable("from"), new Variable("to")));
        var values = new double[2];
        new ScalarProgram([bounds.Lower, bounds.Upper], ["from", "to"]).Run([from, to], values);
        return (values[0], values[1]);
    }

    private static Expression Random(RandomStream random, int depth)
    {
        var operation = (Operator)random.Next((int)Operator.IfElse + 1);
        return depth == 0 || random.Next(5) == 0
            ? random.Next(3) == 0
                ? random.Next(-4, 7) / 2.0
                : new Variable("t")
            : Expression.Apply(operation, [.. Enumerable.Range(0, operation.Arity()).Select(_ => Random(random, depth - 1))]);
    }
}
