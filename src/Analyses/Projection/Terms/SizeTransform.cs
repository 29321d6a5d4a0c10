using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.Terms;

/// <summary>
/// A size h(Z) that is a curved function of a random quantity, such as exp(Z). Its distribution function is F(h⁻¹(size)), or 1
/// less that where h falls.
/// </summary>
internal sealed class SizeTransform
{
    private readonly ScalarProgram _forward;
    private readonly ScalarProgram _backward;

    private SizeTransform(Expression forward, Expression backward, IReadOnlyList<string> names)
    {
        _forward = new ScalarProgram([forward], [SizeOnArrival.Draw, .. names]);
        _backward = new ScalarProgram([backward], [SizeOnArrival.Draw, .. names]);
    }

    /// <param name="names">The other names in the size, in the order in which their values will come.</param>
    /// <returns>Null if the size cannot be undone.</returns>
    public static SizeTransform? Of(Expression size, IReadOnlyList<string> names) =>
        Inversion.Solve(size, SizeOnArrival.Draw, new Variable(SizeOnArrival.Draw)) is { } backward
            ? new(size, backward, names)
            : null;

    public SizeDistribution? Apply(SizeDistribution random, double[] others)
    {
        double[] inputs = [0, .. others];
        var centre = Run(_forward, random.Centre);
        var rises = Run(_forward, random.Centre + 1e-6 * (1 + Math.Abs(random.Centre))) > centre;
        return double.IsFinite(centre) ? new SizeCurve(centre, Cdf) : null;

        double Cdf(double size)
        {
            var source = Run(_backward, size);

            // A size that nothing maps to, such as a negative one for exp, lies beyond one end of the distribution.
            var isReached = double.IsFinite(source) && Math.Abs(Run(_forward, source) - size) <= 1e-7 * (1 + Math.Abs(size));
            if (!isReached)
            {
                return size < centre ? 0 : 1;
            }

            return rises ? random.Cdf(source) : 1 - random.Cdf(source);
        }

        double Run(ScalarProgram program, double value)
        {
            Span<double> result = stackalloc double[1];
            inputs[0] = value;
            program.Run(inputs, result);
            return result[0];
        }
    }
}
