namespace Quadrat.Statistics.Models;

/// <summary>
/// The Cholesky factor L of a correlation matrix with an LKJ prior. Its free coordinates are the inverse hyperbolic tangents of
/// partial correlations, which that prior makes independent (Lewandowski, Kurowicka and Joe 2009). It holds working memory.
/// </summary>
internal sealed class CorrelationFactor(int size, double eta)
{
    private readonly double[] _partials = new double[size * (size - 1) / 2];

    public int Dimension => _partials.Length;

    /// <summary>L at the last <see cref="Constrain"/> or <see cref="Unconstrain"/>.</summary>
    public double[,] Factor { get; } = new double[size, size];

    /// <summary>Writes the correlations, and returns the log prior density of the coordinates.</summary>
    public double Constrain(ReadOnlySpan<double> free, Span<double> correlations)
    {
        var logPrior = 0.0;
        for (int row = 0, k = 0; row < size; row++)
        {
            var rest = 1.0;
            for (var column = 0; column < row; column++, k++)
            {
                _partials[k] = Math.Tanh(free[k]);
                var cosh = Math.Cosh(free[k]);
                Factor[row, column] = _partials[k] * rest;
                rest /= cosh;
                logPrior -= 2 * BetaShape(column) * Math.Log(cosh);
                correlations[k] = RowProduct(row, column, column + 1);
            }

            Factor[row, row] = rest;
        }

        return logPrior;
    }

    /// <summary>The gradient of the log posterior, given that of everything but this prior by L.</summary>
    public void PullBack(double[,] factorGradient, Span<double> freeGradient)
    {
        for (int row = size - 1, k = Dimension - 1; row > 0; row--)
        {
            var later = factorGradient[row, row] * Factor[row, row];
            var restSquared = Factor[row, row] * Factor[row, row];
            for (var column = row - 1; column >= 0; column--, k--)
            {
                var partial = _partials[k];
                restSquared += Factor[row, column] * Factor[row, column];
                freeGradient[k] =
                    factorGradient[row, column] * Math.Sqrt(restSquared) * (1 - partial * partial)
                    - partial * (later + 2 * BetaShape(column));
                later += factorGradient[row, column] * Factor[row, column];
            }
        }
    }

    public void Unconstrain(ReadOnlySpan<double> correlations, Span<double> free)
    {
        for (int row = 0, k = 0; row < size; row++)
        {
            var rest = 1.0;
            for (var column = 0; column < row; column++, k++)
            {
                Factor[row, column] = (correlations[k] - RowProduct(row, column, column)) / Factor[column, column];
                free[k] = Math.Atanh(Factor[row, column] / rest);
                rest /= Math.Cosh(free[k]);
            }

            Factor[row, row] = rest;
        }
    }

    private double BetaShape(int column) => eta + (size - 2 - column) / 2.0;

    private double RowProduct(int row, int otherRow, int columns)
    {
        var sum = 0.0;
        for (var column = 0; column < columns; column++)
        {
            sum += Factor[row, column] * Factor[otherRow, column];
        }

        return sum;
    }
}
