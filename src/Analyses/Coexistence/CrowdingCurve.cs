using MathNet.Numerics.RootFinding;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Coexistence;

/// <summary>
/// The factor by which a crowding Σ α n divides fecundity. A population stands still when its fecundity is divided by η, which
/// happens at the crowding r(η), so the factor is the inverse of the vital rate: 1 + crowding where r = η − 1, for example.
/// </summary>
internal sealed class CrowdingCurve
{
    private const double WidestLogFactor = 50;

    private readonly ScalarProgram _vitalRate;
    private readonly ScalarProgram? _logInverse;

    public CrowdingCurve(Expression vitalRate)
    {
        Predictors = [.. vitalRate.Names().Except([DensityFunction.Eta])];
        _vitalRate = new ScalarProgram([vitalRate], [DensityFunction.Eta, .. Predictors]);
        var crowding = new Variable("`crowding");
        if (Inversion.Solve(vitalRate, DensityFunction.Eta, crowding) is { } inverse)
        {
            // An exponential is undone here, since it overflows at the peak of a large cycle.
            var logarithm = inverse is Operation { Operator: Operator.Exp } exponential
                ? exponential.Arguments[0]
                : Expression.Apply(Operator.Log, inverse);
            _logInverse = new ScalarProgram([logarithm], [crowding.Name, .. Predictors]);
        }
    }

    /// <summary>The other names in the vital rate.</summary>
    public IReadOnlyList<string> Predictors { get; }

    /// <summary>The factor's logarithm; infinite at a crowding that leaves no seeds, or a facilitation without bound.</summary>
    /// <param name="inputs">A cell to work in, and then the value of each predictor.</param>
    public double LogFactor(double crowding, double[] inputs)
    {
        var logFactor = _logInverse is null ? Search(crowding, inputs) : Run(_logInverse, crowding, inputs);
        return double.IsNaN(logFactor) ? Math.CopySign(double.PositiveInfinity, crowding) : logFactor;
    }

    private static double Run(ScalarProgram program, double first, double[] inputs)
    {
        inputs[0] = first;
        var result = 0.0;
        program.Run(inputs, new Span<double>(ref result));
        return result;
    }

    private double Search(double crowding, double[] inputs)
    {
        var isInReach = Excess(-WidestLogFactor) < 0 && Excess(WidestLogFactor) > 0;
        return isInReach && Brent.TryFindRoot(Excess, -WidestLogFactor, WidestLogFactor, 1e-10, 200, out var root)
            ? root
            : double.NaN;

        // Bounded, so that the search is not thrown far off by an exponential's tail.
        double Excess(double logFactor) => Math.Atan(Run(_vitalRate, Math.Exp(logFactor), inputs) - crowding);
    }
}
