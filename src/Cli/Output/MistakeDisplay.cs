using System.Text.Json.Nodes;
using Quadrat.Core.Problems;

namespace Quadrat.Cli.Output;

/// <summary>The places of mistakes as JSON, so that a script or an editor need not take messages apart.</summary>
internal static class MistakeDisplay
{
    /// <summary>Adds <c>mistakes</c> to the object if the failure lists any.</summary>
    public static JsonObject WithMistakesOf(this JsonObject json, Exception? failure)
    {
        if (failure is PipelineException { IsPlaced: true, Mistakes: var mistakes })
        {
            json["mistakes"] = new JsonArray([.. mistakes.Select(ToJson)]);
        }

        return json;
    }

    private static JsonObject ToJson(PipelineMistake mistake) =>
        new()
        {
            ["pipeline"] = mistake.Pipeline,
            ["file"] = mistake.File,
            ["line"] = mistake.Line,
            ["column"] = mistake.Column,
            ["key"] = mistake.Key,
            ["message"] = mistake.Problem,
        };
}
