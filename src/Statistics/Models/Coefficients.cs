using System.Runtime.CompilerServices;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// One predictor's coefficients β. The sampler moves, and the default priors apply to, the coefficients c = R β of its
/// orthogonalised columns; a bounded coefficient is moved through its own bounds instead.
/// </summary>
internal sealed class Coefficients : IParameterBlock
{
    private const double InterceptWidth = 10;
    private const double SlopeWidth = 5;

    private readonly int _first;
    private readonly Coefficient[] _terms;

    /// <param name="isCentred">
    /// Whether thresholds stand in for the intercept, so that the columns are centred without one.
    /// </param>
    public Coefficients(LinearPredictor predictor, Table rows, ValueLayout layout, ModelPriors priors, bool isCentred)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, rows.RowCount)];
        double[][] implied = isCentred ? [ones] : [];
        var columns = new OrthogonalColumns([.. implied, .. predictor.Columns.Select(column => column.Values(rows))]);
        var (centre, unit) = priors.ScaleOf(predictor);
        _first = layout.IndexOf(predictor.Columns[0].Name);
        _terms = [.. predictor.Columns.Select((column, k) => CoefficientOf(column, implied.Length + k))];
        Unidentified = [.. _terms.Where((_, k) => columns.IsDependent[implied.Length + k]).Select(term => term.Name)];
        var isSearched = priors.IsNonLinear(predictor);
        var unstarted = _terms.Index().Where(term => isSearched && term.Item.Prior.Start is null);
        Searchable = [.. unstarted.Select(term => (_first + term.Index, term.Item.Prior.Bounds))];

        Coefficient CoefficientOf(DesignColumn column, int place) =>
            new(
                column.Name,
                priors.Coefficient(predictor, column),
                columns.Loadings[place][implied.Length..],
                centre * columns.ShareOfConstant[place],
                unit / columns.Sizes[place],
                column.IsIntercept ? InterceptWidth : SlopeWidth
            );
    }

    public int Dimension => _terms.Length;

    /// <summary>The terms whose columns are empty or combinations of earlier ones.</summary>
    public IReadOnlyList<string> Unidentified { get; }

    /// <summary>The values whose starts neither the user nor the response's mean gives.</summary>
    public IReadOnlyList<(int Index, Bounds Bounds)> Searchable { get; }

    public IEnumerable<(string Term, string Prior)> Priors =>
        _terms.Select(term =>
            (term.Name, term.Prior.Describe($"{new Prior("normal", term.Centre + 0.0, term.PriorSd)} (default)"))
        );

    /// <summary>The draws of each coefficient that has a default prior, on the scale where that is standard normal.</summary>
    public IEnumerable<(string Name, double[] Draws)> StandardisedByDefaultPrior(IReadOnlyList<double[]> draws)
    {
        foreach (var (k, term) in _terms.Index().Where(term => term.Item.Prior.Distribution is null))
        {
            var centred = draws.Select(values => values[_first + k] + Later(k, values.AsSpan(_first, Dimension)));
            yield return (term.Name, [.. centred.Select(value => (value - term.Centre) / term.PriorSd)]);
        }
    }

    public void Start(Span<double> values)
    {
        var beta = values.Slice(_first, Dimension);
        for (var k = Dimension - 1; k >= 0; k--)
        {
            var term = _terms[k];
            var later = Later(k, beta);
            var shift = term.Prior.IsCentred ? later : 0;
            beta[k] = (term.Prior.Start ?? term.Prior.Bounds.Nearest(term.Centre - later + shift)) - shift;
        }
    }

    [MethodImpl(Lanes.Hot)]
    public double Constrain(ReadOnlySpan<double> free, Span<double> values)
    {
        var beta = values.Slice(_first, Dimension);
        var logPrior = 0.0;
        for (var k = Dimension - 1; k >= 0; k--)
        {
            var term = _terms[k];
            var later = Later(k, beta);

            // The prior is of β itself, or of c = β + later.
            var shift = term.Prior.IsCentred ? later : 0;
            var coordinate = term.IsBounded ? free[k] : term.Centre + term.Unit * free[k] - later + shift;
            logPrior += term.Prior.Constrain(coordinate, out var value);
            beta[k] = value - shift;
            var z = term.Prior.Distribution is null ? (beta[k] + later - term.Centre) / term.PriorSd : 0;
            logPrior -= 0.5 * z * z;
        }

        return logPrior;
    }

    [MethodImpl(Lanes.Hot)]
    public void PullBack(
        ReadOnlySpan<double> free,
        ReadOnlySpan<double> values,
        Span<double> valueGradient,
        Span<double> freeGradient
    )
    {
        var beta = values.Slice(_first, Dimension);
        var gradient = valueGradient.Slice(_first, Dimension);
        for (var k = 0; k < Dimension; k++)
        {
            var term = _terms[k];
            var defaultSlope = term.Prior.Distribution is null
                ? (term.Centre - beta[k] - Later(k, beta)) / (term.PriorSd * term.PriorSd)
                : 0;
            var value = term.Prior.IsCentred ? beta[k] + Later(k, beta) : beta[k];
            var slope = term.Prior.PullBack(term.IsBounded ? free[k] : value, gradient[k] + defaultSlope);
            freeGradient[k] = term.IsBounded ? slope : slope * term.Unit;
            var byLater =
                term.Prior.IsCentred ? -gradient[k]
                : term.IsBounded ? defaultSlope
                : defaultSlope - slope;
            for (var j = k + 1; j < Dimension; j++)
            {
                gradient[j] += term.Loadings[j] * byLater;
            }
        }
    }

    public void Unconstrain(ReadOnlySpan<double> values, Span<double> free)
    {
        var beta = values.Slice(_first, Dimension);
        foreach (var (k, term) in _terms.Index())
        {
            var centred = beta[k] + Later(k, beta);
            free[k] = term.IsBounded
                ? term.Prior.Bounds.Unconstrain(term.Prior.IsCentred ? centred : beta[k])
                : (centred - term.Centre) / term.Unit;
        }
    }

    /// <summary>c − β for one term: what the later coefficients add.</summary>
    [MethodImpl(Lanes.Inline)]
    private double Later(int k, ReadOnlySpan<double> beta)
    {
        var loadings = _terms[k].Loadings;
        var sum = 0.0;
        for (var j = k + 1; j < beta.Length; j++)
        {
            sum += loadings[j] * beta[j];
        }

        return sum;
    }

    private sealed record Coefficient(string Name, TermPrior Prior, double[] Loadings, double Centre, double Unit, double Width)
    {
        public bool IsBounded { get; } = Prior.Bounds != Bounds.None;

        public double PriorSd => Width * Unit;
    }
}
