using Microsoft.Data.Sqlite;

namespace Quadrat.Sqlite;

/// <summary>The summaries that SQLite lacks. Each passes over missing values, and is missing where it is undefined.</summary>
public static class Aggregates
{
    public static void AddTo(SqliteConnection connection)
    {
        AddOfOne(connection, "median", values => Quantile(values, 0.5));
        AddOfOne(connection, "variance", values => Covariance(values, values));
        AddOfOne(connection, "sd", values => Math.Sqrt(Covariance(values, values)));
        AddOfTwo(connection, "quantile", (values, p) =>
            p[0] is >= 0 and <= 1
                ? Quantile(values, p[0])
                : throw new ArgumentException($"quantile needs a probability from 0 to 1, not {p[0]}")
        );
        AddOfTwo(connection, "correlation", (x, y) => Covariance(x, y) / Math.Sqrt(Covariance(x, x) * Covariance(y, y)));
    }

    // The library hands the same seed to every group, so each group makes its own list at its first value.
    private static void AddOfOne(SqliteConnection connection, string name, Func<List<double>, double> summarise) =>
        connection.CreateAggregate<double?, List<double>?, double?>(
            name,
            null,
            (values, x) => x is null ? values : With(values, x.Value),
            values => values is null ? null : Defined(summarise(values)),
            isDeterministic: true
        );

    private static void AddOfTwo(SqliteConnection connection, string name, Func<List<double>, List<double>, double> summarise) =>
        connection.CreateAggregate<double?, double?, (List<double>? X, List<double>? Y), double?>(
            name,
            default,
            (pairs, x, y) => x is null || y is null ? pairs : (With(pairs.X, x.Value), With(pairs.Y, y.Value)),
            pairs => pairs.X is null ? null : Defined(summarise(pairs.X, pairs.Y!)),
            isDeterministic: true
        );

    private static List<double> With(List<double>? values, double value)
    {
        values ??= [];
        values.Add(value);
        return values;
    }

    private static double? Defined(double value) => double.IsNaN(value) ? null : value;

    /// <summary>Definition 7 of Hyndman and Fan (1996), as in R.</summary>
    private static double Quantile(List<double> values, double probability)
    {
        values.Sort();
        var place = (values.Count - 1) * probability;
        var below = (int)place;
        return place == below ? values[below] : double.Lerp(values[below], values[below + 1], place - below);
    }

    private static double Covariance(List<double> x, List<double> y)
    {
        var meanX = x.Average();
        var meanY = y.Average();
        return x.Zip(y, (a, b) => (a - meanX) * (b - meanY)).Sum() / (x.Count - 1);
    }
}
