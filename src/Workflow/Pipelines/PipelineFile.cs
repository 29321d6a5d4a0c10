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
        var sections = new StageSections(profile, Mistakes);
        Stages = sections.Read(settings);
        Profiles = sections.Profiles;
        KindsWithDefaults = sections.KindsWithDefaults;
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

    /// <summary>The profiles that a run may ask for.</summary>
    public IReadOnlySet<string> Profiles { get; }

    public Mistakes Mistakes { get; }

    /// <inheritdoc cref="StageSections.KindsWithDefaults"/>
    internal IReadOnlyDictionary<string, int> KindsWithDefaults { get; }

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
}
