namespace Quadrat.Cli.Tests.Caching;

/// <summary>The cache's whole promise: after any sequence of edits and commands, a run equals a build from nothing.</summary>
public class EditSequenceTests
{
    private const string Pipeline = """
        seed = 1
        [define]
        scale = 2
        [stage.counts]
        kind = "ingest"
        files = "counts*.csv"
        columns = { site = "text", x = "integer", n = "integer" }
        [stage.kept]
        kind = "sql"
        file = "kept.sql"
        parameters = { least = 0 }
        [stage.total]
        kind = "sql"
        sql = "SELECT 'total' AS key, sum(n / :plots + x / {scale} + (SELECT 1 / value FROM json_each(:list))) AS value FROM kept"
        parameters = { plots = 2, list = [2] }
        profile.paper.parameters = { plots = 3 }
        results = true
        [stage.fit-n]
        kind = "fit"
        data = "kept"
        family = "poisson"
        formula = "n ~ x"
        priors = { x = "normal(0, 1)" }
        chains = 2
        #[stage.extra]
        #kind = "sql" # extra
        #data = "fit-n" # extra
        """;

    /// <summary>Each edit swaps one text for the other, so that later edits can also undo earlier ones.</summary>
    private static readonly (string One, string Other)[] Swaps =
    [
        ("seed = 1", "seed = 2"),
        ("scale = 2\n", "scale = 2.0\n"),
        ("plots = 2,", "plots = 2.0,"),
        ("list = [2]", "list = [2.0]"),
        ("least = 0", "least = 2"),
        ("n = \"integer\"", "n = \"real\""),
        ("n ~ x", "n~x"),
        ("normal(0, 1)", "normal(0, 0.1)"),
        ("chains = 2", "chains = 3"),
        ("stage.kept]", "stage.chosen]"),
        ("\n#[stage.extra]\n#kind = \"sql\" # extra\n#data", "\n[stage.extra]\nkind = \"sql\" # extra\ndata"),
        ("x >= :least", "x > :least"),
        ("a,1,2\nb,2,3\n", "b,2,3\na,1,2\n"),
        ("b,6,9", "b,6,7"),
    ];

    private static readonly string[] Inputs = ["pipelines/p.toml", "pipelines/p/kept.sql", "data/raw/p/counts.csv"];

    private static readonly string[][] Commands =
    [
        ["run"],
        ["check"],
        ["run", "p/total"],
        ["run", "--profile", "paper"],
        ["gc", "--keep", "1"],
        ["export"],
    ];

    [Fact]
    public void After_seeded_edits_a_run_equals_a_build_from_nothing() => Follow(seed: 1, rounds: 8);

    [Theory]
    [Trait("Category", "Long")]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void After_many_seeded_edits_a_run_equals_a_build_from_nothing(int seed) => Follow(seed, rounds: 40);

    [Theory]
    [InlineData("n ~ x", "n~ x ")]
    [InlineData("stage.kept]", "stage.chosen]")]
    public void Spaces_in_a_formula_or_a_renamed_table_refit_nothing(string one, string other)
    {
        using var study = NewStudy();
        Assert.Contains("p/fit-n", study.Run());
        Swap(study, one, other);
        Assert.DoesNotContain("p/fit-n", study.Run());
    }

    [Theory]
    [InlineData("plots = 2,", "plots = 2.0,", 1.5)]
    [InlineData("scale = 2\n", "scale = 2.0\n", 1.5)]
    [InlineData("list = [2]", "list = [2.0]", 3)]
    public void Writing_a_decimal_point_mends_a_division_of_whole_numbers(string one, string other, double remainders)
    {
        using var study = NewStudy();
        study.Run("p/total");
        Assert.Equal(["22"], study.Rows("SELECT value FROM p_total"));
        Swap(study, one, other);
        study.Run("p/total");
        Assert.Equal([$"{22 + remainders}"], study.Rows("SELECT value FROM p_total"));
    }

    private static TestWorkspace NewStudy()
    {
        var study = new TestWorkspace();
        study.Write(Inputs[0], Pipeline.ReplaceLineEndings("\n"));
        study.Write(Inputs[1], "SELECT * FROM counts WHERE x >= :least");
        study.Write(Inputs[2], "site,x,n\na,1,2\nb,2,3\na,3,4\nb,4,5\na,5,6\nb,6,9\n");
        return study;
    }

    private static void Follow(int seed, int rounds)
    {
        var random = new Random(seed);
        using var study = NewStudy();
        for (var round = 0; round < rounds; round++)
        {
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var (one, other) = Swaps[random.Next(Swaps.Length)];
                Swap(study, one, other);
                Disturb(study, random);
            }

            using var fresh = new TestWorkspace();
            fresh.CopyFrom(study.PathOf("pipelines"), "pipelines");
            fresh.CopyFrom(study.PathOf("data/raw"), "data/raw");
            Assert.Equal(Published(fresh), Published(study));
            study.Quadrat("status").Expect(0, "p: up to date.");
        }
    }

    private static void Swap(TestWorkspace study, string one, string other)
    {
        var file = Inputs.Single(name => study.Read(name).Contains(one) || study.Read(name).Contains(other));
        var text = study.Read(file);
        text = text.Contains(one) ? text.Replace(one, other) : text.Replace(other, one);

        // Its readers follow a renamed stage.
        var (was, now) = text.Contains("stage.chosen]") ? ("kept", "chosen") : ("chosen", "kept");
        study.Write(file, text.Replace($"FROM {was}", $"FROM {now}").Replace($"data = \"{was}\"", $"data = \"{now}\""));
    }

    /// <summary>Does one of the things that happen to a workspace between two full runs, or nothing.</summary>
    private static void Disturb(TestWorkspace study, Random random)
    {
        var second = study.PathOf("data/raw/p/counts_2.csv");
        switch (random.Next(6))
        {
            case 0 or 1:
                study.Try(Commands[random.Next(Commands.Length)]);
                break;
            case 2 when File.Exists(second):
                File.Delete(second);
                break;
            case 2:
                File.WriteAllText(second, "site,x,n\nc,7,12\n");
                break;
            case 3 when Directory.Exists(study.PathOf("reports")):
                var files = study.Checksums("reports").Keys.Concat(study.Checksums("data/derived").Keys);
                var deletable = files.Where(name => !name.EndsWith(".quadrat-files", StringComparison.Ordinal)).ToList();
                File.Delete(study.PathOf(deletable[random.Next(deletable.Count)]));
                break;
        }
    }

    /// <summary>All that a run and an export publish, but for the parts of the report that tell of earlier runs.</summary>
    private static List<string> Published(TestWorkspace workspace)
    {
        workspace.Run();
        workspace.Quadrat("export");
        var tables = workspace.Rows("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'quadrat_run%'");
        var files = workspace.Checksums("reports/p").Concat(workspace.Checksums("exports"));
        return
        [
            .. tables.Order().SelectMany(table => workspace.Rows($"SELECT * FROM {table}").Order().Prepend(table)),
            .. files.Where(file => !file.Key.Contains("changed-") && !file.Key.Contains("report.")).Select(file => $"{file}"),
        ];
    }
}
