using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Releases;

/// <summary>Knows the names that people and sync tools give to a copy that is not the one to use.</summary>
internal static class SideCopies
{
    private static readonly string[] Marks =
    [
        .. "old older backup bak copy template blank empty draft test tmp orig original archive obsolete".Split(' '),
        .. "conflict desktop laptop pc mac imac mbp".Split(' '),
    ];

    /// <summary>The words with which people mark a file as newer than the one that it is named after.</summary>
    private static readonly string[] Improvements =
        "final new latest updated update corrected revised fixed clean cleaned checked edited".Split(' ');

    /// <summary>Whether the name has a word such as old or template that another of the files does without.</summary>
    public static bool IsMarked(ReleaseName name, IEnumerable<ReleaseName> all) =>
        name.Words.Intersect(Marks).Any(mark => all.Any(other => !other.Words.Contains(mark)));

    /// <summary>OneDrive names its conflict copy by adding a hyphen and the computer's name, which may be anything.</summary>
    public static bool HasComputersName(InputFile file, InputFile original)
    {
        if (Addition(file, original) is not ['-', .. var added])
        {
            return false;
        }

        var words = new ReleaseName(added + ".csv").Words;
        return words.Count > 0 && !words.Intersect(Improvements).Any();
    }

    /// <summary>Where all files are read, a warning for each that is another's name with such a word added.</summary>
    public static IReadOnlyList<Finding> Among(IReadOnlyList<InputFile> files) =>
        [
            .. from file in files
            where new ReleaseName(file.Name).Words.Intersect(Marks).Any()
            let original = files.FirstOrDefault(other => Addition(file, other) is [not (>= '0' and <= '9'), ..])
            where original is not null && IsMarked(new ReleaseName(file.Name), [new ReleaseName(original.Name)])
            select new Finding(
                Severity.Warning,
                "stray file",
                $"This looks like a copy of {original.Name}, and both were read. If it is one, move it away.",
                file.Path
            ),
        ];

    private static string? Addition(InputFile file, InputFile original)
    {
        var stem = TableExtensions.AnyStem(file.Name);
        var start = TableExtensions.AnyStem(original.Name);
        return stem.StartsWith(start, StringComparison.OrdinalIgnoreCase) ? stem[start.Length..] : null;
    }
}
