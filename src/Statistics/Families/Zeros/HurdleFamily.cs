using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>
/// Zeros with the chance hu, and otherwise a family that gives none. The formula of the mean describes that family.
/// </summary>
internal sealed class HurdleFamily(string name, Family positive, string chanceOfZero = "hu")
    : ZeroMixtureFamily(positive, FamilyParameter.Probability(chanceOfZero))
{
    public override string Name => name;

    public override string? Requirement(double response, double trials) =>
        response != 0 && Other.Requirement(response, trials) is { } requirement ? $"0, or {requirement}" : null;

    internal override bool HasSufficientStatistics(IReadOnlyList<FamilyParameter> constants) =>
        Other.HasSufficientStatistics(constants);

    internal override double AsModelled(double response) => response == 0 ? double.NaN : Other.AsModelled(response);

    internal override LikelihoodKernel Likelihood(Observations observations)
    {
        var counts = observations.Counts();
        var zeros = observations.Where(row => observations.Response[row] == 0).Counts();
        var ofPositives = Other.Likelihood(observations.Where(row => observations.Response[row] != 0));
        return predictors => ofPositives(predictors) + Evaluate(counts, zeros, predictors[^1]);
    }

    // With x the logit of hu: x for each zero, and −ln(1 + exp x) for every row
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate(double[] counts, double[] zeros, double[] predictor)
    {
        var logit = Lanes.Of(predictor);
        var total = Lanes.All(0);
        for (var i = 0; i < logit.Length; i++)
        {
            var softPlus = LaneFunctions.SoftPlus(logit[i], out var chance);
            total += Lanes.Of(zeros)[i] * logit[i] - Lanes.Of(counts)[i] * softPlus;
            logit[i] = Lanes.Of(zeros)[i] - Lanes.Of(counts)[i] * chance;
        }

        return Vector512.Sum(total);
    }
}
