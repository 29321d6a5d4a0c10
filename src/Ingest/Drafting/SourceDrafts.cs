using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Drafting;

/// <summary>
/// Drafts the stages that read some files: one for each table, where files or sheets with the same columns are one table.
/// </summary>
public static class SourceDrafts
{
    /// <param name="takenNames">The stages that the pipeline has already.</param>
    /// <exception cref="BadDataException">A file cannot be read, or none holds a row.</exception>
    public static List<SourceDraft> Of(IEnumerable<InputFile> files, DraftHints hints, IEnumerable<string> takenNames, Work work)
    {
        var groups = TableGroups.Of(files);
        if (groups.Count == 0 && files.FirstOrDefault() is { } empty)
        {
            throw NoTable(empty);
        }

        var drafts = new List<SourceDraft>();
        foreach (var group in groups)
        {
            var name = Names.Free(NameOf(group), [.. takenNames, "report", .. drafts.Select(draft => draft.Name)]);
            drafts.Add(new SourceDraft(name, group, hints, work));
        }

        return drafts;
    }

    internal static BadDataException NoTable(InputFile file) =>
        new("empty file", "The file holds no table with a row of data. Check that it is the right file.", file.Path);

    private static string NameOf(List<FoundTable> group)
    {
        var hasOwnSheet = group[0].Sheet is not null && group.TrueForAll(table => table.Sheet == group[0].Sheet);
        var isNamed = hasOwnSheet && Names.OfStage(group[0].Sheet!) is not ("sheet" or "data");
        return Names.OfStage(TableExtensions.AnyStem(isNamed ? group[0].Sheet! : Path.GetFileName(group[0].File.Name)));
    }
}
