namespace Quadrat.Cli.Tests.Commands;

public sealed class ManuscriptTests : IDisposable
{
    private const string Folder = "exports/_manuscript/p";
    private const string AwkwardSite = "R&D_50% #1 {é} $λ~^\\input{x}";

    private readonly TestWorkspace _study = new();

    public ManuscriptTests()
    {
        _study.Write(
            "data/raw/p/d.csv",
            $"site,x\n{AwkwardSite},1\n{AwkwardSite},3\n{AwkwardSite},5\n[Ōtaki],-2\n[Ōtaki],-3\n森,1\n森,2\n"
        );
        _study.Write(
            "pipelines/p.toml",
            """
            format = 1
            stage.d = { kind = "ingest", files = "d.csv", columns = { site = "text", x = "real" } }
            stage.m = { kind = "means", data = "d", value = "x", by = "site", key = "mean_x" }
            """
        );
        _study.Run();
    }

    public void Dispose() => _study.Dispose();

    [Fact]
    public void Results_come_with_their_intervals_and_follow_the_data()
    {
        _study.Try("export", "--manuscript").Expect(0, "letters that its font lacks (森)");

        // The mean of −2 and −3, plus or minus 12.706 standard errors of 0.5.
        Assert.Contains(
            "\"mean_x__Ōtaki_\":\n    value: \"−2.50\"\n    exact: \"-2.5\"",
            _study.Read($"{Folder}/_variables.yml")
        );
        Assert.Contains("interval: \"−8.85 to 3.85\"", _study.Read($"{Folder}/_variables.yml"));
        var first = _study.Checksums(Folder);
        _study.Quadrat("export", "--manuscript");
        Assert.Equal(first, _study.Checksums(Folder));

        _study.Edit("data/raw/p/d.csv", "-3", "-4");
        _study.Try("export", "--manuscript").Expect(1, "out of date");
        _study.Run();
        _study.Quadrat("export", "--manuscript");
        Assert.Contains(@"\quadratdefine{value}{p/mean_x.[Ōtaki]}{\ensuremath{-}3}", _study.Read($"{Folder}/results.tex"));
    }

    [Fact]
    [Trait("Category", "System")]
    public void A_document_builds_with_pdflatex_and_stops_at_a_name_that_is_gone()
    {
        Assert.SkipUnless(IsInstalled("pdflatex") && IsInstalled("pdftotext"), "pdflatex or pdftotext is not installed.");
        _study.Quadrat("export", "--manuscript");
        Build(
                """
                Mean \qvalue{p/mean_x.R&D_50___1__é__$λ___input_x_}, and \qinterval{p/mean_x.[Ōtaki]}.

                \input{tables/m-all}

                \includegraphics[width=\linewidth]{figures/m}
                """
            )
            .Expect(0);
        var text = ChildProcess.Run(_study.PathOf(Folder), "pdftotext", "-layout", "thesis.pdf", "-").Expect(0).Output;
        Assert.Contains("Mean 3, and −8.85 to 3.85.", text);
        Assert.Contains("[U+68EE]", text);

        // The figure's label is text in an embedded font.
        Assert.Contains(AwkwardSite, text);
        Build(@"\qvalue{p/mean_y}").Expect(1, "There is no value for p/mean_y");
    }

    private static bool IsInstalled(string program) =>
        Environment
            .GetEnvironmentVariable("PATH")!
            .Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, program)));

    private CommandResult Build(string body)
    {
        const string Preamble = @"\documentclass{article}\usepackage{graphicx}\input{results}";
        _study.Write($"{Folder}/thesis.tex", $"{Preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n");
        return ChildProcess.Run(_study.PathOf(Folder), "pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "thesis.tex");
    }
}
