using Quadrat.Core.Problems;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Running;

/// <summary>Says why a job must run, by holding its facts against those of its last output.</summary>
internal static class Staleness
{
    public const string NeverRun = "it has not run yet";

    public static string Reason(Job job, Entry? last, IReadOnlyDictionary<string, string> facts)
    {
        if (last is null)
        {
            return NeverRun;
        }

        var changes = Changes(job, last.Facts, facts);
        return changes.Count > 0 ? Wording.FirstFew(changes) : "its stored output is damaged or gone";
    }

    /// <summary>What is already known to have changed for a job whose inputs are not all built yet.</summary>
    public static IReadOnlyList<string> OwnChanges(Entry last, Job job, IReadOnlyDictionary<string, string> ownFacts)
    {
        // A report has late facts, which are unknown as yet and must not be taken for gone.
        var comparable = last.Facts.Where(fact => ownFacts.ContainsKey(fact.Key) || (!job.IsReport && IsOwn(fact.Key)));
        return Changes(job, comparable.ToDictionary(), ownFacts);
    }

    private static bool IsOwn(string label) =>
        !label.StartsWith(CacheKey.TablePrefix, StringComparison.Ordinal)
        && !label.StartsWith(CacheKey.PartPrefix, StringComparison.Ordinal);

    private static List<string> Changes(
        Job job,
        IReadOnlyDictionary<string, string> before,
        IReadOnlyDictionary<string, string> now
    )
    {
        var labels = now.Keys.Union(before.Keys);
        var changed = labels.Where(label => before.GetValueOrDefault(label) != now.GetValueOrDefault(label));
        return [.. changed.Select(Describe)];

        string Describe(string label) =>
            label == CodeVersion.Label ? "Quadrat's code for it changed"
            : !before.ContainsKey(label) ? $"{Shown(job, label)} is new"
            : !now.ContainsKey(label) ? $"{label} is gone"
            : $"{Shown(job, label)} changed";
    }

    /// <summary>A table that the key knows only by its content still goes by its name with the user.</summary>
    private static string Shown(Job job, string label) =>
        job.Tables.Find(table => CacheKey.TablePrefix + table.Label == label) is { } read
            ? CacheKey.TablePrefix + read.Input.Reference
            : label;
}
