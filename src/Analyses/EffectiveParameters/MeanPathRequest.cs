using Quadrat.Analyses.Dynamics;

namespace Quadrat.Analyses.EffectiveParameters;

/// <summary>The settings of an <c>effective_parameters</c> stage.</summary>
/// <param name="Free">The parameters to fit.</param>
/// <param name="Match">The states whose means are fitted.</param>
/// <param name="Quantities">Functions of the parameters to report, by result key.</param>
/// <param name="FewestReplicates">A time is fitted only while this many replicates are still running.</param>
internal sealed record MeanPathRequest(
    IReadOnlyList<string> Free,
    IReadOnlyList<string> Match,
    OrderedDictionary<string, WrittenExpression> Quantities,
    int FewestReplicates,
    int Bootstrap
);
