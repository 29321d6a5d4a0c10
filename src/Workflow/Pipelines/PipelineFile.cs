using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Sqlite;
using Quadrat.Workflow.Database;

namespace Quadrat.Workflow.Pipelines;

/// <summary>A pipeline file with its defaults, placeholders and profile applied, before any stage is planned.</summary>
public sealed class PipelineFile
{
    public const int Format = 1;
    public const string DefaultProfile = "default";

    private readonly HashSet<string> _profiles = [DefaultProfile, "paper"];

    /// <summary>Mistakes are gathered, not thrown, so that those of the stages can join them.</summary>
    public PipelineFile(string name, Setting root, string profile = DefaultProfile)
    {
        Name = name;
        Profile = profile;
        Mistakes = new Mistakes(PathOf(name));
        if (SqlNames.IsReserved(Schema.TableName(name, "stage", "")))
        {
            var problem = "Its tables' names would begin with \"sqlite_\", which SQLite keeps for its own. Rename the pipeline.";
            Mistakes.Add(new PipelineMistake(Mistakes.File, problem));
        }

        var settings = new Settings(root, "", Mistakes);
        var format = settings.Integer("format", Format, min: 1);
        if (format > Format)
        {
            throw settings.Mistake(
                "format",
                $"This file has format {format}, and this Quadrat reads up to {Format}. Update Quadrat."
            );
        }

        Title = settings.Text("title", name);
        Seed = settings.Integer("seed", 1);
        Headline = settings.Texts("headline");
        Published = settings.Has("published") ? PublishedData.Read(settings.Section("published")) : null;
        Expectations = [.. settings.Sections("expect").Select(Expectation.Read)];
        Stages = ReadStages(settings);
        settings.RejectUnknownKeys();
    }

    public string Name { get; }

    public string Profile { get; }

    public string Title { get; }

    public int Seed { get; internal set; }

    /// <summary>The result keys that <c>diff</c> leads with.</summary>
    public IReadOnlyList<string> Headline { get; }

    public PublishedData? Published { get; }

    public IReadOnlyList<Expectation> Expectations { get; }

    /// <summary>Each stage's section by name, in the file's order.</summary>
    public OrderedDictionary<string, Setting> Stages { get; }

    public IReadOnlySet<string> Profiles => _profiles;

    public Mistakes Mistakes { get; }

    /// <summary>The kinds that <c>[defaults.kind]</c> sections name, with their lines.</summary>
    internal Dictionary<string, int> KindsWithDefaults { get; } = [];

    public static PipelineFile Read(Workspace workspace, string name, string profile = DefaultProfile)
    {
        RefuseDeviceName(workspace, name);
        var root = TomlFile.Read(Path.Combine(workspace.PipelinesFolder, $"{name}.toml"), PathOf(name));
        return new PipelineFile(name, root, profile);
    }

    /// <summary>Call it before touching a pipeline's files: Windows takes the path of <c>aux.toml</c> for a device.</summary>
    public static void RefuseDeviceName(Workspace workspace, string name)
    {
        if (workspace.IsOnWindows && WindowsNames.IsReserved(name))
        {
            throw new PipelineException(new PipelineMistake(PathOf(name), WindowsNames.Problem(name)));
        }
    }

    /// <summary>A pipeline's file, relative to the workspace.</summary>
    public static string PathOf(string name) => $"pipelines/{name}.toml";

    private OrderedDictionary<string, Setting> ReadStages(Settings settings)
    {
        var placeholders = new Placeholders(SectionAt(settings, "define").Entries!, Mistakes);
        var defaults = SectionAt(settings, "defaults").Entries!;
        foreach (var (kind, section) in defaults)
        {
            KindsWithDefaults[kind] = section.Line;
        }

        var stages = new OrderedDictionary<string, Setting>();
        foreach (var (name, section, bound) in placeholders.Repeat(SectionAt(settings, "stage")))
        {
            if (NameProblem(name, section, stages.Keys) is { } problem)
            {
                Mistakes.Add(section.Line, $"stage.{name}", problem);
                continue;
            }

            var kind = section.Entries!.GetValueOrDefault("kind")?.Value as string ?? "";
            var merged = defaults.TryGetValue(kind, out var common) ? Merge(common, section) : section;
            stages[name] = placeholders.Fill(ApplyProfile(name, merged), bound);
        }

        if (stages.Count == 0 && Mistakes.Count == 0)
        {
            settings.Reject("stage", "The pipeline has no stage. Add a section such as [stage.census] with kind = \"ingest\".");
        }

        return stages;
    }

    private static Setting SectionAt(Settings settings, string key)
    {
        if (settings.Has(key) && !settings.IsSection(key))
        {
            settings.Reject(key, $"Write sections such as [{key}.name].");
        }

        return settings.IsSection(key) ? settings.Find(key)! : Setting.EmptySection(1);
    }

    private static string? NameProblem(string name, Setting section, IEnumerable<string> earlier)
    {
        if (section.Entries is null)
        {
            return "A stage is a section, such as [stage.census].";
        }

        if (!Workspace.IsValidName(name))
        {
            return "A stage's name may hold only letters, digits, - and _. Rename it.";
        }

        if (OperatingSystem.IsWindows() && WindowsNames.IsReserved(name))
        {
            return WindowsNames.Problem(name);
        }

        if (name == "report")
        {
            return "Every pipeline has a report stage already. Rename this one.";
        }

        var tableName = name.Replace('-', '_');
        var twin = earlier.FirstOrDefault(other => other.Replace('-', '_').Equals(tableName, StringComparison.OrdinalIgnoreCase));
        return twin is null ? null : $"This would have the same table name as stage \"{twin}\". Rename one.";
    }

    private Setting ApplyProfile(string stage, Setting section)
    {
        var entries = new OrderedDictionary<string, Setting>(section.Entries!);
        if (!entries.Remove("profile", out var profiles))
        {
            return section;
        }

        var withoutProfiles = section with { Value = entries };
        if (profiles.Entries is null || profiles.Entries.Values.Any(profile => profile.Entries is null))
        {
            Mistakes.Add(profiles.Line, $"stage.{stage}.profile", $"Write a section such as [stage.{stage}.profile.paper].");
            return withoutProfiles;
        }

        _profiles.UnionWith(profiles.Entries.Keys);
        var chosen = profiles.Entries.GetValueOrDefault(Profile) ?? Setting.EmptySection(section.Line);
        return Merge(withoutProfiles, chosen);
    }

    /// <summary>Joins two sections key by key, at every depth. Where both give a value, <paramref name="over"/> wins.</summary>
    private static Setting Merge(Setting under, Setting over)
    {
        if (under.Entries is null || over.Entries is null)
        {
            return over;
        }

        var merged = new OrderedDictionary<string, Setting>(under.Entries);
        foreach (var (key, value) in over.Entries)
        {
            merged[key] = merged.TryGetValue(key, out var old) ? Merge(old, value) : value;
        }

        return new Setting(merged, over.Line);
    }
}
