using Quadrat.Core.Configuration;

namespace Quadrat.Workflow.Pipelines;

/// <summary>Puts together each stage's settings: defaults, its own, the profile's, then placeholders.</summary>
internal sealed class StageSections(string chosenProfile, Mistakes mistakes)
{
    /// <summary>The two profiles that every pipeline has, and those that its stages name.</summary>
    public HashSet<string> Profiles { get; } = [PipelineFile.DefaultProfile, "paper"];

    /// <summary>The kinds that <c>[defaults.kind]</c> sections name, with their lines.</summary>
    public Dictionary<string, int> KindsWithDefaults { get; } = [];

    public OrderedDictionary<string, Setting> Read(Settings settings)
    {
        var placeholders = new Placeholders(SectionAt(settings, "define").Entries!, mistakes);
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
                mistakes.Add(section.Line, $"stage.{name}", problem);
                continue;
            }

            var kind = section.Entries!.GetValueOrDefault("kind")?.Value as string ?? "";
            var merged = defaults.TryGetValue(kind, out var common) ? Merge(common, section) : section;
            stages[name] = placeholders.Fill(ApplyProfile(name, merged), bound);
        }

        if (stages.Count == 0 && mistakes.Count == 0)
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
            mistakes.Add(profiles.Line, $"stage.{stage}.profile", $"Write a section such as [stage.{stage}.profile.paper].");
            return withoutProfiles;
        }

        Profiles.UnionWith(profiles.Entries.Keys);
        var chosen = profiles.Entries.GetValueOrDefault(chosenProfile) ?? Setting.EmptySection(section.Line);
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
