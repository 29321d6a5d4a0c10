using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Running;

/// <summary>The labelled facts that decide a job's output, and their hash.</summary>
public sealed class CacheKey(string job, IReadOnlyDictionary<string, string> facts)
{
    public const string FilePrefix = "file ";
    public const string TablePrefix = "table ";
    public const string PartPrefix = "output of ";

    public IReadOnlyDictionary<string, string> Facts => facts;

    public string Hash { get; } =
        Checksum.Of(
            facts
                .OrderBy(fact => fact.Key, StringComparer.Ordinal)
                .SelectMany(fact => new[] { fact.Key, fact.Value })
                .Prepend(job)
        );

    /// <summary>The key over whole input tables, which needs none of them loaded.</summary>
    public static CacheKey Quick(JobInputs inputs, FileChecksums files) =>
        Build(inputs, files, table => HashOfWhole(inputs, table));

    /// <summary>The key over just the rows and columns that the job sees.</summary>
    public static CacheKey Exact(JobInputs inputs, FileChecksums files) =>
        Build(inputs, files, table => HashOfView(inputs, table));

    /// <summary>The facts that are known before anything upstream has run.</summary>
    public static Dictionary<string, string> OwnFacts(Job job, FileChecksums files)
    {
        var facts = new Dictionary<string, string>(job.Facts);
        foreach (var file in job.Files)
        {
            facts[FilePrefix + file.Path] = files.Of(file);
        }

        return facts;
    }

    private static string HashOfWhole(JobInputs inputs, DeclaredTable table) => inputs.Stored(table)?.Hash ?? "";

    private static string HashOfView(JobInputs inputs, DeclaredTable table)
    {
        if (table.Input.View is null || inputs.IsSkipped)
        {
            return HashOfWhole(inputs, table);
        }

        return TableFormat.Write(inputs.Read(table.Input), Stream.Null);
    }

    private static CacheKey Build(JobInputs inputs, FileChecksums files, Func<DeclaredTable, string> hashOf)
    {
        var job = inputs.Job;
        var facts = OwnFacts(job, files);
        foreach (var uses in job.Tables.GroupBy(table => table.Label))
        {
            facts[TablePrefix + uses.Key] = string.Join(' ', uses.Select(hashOf));
        }

        foreach (var part in job.Parts)
        {
            facts[PartPrefix + (part.Piece ?? part.Stage)] = inputs.Entries[part.Name].Digest();
        }

        foreach (var (label, value) in job.LateFacts?.Invoke(inputs) ?? new Dictionary<string, string>())
        {
            facts[label] = value;
        }

        if (inputs.IsSkipped)
        {
            facts["skipped"] = "yes";
        }

        return new CacheKey(job.Name, facts);
    }
}
