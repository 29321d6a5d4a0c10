using System.CommandLine;
using System.Text.Json.Nodes;
using Quadrat.Cli.Archives;
using Quadrat.Cli.Output;
using Quadrat.Cli.Reporting;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Workflow.Pipelines;

namespace Quadrat.Cli.Commands;

/// <summary><c>quadrat verify</c> holds results against expected values or an archive.</summary>
internal sealed class VerifyCommand : QuadratCommand
{
    private readonly Argument<string[]> _pipelines;
    private readonly Option<string?> _archive;

    public VerifyCommand()
        : base("verify", "Hold the results against the expected values in the pipeline files", "quadrat verify my-pipeline")
    {
        _pipelines = AddPipelines();
        _archive = AddOption<string?>("--against", "Hold the inputs and results against an archive instead", "FILE.zip");
    }

    public override ExitCode Execute(Invocation call)
    {
        if (call.Get(_archive) is { } archive)
        {
            return ArchiveVerification.Run(call, archive, call.Get(_pipelines));
        }

        var open = call.Open();
        var verdicts = open.PipelineNames(call.Get(_pipelines)).Select(name => Verify(open, name)).ToList();
        call.Terminal.Answer(
            () => new JsonObject { ["pipelines"] = new JsonArray([.. verdicts.Select(verdict => verdict.ToJson())]) },
            () => verdicts.ForEach(verdict => verdict.Show(call.Terminal))
        );
        return verdicts.Any(verdict => verdict.Misses > 0) ? ExitCode.Failed : ExitCode.Done;
    }

    private static Verification Verify(OpenWorkspace open, string name)
    {
        var planned = open.Plan([name])[0];
        if (planned.File.Expectations.Count == 0)
        {
            return new Verification(name, null, "the pipeline file lists no expected values");
        }

        var provenance = new Provenance(open, planned);
        if (!provenance.IsAsPublished)
        {
            return new Verification(
                name,
                null,
                "the inputs do not have the published checksums, so the expected values do not apply"
            );
        }

        var built = open.Built(name, stage => !stage.IsReport);
        return new Verification(name, provenance.Compare(built.Entries.Values), "");
    }

    /// <summary>One pipeline's expected and rebuilt values, or else why they were not compared.</summary>
    private sealed record Verification(string Pipeline, Table? Values, string WhySkipped)
    {
        public int Misses => Count(Expectation.Differs) + Count(Expectation.Missing);

        public JsonObject ToJson() =>
            new()
            {
                ["name"] = Pipeline,
                ["status"] =
                    Values is null ? "skipped"
                    : Misses > 0 ? "failed"
                    : "passed",
                ["reason"] = WhySkipped,
                ["values"] = Values?.ToJson() ?? [],
            };

        public void Show(Terminal terminal)
        {
            if (Values is null)
            {
                terminal.Say($"{Pipeline}: skipped; {WhySkipped}.");
                return;
            }

            terminal.Show(Values.Select("verdict", "key", "rebuilt", "expected", "tolerance", "source"));
            terminal.Say(
                $"{Pipeline}: {Count(Expectation.Agrees)} agree, {Misses} differ or are missing, "
                    + $"{Count(Expectation.ForComparison)} for comparison only.\n"
            );
        }

        private int Count(string verdict) => Values?.Texts("verdict").Count(text => text == verdict) ?? 0;
    }
}
