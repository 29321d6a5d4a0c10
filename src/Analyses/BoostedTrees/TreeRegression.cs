using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.BoostedTrees;

/// <summary>Gradient-boosted regression trees. Training is on one thread, since ML.NET's results vary with more.</summary>
internal sealed class TreeRegression
{
    private const int Trees = 30;
    private const int Leaves = 6;
    private const int FewestInLeaf = 20;
    private const int MostIndicators = 30;
    private const double LearningRate = 0.1;

    private readonly float[][] _rows;

    /// <param name="features">Columns of one length, with NaN for missing.</param>
    public TreeRegression(IReadOnlyList<double[]> features, int rows)
    {
        // The trainer would drop a row with a missing feature. Below every value, the missing can have a branch of their own.
        var floors = features
            .Select(feature => feature.Where(double.IsFinite).DefaultIfEmpty().Min())
            .Select(least => least - Math.Abs(least) - 1)
            .ToArray();
        _rows = new float[rows][];
        for (var row = 0; row < rows; row++)
        {
            _rows[row] = new float[features.Count];
            for (var feature = 0; feature < features.Count; feature++)
            {
                var value = features[feature][row];
                _rows[row][feature] = (float)(double.IsFinite(value) ? value : floors[feature]);
            }
        }
    }

    /// <summary>Numbers as they are, and text as one indicator for each of its commonest levels.</summary>
    public static IEnumerable<double[]> Features(Table table, IEnumerable<string> columns) =>
        columns.SelectMany(name => table[name] is NumberColumn ? [table.Numbers(name)] : Indicators(table.Texts(name)));

    /// <summary>Learns from some rows and predicts others. With too little to learn from, it predicts the mean.</summary>
    public double[] Predict(double[] target, double[]? weights, int[] training, int[] heldOut)
    {
        double Weight(int row) => weights?[row] ?? 1;
        var mean = training.Length == 0 ? 0 : training.Sum(row => Weight(row) * target[row]) / training.Sum(Weight);
        var isTooFew = training.Length < 2 * FewestInLeaf;
        if (isTooFew || heldOut.Length == 0 || training.All(row => _rows[row].SequenceEqual(_rows[training[0]])))
        {
            return [.. heldOut.Select(_ => mean)];
        }

        var context = new MLContext(seed: 1);
        var schema = SchemaDefinition.Create(typeof(Example));
        schema[nameof(Example.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, _rows[0].Length);
        IDataView Load(int[] rows) =>
            context.Data.LoadFromEnumerable(
                rows.Select(row => new Example(_rows[row], (float)(target[row] - mean), (float)Weight(row))).ToList(),
                schema
            );
        var model = context
            .Regression.Trainers.FastTree(
                new FastTreeRegressionTrainer.Options
                {
                    NumberOfThreads = 1,
                    NumberOfTrees = Trees,
                    NumberOfLeaves = Leaves,
                    MinimumExampleCountPerLeaf = FewestInLeaf,
                    LearningRate = LearningRate,
                    MaximumBinCountPerFeature = 64,
                    DiskTranspose = false,
                    ExampleWeightColumnName = weights is null ? null : nameof(Example.Weight),
                }
            )
            .Fit(Load(training));
        return [.. model.Transform(Load(heldOut)).GetColumn<float>("Score").Select(score => mean + score)];
    }

    private static IEnumerable<double[]> Indicators(string?[] texts) =>
        texts
            .OfType<string>()
            .CountBy(text => text)
            .OrderByDescending(level => level.Value)
            .ThenBy(level => level.Key, StringComparer.Ordinal)
            .Take(MostIndicators)
            .Select(level => Array.ConvertAll(texts, text => text == level.Key ? 1.0 : 0));

    /// <summary>One row as ML.NET takes it. The library finds its columns by these names.</summary>
    private sealed record Example(float[] Features, float Label, float Weight);
}
