using System.Text.RegularExpressions;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Drafting;
using Quadrat.Transform.Drafting;

namespace Quadrat.Cli.Adding;

/// <summary>Asks in a terminal for the columns of a census, each with a guess that Enter accepts.</summary>
internal sealed partial class CensusQuestions(Terminal terminal, SourceDraft table, CancellationToken cancellation)
{
    private const string None = "none";

    [GeneratedRegex("stage|class|state")]
    private static partial Regex StageWords { get; }

    [GeneratedRegex("offspring|seeds|fruits|eggs|young|flowers|buds|fecundity|repro|apothecia")]
    private static partial Regex OffspringWords { get; }

    [GeneratedRegex("alive|surv|status|dead")]
    private static partial Regex AliveWords { get; }

    private string? LikelyIndividual
    {
        get
        {
            var names = table.Key.Where(name => name != table.Period).ToList();
            return names.Count > 0 ? string.Join(", ", names) : null;
        }
    }

    private string? LikelySize =>
        table.Columns.FirstOrDefault(name => Names.IsMeasure(name) && table.Table[name] is NumberColumn);

    /// <summary>The names in lists such as "plot, tag".</summary>
    public static List<string> Split(IEnumerable<string>? lists)
    {
        var joined = string.Join(',', lists ?? []);
        return [.. joined.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)];
    }

    public bool WantsModel()
    {
        var isLikely =
            LikelyIndividual is not null && table.Key.Contains(table.Period) && (LikelySize ?? Likely(StageWords)) is not null;
        while (true)
        {
            var answer = Ask($"Is {table.Files[0]} a census of marked individuals, to be projected?", isLikely ? "yes" : "no");
            if (answer.ToLowerInvariant() is "y" or "yes" or "n" or "no")
            {
                return answer[0] is 'y' or 'Y';
            }

            terminal.Say("Answer yes or no.");
        }
    }

    public CensusChoices Complete(CensusChoices given)
    {
        terminal.Say($"Its columns are {string.Join(", ", table.Columns)}.");
        terminal.Say($"Press Enter to accept a guess, or type a column, or \"{None}\".");
        var individual =
            given.Individual.Count > 0
                ? given.Individual
                : Columns("Which columns name an individual?", LikelyIndividual, many: true);
        var time = given.Time.Length > 0 ? given.Time : Columns("Which tells the census?", table.Period)[0];
        var size = given.Size;
        var stage = given.Stage;
        if (size is null && stage is null)
        {
            size = Optional("Which holds the size?", LikelySize);
            stage = size is null ? Columns("Which holds the stage?", Likely(StageWords))[0] : null;
        }

        var offspring = given.Offspring ?? Optional("Which counts offspring, such as seeds or eggs?", Likely(OffspringWords));
        var alive = given.Alive ?? Optional("Which tells the living from the dead?", Likely(AliveWords));
        return given with
        {
            Individual = individual,
            Time = time,
            Size = size,
            Stage = stage,
            Offspring = offspring,
            Alive = alive,
        };
    }

    private string? Likely(Regex words) => table.Columns.FirstOrDefault(words.IsMatch);

    private string? Optional(string question, string? guess) =>
        Columns(question, guess ?? None, isOptional: true).SingleOrDefault();

    private List<string> Columns(string question, string? guess, bool many = false, bool isOptional = false)
    {
        while (true)
        {
            var answer = Ask(question, guess);
            if (isOptional && answer.Equals(None, StringComparison.OrdinalIgnoreCase))
            {
                return [];
            }

            var names = many ? Split([answer]) : [answer];
            var unknown = names.Count == 0 ? "" : names.Find(name => name.Length == 0 || table.Find(name) is null);
            if (unknown is null)
            {
                return names;
            }

            terminal.Say(
                unknown is "" or None
                    ? "A model needs this column."
                    : $"There is no such column. {Spelling.Suggest(unknown, table.Columns)}"
            );
        }
    }

    private string Ask(string question, string? guess)
    {
        terminal.Out.Write(Terminal.Printable(guess is null ? $"{question} " : $"{question} [{guess}] "));
        terminal.Out.Flush();

        // Reading a line cannot be interrupted, so it waits on a thread of its own.
        var reading = Task.Run(terminal.In!.ReadLine, CancellationToken.None);
        Task.WhenAny(reading, Task.Delay(Timeout.Infinite, cancellation)).Wait(CancellationToken.None);
        var answer = reading.IsCompleted ? reading.Result?.Trim() : null;
        if (answer is null)
        {
            terminal.Say();
            throw new QuadratException("Stopped before anything was written.");
        }

        return answer.Length > 0 ? answer : guess ?? "";
    }
}
