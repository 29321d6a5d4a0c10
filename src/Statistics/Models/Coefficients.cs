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

    public Coefficients(LinearPredictor predictor, Table rows, ValueLayout layout, ModelPriors priors)
    {
        var columns = new OrthogonalColumns([.. predictor.Columns.Select(column => column.Values(rows))]);
        var (centre, unit) = priors.ScaleOf(predictor);
        _first = layout.IndexOf(predictor.Columns[0].Name);
        _terms =
        [
            .. predictor.Columns.Select(
                (column, k) =>
                    new Coefficient(
                        column.Name,
                        priors.Coefficient(predictor, column),
                        columns.Loadings[k],
                        centre * columns.ShareOfConstant[k],
                        unit / columns.Sizes[k],
                        column.IsIntercept ? InterceptWidth : SlopeWidth
                    )
            ),
        ];
        Unidentified = [.. _terms.Where((_, k) => columns.IsDependent[k]).Select(term => term.Name)];
        var isSearched = priors.IsNonLinear(predictor);
        var unstarted = _terms.Index().Where(term => isSearched && term.Item.Prior.Start is null);
        Searchable = [.. unstarted.Select(term => (_first + term.Index, term.Item.Prior.Bounds))];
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

    public void Start(Span<double> values)
    {
        var beta = values.Slice(_first, Dimension);
        for (var k = Dimension - 1; k >= 0; k--)
        {
            beta[k] = _terms[k].Prior.Start ?? _terms[k].Prior.Bounds.Nearest(_terms[k].Centre - Later(k, beta));
        }
    }

    [MethodImpl(Lanes.Hot)]
    public double Constrain(ReadOnlySpan<double> free, Span<double> values)
    {
        var beta = values.Slice(_first, Dimension);
        var logPrior = 0.0;
        for (var k = Dimension - 1; k >= 0; k--)
        {
            var (term, later) = (_terms[k], Later(k, beta));
            logPrior += term.Prior.Constrain(term.IsBounded ? free[k] : term.Centre + term.Unit * free[k] - later, out beta[k]);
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
            var slope = term.Prior.PullBack(term.IsBounded ? free[k] : beta[k], gradient[k] + defaultSlope);
            freeGradient[k] = term.IsBounded ? slope : slope * term.Unit;
            for (var j = k + 1; j < Dimension; j++)
            {
                gradient[j] += term.Loadings[j] * (term.IsBounded ? defaultSlope : defaultSlope - slope);
            }
        }
    }

    public void Unconstrain(ReadOnlySpan<double> values, Span<double> free)
    {
        var beta = values.Slice(_first, Dimension);
        foreach (var (k, term) in _terms.Index())
        {
            free[k] = term.IsBounded
                ? term.Prior.Bounds.Unconstrain(beta[k])
                : (beta[k] + Later(k, beta) - term.Centre) / term.Unit;
        }
    }

    /// <summary>c − β for one term: what the later coefficients add.</summary>
    [MethodImpl(Lanes.Inline)]
    private double Later(int k, ReadOnlySpan<double> beta)
    {
        var (loadings, sum) = (_terms[k].Loadings, 0.0);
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
