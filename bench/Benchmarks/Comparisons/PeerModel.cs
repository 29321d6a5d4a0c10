namespace Quadrat.Benchmarks.Comparisons;

/// <summary>A model as Quadrat and as R write it, with the rows that it is fitted to.</summary>
/// <param name="WriteRows">Writes them as CSV to the given path.</param>
/// <param name="PeerCall">The R call that fits the table <c>rows</c>; <c>FORMULA</c> stands for the first formula.</param>
internal sealed record PeerModel(
    Action<Bench, string> WriteRows,
    string[] Factors,
    string[] Numbers,
    string Family,
    string[] Formulas,
    string PeerCall = "glmmTMB(FORMULA, rows)"
)
{
    private const int PlantsFor10000Rows = 2500;

    public static PeerModel Survival { get; } =
        new(
            Cactus("survival"),
            ["ant", "plot", "year"],
            ["survived", "size"],
            "bernoulli",
            ["survived ~ ant * size + (1 | plot) + (1 | year:ant)"],
            "glmmTMB(FORMULA, rows, binomial)"
        );

    public static PeerModel Growth { get; } =
        new(
            Cactus("growth"),
            ["ant", "plot", "year", "tag"],
            ["size_next", "size"],
            "gaussian",
            ["size_next ~ ant * size + (1 | plot) + (1 | year) + (1 | plot:tag)"]
        );

    public static PeerModel Grouseticks { get; } =
        new(
            FromLme4("grouseticks"),
            ["YEAR", "BROOD", "INDEX", "LOCATION"],
            ["TICKS", "cHEIGHT"],
            "poisson",
            ["TICKS ~ YEAR + cHEIGHT + (1 | BROOD) + (1 | INDEX) + (1 | LOCATION)"],
            "glmmTMB(FORMULA, rows, poisson)"
        );

    public static PeerModel InstEval { get; } =
        new(
            FromLme4("InstEval"),
            ["service", "s", "d", "dept"],
            ["y"],
            "gaussian",
            ["y ~ service + (1 | s) + (1 | d) + (1 | dept)"]
        );

    public static PeerModel ZeroInflated { get; } =
        new(
            Simulated(PlantsFor10000Rows),
            ["site", "year"],
            ["seeds", "x"],
            "zero_inflated_poisson",
            ["seeds ~ x + (1 | site) + (1 | year)", "zi ~ x"],
            "glmmTMB(FORMULA, rows, poisson, ziformula = ~ x)"
        );

    public static PeerModel Slopes { get; } =
        new(
            Simulated(PlantsFor10000Rows),
            ["site", "year", "plant"],
            ["growth", "x"],
            "gaussian",
            ["growth ~ x + (1 | site) + (1 | year) + (1 + x | plant)"]
        );

    public static PeerModel RowEffects { get; } =
        new(
            Simulated(PlantsFor10000Rows),
            ["site", "year", "plant", "visit"],
            ["insects", "x"],
            "poisson",
            ["insects ~ x + (1 | site) + (1 | year) + (1 | plant) + (1 | visit)"],
            "glmmTMB(FORMULA, rows, poisson)"
        );

    public static PeerModel Smooth { get; } =
        new(
            Simulated(PlantsFor10000Rows),
            [],
            ["cover", "x"],
            "gaussian",
            ["cover ~ s(x)"],
            "gam(FORMULA, data = rows, method = 'REML')"
        );

    /// <summary>Quadrat aims to take no longer than this many times its peer's time, plus two seconds.</summary>
    public int AllowedRatio => PeerCall.StartsWith("gam(", StringComparison.Ordinal) ? 5 : 2;

    public static Action<Bench, string> Simulated(int plants) => (_, path) => SimulatedPlants.Write(path, plants);

    private static Action<Bench, string> FromLme4(string name) =>
        (bench, path) => bench.Run("Rscript", "-e", $"write.csv(lme4::{name}, commandArgs(TRUE)[1], row.names = FALSE)", path);

    private static Action<Bench, string> Cactus(string table) =>
        (_, path) =>
        {
            using var cholla = new Bench();
            cholla.InitPublished("cholla");
            cholla.Quadrat("check");
            cholla.Quadrat("export");
            File.Copy(cholla.PathOf($"exports/cholla/data/{table}.csv"), path);
        };
}
