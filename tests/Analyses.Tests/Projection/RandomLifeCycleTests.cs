using MathNet.Numerics.LinearAlgebra;
using Quadrat.Analyses.Projection;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Randomness;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.Projection;

/// <summary>The stage against dense linear algebra, on random states, meshes, ages, distributions and ends.</summary>
public class RandomLifeCycleTests
{
    private static readonly double[] Rains = [-0.8, 0.2, 0.9];

    public static TheoryData<int> FirstSeeds => [.. Enumerable.Range(0, 10)];

    [Theory]
    [MemberData(nameof(FirstSeeds))]
    public void A_random_life_cycle_agrees_with_its_dense_matrix(int seed) => Compare(seed);

    [Fact]
    [Trait("Category", "Long")]
    public void Hundreds_more_agree_too() => Assert.All(Enumerable.Range(10, 200), Compare);

    private static void Compare(int seed)
    {
        var life = new RandomLifeCycle(seed);
        var kind = new SeedKeepingKind();
        using var bench = new StageBench(kind).Given("weather", new Table(new NumberColumn("rain", Rains)));

        bench.Run(
            "[stage.projection]\nkind = \"projection\"\nenvironment = \"weather\"\nforecast.years = 0\n"
                + "stochastic = { years = 60, discard = 20 }\nscenarios.dry.covariates.rain = \"rain - 0.5\"\n"
                + life.Settings
        );

        var results = bench.Results;
        var (u, f) = life.Dense(Rains.Average());
        var (lambda, structure) = Dominant(u + f);
        var generations = f * (Matrix<double>.Build.DenseIdentity(life.Length) - u).Inverse();
        Assert.Equal(1, results["lambda"] / lambda, 1e-7);
        Assert.Equal(1, results["r0"] / Dominant(generations).Value, 1e-6);
        Assert.Equal(1, results["lambda.dry"] / Lambda(life.Dense(Rains.Average() - 0.5)), 1e-7);
        Assert.Equal(results["lambda.dry"] - results["lambda"], results["ltre.dry.rain"], 1e-8);
        Assert.Equal(1, bench["projection.transitions"].Numbers("elasticity").Sum(), 1e-8);
        Assert.All(life.States, state =>
            Assert.Equal(structure.SubVector(state.Start, state.Count).Sum(), results[$"share.{state.Name}"], 1e-7)
        );
        AssertSizes(life, structure, bench["projection.structure"]);
        foreach (var rate in RandomLifeCycle.Rates)
        {
            var ratio = Lambda(life.Dense(Rains.Average(), rate, 1.001)) / Lambda(life.Dense(Rains.Average(), rate, 0.999));
            Assert.Equal(Math.Log(ratio) / 0.002, results[$"elasticity.{rate}"], 2e-5);
        }

        Assert.Equal(1, results["lambda_s"] / StochasticLambda(life, structure, kind.Seed), 2e-6);
    }

    private static void AssertSizes(RandomLifeCycle life, Vector<double> structure, Table table)
    {
        var sized = life.States.FindAll(state => state.Bins > 0);
        var total = sized.Sum(state => structure.SubVector(state.Start, state.Count).Sum());
        var expected =
            from state in sized
            from bin in Enumerable.Range(0, state.Bins)
            let overAges = Enumerable
                .Range(0, state.Count / state.Bins)
                .Sum(age => structure[state.Start + age * state.Bins + bin])
            select overAges / total / (10.0 / state.Bins);
        var found = table.Where(row => table["quantity"][row] is "density").Numbers("mean");
        Assert.Equal(expected, found, (one, other) => Math.Abs(one - other) < 1e-6);
    }

    private static double StochasticLambda(RandomLifeCycle life, Vector<double> population, ulong seed)
    {
        var years = Rains.Select(rain => life.Dense(rain)).Select(parts => parts.U + parts.F).ToList();
        var random = new RandomStream(seed, 0);
        var logGrowth = 0.0;
        for (var year = 0; year < 60; year++)
        {
            population = years[random.Next(years.Count)] * population;
            logGrowth += year < 20 ? 0 : Math.Log(population.Sum());
            population /= population.Sum();
        }

        return Math.Exp(logGrowth / 40);
    }

    private static double Lambda((Matrix<double> U, Matrix<double> F) parts) => Dominant(parts.U + parts.F).Value;

    /// <summary>
    /// By squaring the matrix plus a multiple of I, which has the same eigenvectors and settles even if it is periodic.
    /// </summary>
    private static (double Value, Vector<double> Vector) Dominant(Matrix<double> matrix)
    {
        var power = matrix + Matrix<double>.Build.DenseIdentity(matrix.RowCount);
        for (var squaring = 0; squaring < 13; squaring++)
        {
            power *= power;
            power /= power.L1Norm();
            power.CoerceZero(1e-100);
        }

        var settled = power.RowSums().Normalize(1);
        return ((matrix * settled).Sum(), settled);
    }

    /// <summary>The projection, with the seed that decides its years kept for the test to draw the same ones.</summary>
    private sealed class SeedKeepingKind : IStageKind
    {
        public string Name => "projection";

        public ulong Seed { get; private set; }

        public StageAction Plan(IStagePlanner stage)
        {
            var project = new ProjectionKind().Plan(stage);
            return run =>
            {
                Seed = run.Seed;
                return project(run);
            };
        }
    }
}
