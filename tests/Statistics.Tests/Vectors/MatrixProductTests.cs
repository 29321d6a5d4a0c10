using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Tests.Vectors;

/// <summary>Holds the vectorised products to sums taken one entry at a time, over seeded shapes.</summary>
public class MatrixProductTests
{
    private const int Shapes = 60;

    [Fact]
    public void A_sparse_matrix_and_its_transpose_give_the_plain_sums()
    {
        for (var shape = 0; shape < Shapes; shape++)
        {
            var random = new RandomStream(1, shape);
            var rows = 1 + random.Next(150);
            var columns = 1 + random.Next(150);
            var entries = RandomEntries(rows, columns, random, holdsOnlyOnes: shape % 2 == 0);
            var ofColumns = Normals(columns, random);
            var ofRows = Lanes.Padded(Normals(rows, random));
            var product = new double[Lanes.Padded(rows)];
            var transposedProduct = new double[columns];

            var matrix = new SparseMatrix(rows, entries);
            matrix.AddProduct(ofColumns, null, product);
            matrix.AddTransposedProduct(ofRows, transposedProduct);

            foreach (var (row, column, value) in entries)
            {
                product[row] -= value * ofColumns[column];
                transposedProduct[column] -= value * ofRows[row];
            }

            Assert.All(product.Concat(transposedProduct), error => Assert.Equal(0, error, 1e-12));
        }
    }

    [Fact]
    public void Columns_of_ones_and_consecutive_columns_are_added_to_a_start()
    {
        // Each of 16 rows has the constant in column 0 and an effect of its own, as a predictor has.
        var rows = Enumerable.Range(0, 16).ToList();
        var entries = rows.SelectMany(row => new SparseEntry[] { new(row, 0, 1), new(row, 1 + row, 2) });
        var matrix = new SparseMatrix(16, [.. entries]);
        double[] counting = [.. Enumerable.Range(100, 17)];
        double[] start = [.. rows.Select(row => 1000.0 * row)];
        double[] product = [.. Enumerable.Repeat(double.NaN, 16)];
        var transposedProduct = new double[17];

        matrix.AddProduct(counting, start, product);
        matrix.AddTransposedProduct(start, transposedProduct);

        Assert.Equal(rows.Select(row => 1000.0 * row + 100 + 2 * (101 + row)), product);
        Assert.Equal([120_000, .. start.Select(cell => 2 * cell)], transposedProduct);
    }

    [Fact]
    public void A_column_without_entries_is_not_read()
    {
        var matrix = new SparseMatrix(2, [new(0, 1, 2), new(0, 2, 3), new(1, 2, 5)]);
        var product = new double[Lanes.Count];

        matrix.AddProduct([double.NaN, 10, 100], null, product);

        Assert.Equal([320, 500], product[..2]);
    }

    [Fact]
    public void A_dense_matrix_gives_the_plain_sums()
    {
        for (var shape = 0; shape < Shapes; shape++)
        {
            var random = new RandomStream(2, shape);
            var vector = Normals(random.Next(30), random);
            double[][] rows = [.. Enumerable.Range(0, random.Next(30)).Select(_ => Normals(vector.Length, random))];
            var product = new double[Lanes.Padded(rows.Length)];

            new DenseRows(rows.Length, vector.Length, (row, column) => rows[row][column]).Multiply(Lanes.Padded(vector), product);

            foreach (var (index, row) in rows.Index())
            {
                Assert.Equal(row.Zip(vector, (entry, factor) => entry * factor).Sum(), product[index], 1e-12);
            }
        }
    }

    /// <summary>Some rows are empty, some cells repeat, and the first columns are full enough to be kept whole.</summary>
    private static List<SparseEntry> RandomEntries(int rows, int columns, RandomStream random, bool holdsOnlyOnes)
    {
        var entries = new List<SparseEntry>();
        var mostInRow = 1 + random.Next(6);
        var fewestInRow = random.Next(2) * mostInRow;
        for (var row = 0; row < rows; row++)
        {
            for (var left = random.Next(fewestInRow, mostInRow + 1); left > 0; left--)
            {
                var column = (int)(columns * Math.Pow(random.NextDouble(), 3));
                entries.Add(new SparseEntry(row, column, holdsOnlyOnes ? 1 : random.NextNormal()));
            }
        }

        return entries;
    }

    private static double[] Normals(int count, RandomStream random) =>
        [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];
}
