using System.Numerics.Tensors;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Designs;

/// <summary>
/// The columns of R's <c>poly</c>: polynomials that are orthogonal over the fitted rows, each with a sum of squares of 1.
/// They follow the recurrence pₖ₊₁ = ((x − aₖ) pₖ − bₖ pₖ₋₁) / bₖ₊₁, from the constant p₀ = 1 / b₀.
/// </summary>
internal static class OrthogonalPolynomials
{
    /// <summary>The constants b₀, a₀, b₁, a₁, b₂ and so on.</summary>
    public static double[] Fit(double[] values, int degree, string term)
    {
        var x = Array.FindAll(values, double.IsFinite);
        var distinct = x.Distinct().Count();
        if (distinct <= degree)
        {
            throw new FormulaException(
                $"\"{term}\" needs {degree + 1} different values, but the rows have {distinct}. Lower the degree."
            );
        }

        List<double> constants = [Math.Sqrt(x.Length)];
        var previous = new double[x.Length];
        var current = Array.ConvertAll(x, _ => 1 / constants[0]);
        for (var k = 0; k < degree; k++)
        {
            var centre = x.Zip(current, (value, p) => value * p * p).Sum();
            var next = x.Select((value, row) => (value - centre) * current[row] - constants[^1] * previous[row]).ToArray();
            constants.AddRange(centre, TensorPrimitives.Norm<double>(next));
            previous = current;
            current = Array.ConvertAll(next, p => p / constants[^1]);
        }

        return [.. constants];
    }

    public static IEnumerable<Expression> Columns(Expression x, double[] constants)
    {
        Expression previous = 0;
        Expression current = 1 / constants[0];
        for (var k = 1; k < constants.Length; k += 2)
        {
            var next = ((x - constants[k]) * current - constants[k - 1] * previous) / constants[k + 1];
            previous = current;
            current = next;
            yield return current;
        }
    }
}
