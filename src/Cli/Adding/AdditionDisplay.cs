using System.Text.Json.Nodes;
using Quadrat.Core.Problems;
using Quadrat.Ingest.Drafting;

namespace Quadrat.Cli.Adding;

/// <summary>Says what was added, what to look at, and what to type next.</summary>
internal static class AdditionDisplay
{
    public static void Show(Terminal terminal, Addition addition, string? folder)
    {
        List<string> doubts =
        [
            .. addition.Sources.SelectMany(source =>
                source.Doubts.Select(doubt => addition.Sources.Count > 1 ? $"{source.Name}, {doubt}" : doubt)
            ),
            .. addition.Empty.Select(file => $"{file.Name} holds no row of data, so no stage reads it."),
            .. addition.Model?.Doubts ?? [],
        ];
        terminal.Answer(() => ToJson(addition, doubts), () => Say(terminal, addition, doubts, folder));
    }

    private static void Say(Terminal terminal, Addition addition, List<string> doubts, string? folder)
    {
        foreach (var (file, stage) in addition.AlreadyRead)
        {
            terminal.Say($"{file.Name} is among the files of stage {stage}, so it needs no new stage.");
        }

        if (addition.Sources.Count > 0)
        {
            var path = Path.GetRelativePath(Environment.CurrentDirectory, addition.PipelinePath);
            terminal.Say($"{(addition.IsNew ? "Drafted" : "Added to")} {path}:");
        }

        foreach (var source in addition.Sources)
        {
            var key = source.Key.Count == 0 ? "no key" : $"the key {string.Join(", ", source.Key)}";
            var rows = Wording.Count(source.Table.RowCount, "row");
            var columns = Wording.Count(source.Columns.Count, "column");
            terminal.Say($"  {source.Name}: {rows} and {columns}, with {key}");
        }

        if (addition.Model is { } model)
        {
            terminal.Say($"  a model of {model.Summary}");
        }

        if (doubts.Count > 0)
        {
            terminal.Say("Look at:");
            doubts.ForEach(doubt => terminal.Say($"  - {doubt}"));
        }

        var where = folder is null ? "" : $" -C {Terminal.AsWord(folder)}";
        terminal.Say($"Next: quadrat {(addition.Model is null ? "check" : "run")} {addition.Pipeline}{where}");
    }

    private static JsonObject ToJson(Addition addition, List<string> doubts) =>
        new()
        {
            ["workspace"] = addition.Workspace.Root,
            ["pipeline"] = addition.Pipeline,
            ["tables"] = new JsonArray([.. addition.Sources.Select(ToJson)]),
            ["model"] = addition.Model?.Summary,
            ["look_at"] = ToJson(doubts),
        };

    private static JsonObject ToJson(SourceDraft source) =>
        new()
        {
            ["stage"] = source.Name,
            ["files"] = ToJson(source.Files),
            ["rows"] = source.Table.RowCount,
            ["columns"] = ToJson(source.Columns),
            ["key"] = ToJson(source.Key),
            ["period"] = source.Period,
        };

    private static JsonArray ToJson(IEnumerable<string> texts) => new([.. texts.Select(text => JsonValue.Create(text))]);
}
