using System.Text.RegularExpressions;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Projection.Configuration;

/// <summary>Finds a stage or a distribution inside an expression, which the parser would report as something else.</summary>
/// <param name="stageKinds">The kind of each stage in the pipeline.</param>
/// <param name="declared">The names of the life cycle's rates.</param>
internal sealed partial class MisplacedNames(IReadOnlyDictionary<string, string> stageKinds, IReadOnlyList<string> declared)
{
    /// <summary>The mistake in an expression's text; null if it has none of these.</summary>
    public string? In(string text) => StageMistake(text) ?? DistributionMistake(text);

    [GeneratedRegex(@"\w+(-\w+)+")]
    private static partial Regex HyphenatedWord();

    private static string? DistributionMistake(string text) =>
        CallText.First(text, WrittenDistribution.Known.Keys) is { } call
            ? $"A distribution can stand only in a transition's size, as in size = \"{call.Name}(…)\". "
                + "Its arguments may be named rates."
            : null;

    /// <summary>A stage's name with a hyphen would otherwise be read as a subtraction, and reported as one.</summary>
    private string? StageMistake(string text)
    {
        foreach (var word in HyphenatedWord().Matches(text).Select(match => match.Value))
        {
            var first = word.Split('-')[0];
            if (declared.Contains(first) || first is LifeCycle.Size or LifeCycle.Age)
            {
                continue;
            }

            if (stageKinds.ContainsKey(word))
            {
                return $"A stage cannot stand inside an expression. Name it under rates, as in s = \"{word}\", "
                    + "and use that name.";
            }

            var startsLikeAStage =
                first == FittedModelInput.Kind
                || stageKinds.Keys.Any(stage => stage.StartsWith($"{first}-", StringComparison.Ordinal));
            if (word == text && startsLikeAStage)
            {
                return $"There is no stage \"{word}\". {Spelling.Suggest(word, stageKinds.Keys)}";
            }
        }

        return null;
    }
}
