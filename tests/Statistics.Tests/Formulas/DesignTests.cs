using MathNet.Numerics.LinearAlgebra;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Posterior;
using Quadrat.Support;

namespace Quadrat.Statistics.Tests.Formulas;

/// <summary>Holds design matrices to those of R, whose answers <c>Reference/designs.R</c> writes.</summary>
public class DesignTests
{
    private static readonly Table Rows = Read("rows");
    private static readonly Table Bases = Read("bases");

    private static readonly Dictionary<string, string[]> Levels = new()
    {
        ["f"] = ["a", "b", "c"],
        ["g"] = ["p", "q"],
        ["year"] = ["2001", "2002", "2003"],
    };

    public static TheoryData<string> BasisFormulas => [.. Bases.Texts("formula").OfType<string>().Distinct()];

    [Fact]
    public void Formulas_of_a_seeded_grammar_span_the_columns_of_model_matrix()
    {
        var designs = Read("designs");
        var misses = new List<string>();
        foreach (var (row, formula) in designs.Texts("formula").Index())
        {
            var columns = Columns(Design(FormulaSpacing.Standard(formula!)), Rows);
            var first = Residual(columns, "first");
            var second = Residual(columns, "second");
            var distance =
                Math.Abs(first.Squares - designs.Numbers("first")[row])
                + Math.Abs(second.Squares - designs.Numbers("second")[row]);
            if (first.Rank != designs.Numbers("rank")[row] || distance > 1e-5)
            {
                misses.Add($"{formula}: rank {first.Rank} for {designs.Numbers("rank")[row]}");
            }
        }

        Assert.InRange(designs.RowCount, 400, 600);
        Assert.True(misses.Count == 0, string.Join('\n', misses));
    }

    /// <summary>The new rows reach far beyond the data, and the design is read back from its table first.</summary>
    [Theory]
    [MemberData(nameof(BasisFormulas))]
    public void A_stored_basis_predicts_at_new_rows_as_in_R(string formula)
    {
        var fitted = Design(formula);
        var stored = ModelDescription.Read(ModelDescription.Write(fitted, Rows), new Table()).Design;
        var weights = CreateMatrix
            .DenseOfColumnArrays(Columns(fitted, Rows))
            .QR()
            .Solve(CreateVector.Dense(Rows.Numbers("curve")));
        var newRows = Bases.Where(row => Bases["formula"].Text(row) == formula);
        var predictions = CreateMatrix.DenseOfColumnArrays(Columns(stored, newRows)) * weights;

        // A thin plate basis is drawn from fewer knots than mgcv's, so it is near to that only within the data.
        var isThinPlate = fitted.Formula.Predictors.Values.Single().Smooths is [{ Choice.Kind: SplineKind.ThinPlate }];
        var judged = isThinPlate ? 1..^1 : ..;
        var tolerance = isThinPlate ? 0.02 : 1e-7;
        Assert.Equal(newRows.Numbers("prediction")[judged], predictions.ToArray()[judged], (a, b) => Math.Abs(a - b) < tolerance);
    }

    [Fact]
    public void A_smooth_is_straight_beyond_the_data_and_a_cycle_repeats()
    {
        var far = new Table(new NumberColumn("x", new[] { -12.0, -9, -6, 6, 9, 12 }));
        foreach (var column in Design("s(x)").Predictors[0].Smooths[0].Values(far))
        {
            Assert.Equal(column[1] - column[0], column[2] - column[1], 1e-9);
            Assert.Equal(column[4] - column[3], column[5] - column[4], 1e-9);
        }

        var cycle = Design("s(x, bs = 'cc', knots = c(-9, 9))").Predictors[0].Smooths[0].Values(far);
        Assert.All(cycle, column => Assert.Equal(column[..3], column[3..], (a, b) => Math.Abs(a - b) < 1e-9));
    }

    [Theory]
    [InlineData("poly(year, 3)", "needs 4 different values, but the rows have 3")]
    [InlineData("s(year, k = 5)", "Lower k")]
    [InlineData("scale(sign(z))", "one value in all the rows")]
    [InlineData("s(z, bs = 'cc', knots = c(0, 4))", "beyond the knots")]
    public void A_basis_that_the_rows_cannot_carry_is_refused(string formula, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<FormulaException>(() => Design(formula)).Message);

    private static ModelDesign Design(string terms) =>
        new(new ModelFormula([$"curve ~ {terms}"], new GaussianFamily(), constants: new(Rows)), Levels, ["year"]);

    private static double[][] Columns(ModelDesign design, Table rows) =>
        [
            .. design.Predictors[0].Columns.Select(column => column.Values(rows)),
            .. design.Predictors[0].Smooths.SelectMany(smooth => smooth.Values(rows)),
        ];

    private static (int Rank, double Squares) Residual(double[][] columns, string response)
    {
        double[][] all = [.. columns.Select(column => column.ToArray()), Rows.Numbers(response)];
        var orthogonal = new OrthogonalColumns(all);
        return (orthogonal.IsDependent.Count(isDependent => !isDependent) - 1, all[^1].Sum(value => value * value));
    }

    private static Table Read(string name)
    {
        var lines = File.ReadLines(Repository.PathOf($"tests/Statistics.Tests/Formulas/Reference/{name}.tsv"))
            .Select(line => line.Split('\t'))
            .ToList();
        var table = new TableBuilder(lines[0]);
        lines[1..]
            .ForEach(cells =>
                table.Add([.. cells.Select(cell => double.TryParse(cell, out var number) ? number : (object)cell)])
            );
        return table.Build();
    }
}
