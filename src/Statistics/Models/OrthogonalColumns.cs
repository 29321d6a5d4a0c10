using System.Numerics.Tensors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// Columns X = Q R by modified Gram-Schmidt, with ones on R's diagonal: each column of Q is what earlier ones do not explain.
/// After an intercept, that centres the rest.
/// </summary>
internal sealed class OrthogonalColumns
{
    /// <summary>A column with less of its length left than this is a combination of earlier ones.</summary>
    private const double Dependent = 1e-9;

    /// <param name="columns">They are overwritten.</param>
    public OrthogonalColumns(double[][] columns)
    {
        var count = columns.Length;
        var lengths = Array.ConvertAll(columns, column => TensorPrimitives.Norm<double>(column));
        var rowsInvolved = Array.ConvertAll(columns, column => column.Count(value => value != 0));
        Loadings = new double[count][];
        Sizes = new double[count];
        ShareOfConstant = new double[count];
        IsDependent = new bool[count];
        for (var k = 0; k < count; k++)
        {
            var length = TensorPrimitives.Norm<double>(columns[k]);
            IsDependent[k] = length <= Dependent * lengths[k];
            Loadings[k] = new double[count];
            Sizes[k] = lengths[k] > 0 ? (IsDependent[k] ? lengths[k] : length) / Math.Sqrt(rowsInvolved[k]) : 1;
            var total = TensorPrimitives.Sum<double>(columns[k]);
            var isCentred = Math.Abs(total) <= Dependent * lengths[k] * Math.Sqrt(columns[k].Length);
            ShareOfConstant[k] = IsDependent[k] || isCentred ? 0 : total / (length * length);
            for (var later = k + 1; later < count && !IsDependent[k]; later++)
            {
                Loadings[k][later] = TensorPrimitives.Dot<double>(columns[k], columns[later]) / (length * length);
                TensorPrimitives.MultiplyAdd(columns[k], -Loadings[k][later], columns[later], columns[later]);
            }
        }
    }

    /// <summary>The rows of R, without its diagonal.</summary>
    public double[][] Loadings { get; }

    /// <summary>The root mean square of each column of Q, over as many rows as the original column involves.</summary>
    public double[] Sizes { get; }

    /// <summary>The coefficients on Q that come nearest to a predictor of 1 in every row.</summary>
    public double[] ShareOfConstant { get; }

    public bool[] IsDependent { get; }
}
