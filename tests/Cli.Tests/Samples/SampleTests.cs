using Quadrat.Samples;
using Quadrat.Support;

namespace Quadrat.Cli.Tests.Samples;

public class SampleTests(BuiltSamples samples)
{
    public static TheoryData<string> Simulated => [.. SampleCatalogue.All.Select(sample => sample.Pipeline)];

    [Theory]
    [MemberData(nameof(Simulated))]
    public void The_shipped_sample_is_what_its_generator_gives(string pipeline) =>
        Assert.All(SampleCatalogue.Labelled(SampleCatalogue.All.Single(sample => sample.Pipeline == pipeline)), file =>
            Assert.True(
                File.ReadAllBytes(Repository.PathOf($"data/raw/{pipeline}/{file.Key}")).SequenceEqual(file.Value),
                $"{file.Key} differs. Run \"dotnet run --project tools/Samples\"."
            )
        );

    [Theory]
    [MemberData(nameof(Simulated))]
    public void A_report_on_a_sample_says_so_at_the_top(string pipeline) =>
        Assert.Contains(samples[pipeline].Read($"reports/{pipeline}/report.md").Split('\n').Take(5), line =>
            line.Contains("simulated data", StringComparison.OrdinalIgnoreCase)
        );

    [Theory]
    [MemberData(nameof(BuiltSamples.Pipelines), MemberType = typeof(BuiltSamples))]
    public void A_copy_of_a_built_workspace_has_nothing_to_do(string pipeline)
    {
        using var copy = samples.CopyOf(pipeline);
        Assert.Empty(copy.Run());
        copy.Quadrat("status", "--profile", "paper");
    }

    [Fact]
    public void The_samples_come_to_under_two_megabytes() =>
        Assert.InRange(
            new DirectoryInfo(Repository.PathOf("data/raw"))
                .EnumerateFiles("*", SearchOption.AllDirectories)
                .Sum(file => file.Length),
            1,
            2_000_000
        );
}
