using Quadrat.Workflow.Running;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.History;

/// <summary>One run that did something.</summary>
/// <param name="Snapshots">One for each pipeline that it brought all the way to a report.</param>
public sealed record RunRecord(
    int Id,
    DateTimeOffset Started,
    double Seconds,
    string Command,
    string Profile,
    string Version,
    int ExitCode,
    IReadOnlyList<StageRecord> Stages,
    IReadOnlyList<Snapshot> Snapshots
);

/// <summary>How one stage of a past run ended.</summary>
public sealed record StageRecord(string Name, JobStatus Status, double Seconds, string Reason);

/// <summary>A pipeline's outputs as a run left them.</summary>
/// <param name="Stages">Each stage's entry by its name within the pipeline.</param>
public sealed record Snapshot(string Pipeline, IReadOnlyDictionary<string, Entry> Stages, Entry Report)
{
    public static string DigestOf(IEnumerable<KeyValuePair<string, Entry>> stages) =>
        Checksum.Of(
            stages
                .OrderBy(stage => stage.Key, StringComparer.Ordinal)
                .SelectMany(stage => new[] { stage.Key, stage.Value.Digest() })
        );

    public string Digest() => DigestOf(Stages);

    /// <summary>A stage's kind at the time, from the facts of its key.</summary>
    public string KindOf(string stage) => Stages[stage].Facts.GetValueOrDefault("setting kind", "").Trim('"');

    /// <summary>The stages whose tables a stage read by name.</summary>
    public IEnumerable<string> StagesReadBy(string stage) =>
        Stages[stage]
            .Facts.Keys.Where(label => label.StartsWith(CacheKey.TablePrefix, StringComparison.Ordinal))
            .Select(label => label[CacheKey.TablePrefix.Length..].Split('.')[0])
            .Where(Stages.ContainsKey);

    public IEnumerable<Entry> Entries() => Stages.Values.Append(Report);
}
