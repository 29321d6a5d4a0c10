using Quadrat.Statistics.Priors;

namespace Quadrat.Statistics.Models;

/// <summary>A family's parameter that has no formula, such as one sigma for all rows.</summary>
internal sealed class ConstantParameter(string name, int index, TermPrior prior) : IParameterBlock
{
    public int Dimension => 1;

    public IEnumerable<(string Term, string Prior)> Priors => [(name, prior.Describe())];

    public void Start(Span<double> values) => values[index] = prior.Start!.Value;

    public double Constrain(ReadOnlySpan<double> free, Span<double> values) => prior.Constrain(free[0], out values[index]);

    public void PullBack(
        ReadOnlySpan<double> free,
        ReadOnlySpan<double> values,
        Span<double> valueGradient,
        Span<double> freeGradient
    ) => freeGradient[0] = prior.PullBack(free[0], valueGradient[index]);

    public void Unconstrain(ReadOnlySpan<double> values, Span<double> free) => free[0] = prior.Bounds.Unconstrain(values[index]);
}
