using Quadrat.Core.Problems;
using Quadrat.Ingest.Drafting;

namespace Quadrat.Transform.Drafting;

/// <summary>What the user has said of a census: its columns, each by its heading or its name.</summary>
public sealed record CensusChoices(IReadOnlyList<string> Individual, string Time)
{
    public string? Size { get; init; }

    public string? Stage { get; init; }

    public string? Offspring { get; init; }

    public string? Alive { get; init; }

    /// <summary>What is visited as a whole; guessed from the headings if it is empty.</summary>
    public IReadOnlyList<string> Site { get; init; } = [];

    public DraftHints Hints =>
        new()
        {
            Individual = Individual,
            Time = Time,
            Labels = [.. Individual, .. Site, .. Named(Stage)],
            Numbers = Named(Size, Offspring),
        };

    private IEnumerable<string> All => [.. Individual, Time, .. Site, .. Named(Size, Stage, Offspring, Alive)];

    /// <summary>The largest of the tables that have every column.</summary>
    /// <exception cref="PipelineException">None has.</exception>
    public SourceDraft ChooseAmong(IEnumerable<SourceDraft> sources)
    {
        var best = sources.MaxBy(source => (All.Count(name => source.Find(name) is not null), source.Table.RowCount))!;
        return All.FirstOrDefault(name => best.Find(name) is null) is { } unknown
            ? throw new PipelineException(
                $"{best.Files[0]} has no column \"{unknown}\". {Spelling.Suggest(unknown, best.Columns)}"
            )
            : best;
    }

    /// <summary>Whether the table could be a part of the census: it names the individuals and measures them.</summary>
    public bool MayBeIn(SourceDraft source) => Individual.Concat(Named(Size, Stage)).All(name => source.Find(name) is not null);

    private static string[] Named(params string?[] names) => [.. names.OfType<string>()];
}
