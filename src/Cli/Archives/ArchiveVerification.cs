using System.Text.Json.Nodes;
using Quadrat.Cli.Commands;
using Quadrat.Cli.Output;
using Quadrat.Core.Problems;

namespace Quadrat.Cli.Archives;

/// <summary>What <c>verify --against</c> does and says.</summary>
internal static class ArchiveVerification
{
    public static ExitCode Run(Invocation call, string path, IReadOnlyList<string> named)
    {
        var open = call.Open();
        using var archive = new ArchiveFile(path);
        var manifest = archive.Manifest;
        var held = manifest.Pipelines.Select(pipeline => pipeline.Name).ToList();
        if (named.Except(held).FirstOrDefault() is { } unknown)
        {
            throw new PipelineException($"{path} holds no pipeline \"{unknown}\". {Spelling.Suggest(unknown, held)}");
        }

        var comparisons = manifest
            .Pipelines.Where(pipeline => named.Count == 0 || named.Contains(pipeline.Name))
            .Select(pipeline => new ArchiveComparison(open, manifest, pipeline).Make(call.Terminal, call.Cancellation))
            .ToList();
        call.Terminal.Answer(
            () => new JsonObject { ["pipelines"] = new JsonArray([.. comparisons.Select(ToJson)]) },
            () =>
            {
                call.Terminal.Say($"The archive was made by Quadrat {manifest.Version} on {manifest.Platform}.");
                comparisons.ForEach(comparison => Show(comparison, call.Terminal));
            }
        );
        return comparisons.Exists(comparison => comparison.Differences.RowCount > 0) ? ExitCode.Failed : ExitCode.Done;
    }

    private static JsonObject ToJson(ArchiveComparison comparison) =>
        new()
        {
            ["name"] = comparison.Pipeline,
            ["status"] = comparison.Differences.RowCount > 0 ? "failed" : "passed",
            ["inputs"] = comparison.Inputs,
            ["results"] = comparison.Results,
            ["within_monte_carlo_error"] = comparison.WithinError,
            ["differences"] = comparison.Differences.ToJson(),
        };

    private static void Show(ArchiveComparison comparison, Terminal terminal)
    {
        var differences = comparison.Differences;
        if (differences.RowCount == 0)
        {
            var byChance = comparison.WithinError == 0 ? "" : $", {comparison.WithinError} of them within Monte Carlo error";
            var agreeing = $"{Wording.Count(comparison.Inputs, "input file")} and {Wording.Count(comparison.Results, "result")}";
            terminal.Say($"{comparison.Pipeline}: {agreeing} agree with the archive{byChance}.");
            return;
        }

        var areInputs = comparison.Results == 0;
        terminal.Show(areInputs ? differences.Select("verdict", "name") : differences);
        var remark = areInputs ? " Its results were not compared, because they rest on other inputs." : "";
        terminal.Say($"{comparison.Pipeline}: {Wording.Count(differences.RowCount, "difference")} from the archive.{remark}");
    }
}
