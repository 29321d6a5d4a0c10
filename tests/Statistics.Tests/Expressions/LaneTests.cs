using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Tests.Expressions;

public class LaneTests
{
    private static readonly double[] Xs = [0, -1.5, 2, 0.3, 7, -2, 1, 0.001, 30, 4, 0.5];
    private static readonly double[] Ys = [0, 3, 0, -2, 0.5, 2, 1, 5, -1, 4, 0.1];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Compiled_operators_agree_with_plain_evaluation(bool portable)
    {
        Expression[] arguments = [new Variable("x"), new Variable("y"), Expression.Parse("x^2 - 1")];
        var assignments = Enum.GetValues<Operator>()
            .Select(Expression (operation) => new Operation(operation, arguments[..operation.Arity()]))
            .Append(Expression.Parse("ifelse(x > 0 & y != 0 | x == y, x, -y) + !(x < 1)").Simplify())
            .ToDictionary(expression => $"{expression}");
        var program = new LaneProgram(assignments, Xs.Length, [], portable);
        Xs.CopyTo(program["x"].AsSpan());
        Ys.CopyTo(program["y"].AsSpan());
        program.Run(Xs.Length);
        Assert.All(assignments, assignment => Assert.All(Enumerable.Range(0, Xs.Length), lane =>
            {
                var expected = assignment.Value.Evaluate(name => name == "x" ? Xs[lane] : Ys[lane]);
                Assert.Equal(expected, program[assignment.Key][lane], double.IsFinite(expected) ? 1e-13 * Math.Abs(expected) : 0);
            }));
    }

    [Fact]
    public void Assignments_take_effect_together()
    {
        var fibonacci = new Dictionary<string, Expression> { ["a"] = new Variable("b"), ["b"] = Expression.Parse("a + b") };
        var program = new LaneProgram(fibonacci, 1, []);
        program["b"].AsSpan().Fill(1);
        for (var step = 0; step < 10; step++)
        {
            program.Run(1);
        }

        Assert.Equal((55, 89), (program["a"][0], program["b"][0]));
    }

    [Fact]
    public void Each_lane_draws_what_its_own_stream_would()
    {
        var (lanes, exponentials, uniforms) = (new LaneStreams(16), new double[16], new double[16]);
        var alone = Enumerable.Range(0, 16).Select(lane => new RandomStream(7, lane)).ToArray();
        Enumerable.Range(0, 16).ToList().ForEach(lane => lanes.Start(lane, 7, lane));
        for (var draw = 0; draw < 5000; draw++)
        {
            lanes.Draw(16, exponentials, uniforms);
            for (var lane = 0; lane < 16; lane++)
            {
                Assert.Equal(1, exponentials[lane] / -Math.Log(alone[lane].NextDouble()), 4e-15);
                Assert.Equal(alone[lane].NextDouble(), uniforms[lane]);
            }
        }
    }
}
