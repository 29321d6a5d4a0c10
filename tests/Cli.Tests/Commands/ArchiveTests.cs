using System.IO.Compression;
using System.Text.Json.Nodes;

namespace Quadrat.Cli.Tests.Commands;

public sealed class ArchiveTests : IDisposable
{
    private const string Manifest = "quadrat-archive.json";
    private const string Slope = "coef.growth.size";

    private readonly SmallStudy _study = new SmallStudy().Built();
    private readonly TestWorkspace _copy = new();
    private readonly string _archive;

    public ArchiveTests()
    {
        _archive = _study.PathOf("thesis.zip");
        _study.Quadrat("archive", _archive);
    }

    public void Dispose()
    {
        _study.Dispose();
        _copy.Dispose();
    }

    [Fact]
    public void An_archive_rebuilds_elsewhere_to_the_same_archive()
    {
        _copy.Quadrat("init", ".", "--archive", _archive);
        Assert.Equal(_study.Checksums("data/raw"), _copy.Checksums("data/raw"));
        Assert.Contains("Moss cushions", _copy.Read("README.md"));
        Assert.Contains("size_next", _copy.Read("exports/moss/data/census.csv"));
        _copy.Try("verify", "--against", _archive).Expect(1, "quadrat run moss");
        _copy.Run();
        _copy.Try("verify", "--against", _archive).Expect(0, "2 input files", "agree with the archive.");
        _copy.Quadrat("archive", _copy.PathOf("again.zip"));
        Assert.Equal(File.ReadAllBytes(_archive), File.ReadAllBytes(_copy.PathOf("again.zip")));
    }

    [Fact]
    public void Changed_inputs_are_named_and_are_not_archived_before_a_run()
    {
        _study.Edit(SmallStudy.CensusPath, "fine", "good");
        _study.AddCensus(2004);
        _study.Try("verify", "--against", _archive).Expect(1, "file changed", "census_2003.csv", "file added", "census_2004.csv");
        _study.Try("archive", _archive).Expect(1, "out of date");
    }

    [Fact]
    public void Results_are_held_to_their_Monte_Carlo_error()
    {
        // Another seed stands in for another processor, on which the chains take other paths.
        using var other = new SmallStudy();
        other.Edit(SmallStudy.PipelinePath, "format = 1", "format = 1\nseed = 500");
        var results = other.Built().Results("moss");
        Assert.NotEqual(_study.Results("moss")[Slope], results[Slope]);
        EditManifest(manifest =>
        {
            foreach (var (key, value) in results)
            {
                manifest["pipelines"]![0]!["results"]![key] = value;
            }
        });
        _study.Try("verify", "--against", _archive).Expect(0, "within Monte Carlo error");

        // The slope's posterior standard deviation is 0.013, and a count has no error at all.
        EditManifest(manifest =>
        {
            manifest["pipelines"]![0]!["results"]![Slope] = results[Slope] + 0.01;
            manifest["pipelines"]![0]!["results"]!["rows.census"] = 91;
        });
        _study.Try("verify", "--against", _archive).Expect(1, Slope, "rows.census", "2 differences");
        Assert.Empty(_study.Run());
    }

    [Fact]
    public void An_archive_that_is_unsafe_damaged_or_newer_writes_nothing()
    {
        var original = File.ReadAllBytes(_archive);
        string[] unsafePaths =
        [
            "pipelines/../../escaped",
            "/etc/absolute",
            "data/derived/quadrat.db",
            "pipelines/a\\..\\b",
            "pipelines/MOSS.toml",
        ];
        foreach (var path in unsafePaths)
        {
            Refuses(manifest => manifest["files"]![path] = "0", "cannot be used");
        }

        Refuses(manifest => manifest["files"]![SmallStudy.CensusPath] = "0", "does not match its checksum");
        Refuses(manifest => manifest["format"] = 2, "Update Quadrat");
        Refuses(manifest => manifest.Remove("pipelines"), "damaged");
        File.WriteAllBytes(_archive, original[..1000]);
        _copy.Try("init", ".", "--archive", _archive).Expect(2, "damaged");

        void Refuses(Action<JsonObject> edit, string message)
        {
            File.WriteAllBytes(_archive, original);
            EditManifest(edit);
            _copy.Try("init", ".", "--archive", _archive).Expect(2, message);
            Assert.Empty(Directory.GetFileSystemEntries(_copy.Root));
        }
    }

    [Fact]
    public void Unpacking_never_replaces_a_users_file()
    {
        _copy.Write(SmallStudy.CensusPath, "mine");
        _copy.Try("init", ".", "--archive", _archive).Expect(2, "exists with other content");
        Assert.Equal("mine", _copy.Read(SmallStudy.CensusPath));
    }

    private void EditManifest(Action<JsonObject> edit)
    {
        using var zip = ZipFile.Open(_archive, ZipArchiveMode.Update);
        using var stream = zip.GetEntry(Manifest)!.Open();
        var manifest = JsonNode.Parse(stream)!.AsObject();
        edit(manifest);
        stream.SetLength(0);
        using var writer = new StreamWriter(stream);
        writer.Write(manifest.ToJsonString());
    }
}
