using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Corrections;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.DoubleEntry;

/// <summary>Compares two typings of the same field sheets, and proposes a correction for each disagreement.</summary>
public sealed class DoubleEntryKind : IStageKind
{
    private const string SummaryTable = "summary";

    public string Name => "double_entry";

    public bool PreparesData => true;

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var first = PlanTyping(stage, "first");
        var second = PlanTyping(stage, "second");
        if (settings.Text("first") == settings.Text("second"))
        {
            settings.Reject("second", "This is the first typing again. Name the ingest stage that reads the other one.");
        }

        var key = settings.Texts("key");
        var ignored = settings.Texts("ignore");
        var severity = settings.ErrorOrWarning("disagreements");
        stage.Gives(StageOutput.Main, SummaryTable, ProposedCorrections.TableName);
        return run =>
        {
            var typings = Align(first(run), second(run), key, ignored, settings);
            var report = new DisagreementReport(typings, severity);
            return new StageOutput()
                .Add(StageOutput.Main, report.Disagreements)
                .Add(SummaryTable, report.Summary)
                .Add(ProposedCorrections.TableName, report.Proposals, inDatabase: false)
                .Report(report.Findings);
        };
    }

    private static Func<IStageRun, SourceRows> PlanTyping(IStagePlanner stage, string setting)
    {
        var name = stage.Settings.Text(setting);
        var sources = stage.StageKinds.Where(other => other.Value == IngestKind.KindName).Select(other => other.Key).ToList();
        if (!sources.Contains(name))
        {
            stage.Settings.Reject(setting, $"\"{name}\" is not an ingest stage. {Spelling.Suggest(name, sources)}");
        }

        string[] tables = [StageOutput.Main, IngestKind.IdentityTable, CorrectionRecords.AppliedTable];
        var inputs = tables.ToDictionary(
            table => table,
            table => stage.Table($"{name}.{table}".TrimEnd('.'), stage.Settings, setting)
        );
        return run => SourceRows.Of(name, table => run.Read(inputs[table]))!;
    }

    private static AlignedTypings Align(
        SourceRows first,
        SourceRows second,
        IReadOnlyList<string> key,
        IReadOnlyList<string> ignored,
        Settings settings
    )
    {
        key = key.Count > 0 ? key : first.Key;
        if (key.Count == 0)
        {
            throw settings.Mistake("key", $"Rows are aligned by their key. Give one here or in stage {first.Stage}.");
        }

        settings.RequireColumns("key", first.Table, key);
        settings.RequireColumns("key", second.Table, key);
        settings.RequireColumns("ignore", first.Table, ignored.Where(name => !second.Table.Has(name)));
        var compared = first
            .Table.WithoutPlaces()
            .ColumnNames.Union(second.Table.WithoutPlaces().ColumnNames)
            .Except(key)
            .Except(ignored)
            .ToList();
        if (compared.Find(name => !first.Table.Has(name) || !second.Table.Has(name)) is { } lone)
        {
            throw settings.Mistake(
                "ignore",
                $"Only one typing has the column \"{lone}\". Declare it in both, or list it under ignore."
            );
        }

        return new AlignedTypings(first, second, key, compared);
    }
}
