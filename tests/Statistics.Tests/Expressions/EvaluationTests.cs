using Quadrat.Statistics.Expressions;

namespace Quadrat.Statistics.Tests.Expressions;

public class EvaluationTests
{
    private static readonly double[] Xs = [0, -1.5, 2, 0.3, 7, -2, 1, 0.001, 30, 4, 0.5];

    public static TheoryData<Operator> EveryOperator => [.. Enum.GetValues<Operator>()];

    [Theory]
    [MemberData(nameof(EveryOperator))]
    public void Derivatives_match_finite_differences(Operator operation)
    {
        Expression[] arguments = [Expression.Parse("x^2 + 0.3"), Expression.Parse("1 / x"), Expression.Parse("3 * x")];
        var expression = new Operation(operation, arguments[..operation.Arity()]);
        foreach (var x in new[] { 0.4, 1.7 })
        {
            var difference = (expression.Evaluate(_ => x + 1e-6) - expression.Evaluate(_ => x - 1e-6)) / 2e-6;
            Assert.Equal(difference, expression.Derivative("x").Evaluate(_ => x), 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(EveryOperator))]
    public void Programs_agree_with_plain_evaluation_at_zeros_and_negatives_too(Operator operation)
    {
        Expression[] arguments = [Expression.Parse("x * k"), Expression.Parse("y"), Expression.Parse("exp(k)")];
        var expression = new Operation(operation, arguments[..operation.Arity()]);
        double[] ys = [0, 3, 0, -2, 0.5, 2, 1, 5, -1, 4, 0.1];
        var columns = new ColumnProgram([expression], Xs.Length, new Dictionary<string, double[]> { ["y"] = ys }, ["k"]);
        var scalar = new ScalarProgram([expression], ["x", "y", "k"]);
        Xs.CopyTo(columns.Input("x"));
        columns.Set("k", 0.5);
        columns.Run();
        var result = new double[1];
        for (var row = 0; row < Xs.Length; row++)
        {
            var expected = expression.Evaluate(name =>
                name == "x" ? Xs[row]
                : name == "y" ? ys[row]
                : 0.5
            );
            scalar.Run([Xs[row], ys[row], 0.5], result);
            Assert.Equal(expected, result[0]);
            Assert.Equal(expected, columns.Output(0)[row], double.IsFinite(expected) ? 1e-13 * Math.Abs(expected) : 0);
        }
    }

    [Fact]
    public void A_power_has_a_finite_slope_in_its_exponent_at_a_zero_base() =>
        Assert.Equal(0, Expression.Parse("n^theta").Derivative("theta").Evaluate(name => name == "n" ? 0 : 0.7));

    [Fact]
    public void Substitution_simplifies() =>
        Assert.Equal(
            "6 * x",
            Expression
                .Parse("a * 3 * x^b + c * exp(x)")
                .Substitute(
                    new Dictionary<string, double>
                    {
                        ["a"] = 2,
                        ["b"] = 1,
                        ["c"] = 0,
                    }
                )
                .ToString()
        );

    [Fact]
    public void A_column_program_runs_again_without_allocating()
    {
        var mean = Expression.Parse("lambda / (1 + alpha * n)^b");
        var data = new Dictionary<string, double[]> { ["n"] = [.. Xs.Select(Math.Abs)] };
        var program = new ColumnProgram([mean, mean.Derivative("b"), 4], Xs.Length, data, ["b"]);
        program.Input("lambda").Fill(10);
        program.Input("alpha").Fill(0.5);
        program.Run();
        var before = GC.GetAllocatedBytesForCurrentThread();
        program.Set("b", 3);
        program.Run();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(1.25, program.Output(0)[2], 1e-12);
        Assert.Equal(-1.25 * Math.Log(2), program.Output(1)[2], 1e-12);
        Assert.Equal(4, program.Output(2)[^1]);
    }
}
