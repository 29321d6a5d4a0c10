using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Analyses.PatternCheck;

/// <summary>
/// A linear model refitted to some rows by maximum likelihood, without its group effects: nothing is known of a new year's
/// effect, so the best forecast for it averages over them. The posterior serves only as a start for Newton's method.
/// </summary>
internal sealed class PopulationFit
{
    private const int MostSteps = 40;
    private const double Tolerance = 1e-4;

    private readonly List<(string Name, int Predictor, double[] Values)> _coefficients = [];
    private readonly List<double[]> _offsets = [];
    private readonly LikelihoodKernel _likelihood;
    private readonly ShapeParameter? _shape;

    private PopulationFit(ModelDesign design, Table rows)
    {
        var positions = Lanes.Padded(rows.RowCount);
        foreach (var (index, predictor) in design.Predictors.Index())
        {
            _offsets.Add(Lanes.Padded(predictor.Offset.Over(rows)));
            _coefficients.AddRange(predictor.Columns.Select(column => (column.Name, index, Lanes.Padded(column.Values(rows)))));
        }

        if (design.HasConstantSigma)
        {
            _coefficients.Add((ModelFormula.SigmaName, _offsets.Count, Lanes.Padded([.. Enumerable.Repeat(1.0, rows.RowCount)])));
            _offsets.Add(new double[positions]);
        }

        var observations = new Observations(
            design.Response(rows),
            design.Formula.Trials.Over(rows),
            [.. Enumerable.Range(0, rows.RowCount)],
            positions
        );
        (_likelihood, _shape) = (design.Formula.Family.Likelihood(observations), design.Formula.Family.ShapeParameter);
    }

    public static FittedModel Refit(FittedModel model, Table rows)
    {
        var fit = new PopulationFit(model.Design, rows);
        bool IsLogged(string name) => name == ModelFormula.SigmaName && model.Design.HasConstantSigma;

        // The rows say nothing of a level that they lack, and its start must not bring in what other rows said.
        var start = fit._coefficients.Select(term =>
            term.Values.All(value => value == 0) ? 0
            : IsLogged(term.Name) ? Math.Log(model.Draws(term.Name).Average())
            : model.Draws(term.Name).Average()
        );
        var best = fit.Maximise(
            CreateVector.DenseOfEnumerable(fit._shape is null ? start : start.Append(model.Draws(fit._shape.Name).Average()))
        );
        var names = fit._coefficients.Select(term => term.Name).Append(fit._shape?.Name ?? "");
        return new FittedModel(
            model.Design,
            new Table(
                names.Zip(best, (name, value) => new NumberColumn(name, new[] { IsLogged(name) ? Math.Exp(value) : value }))
            )
        );
    }

    /// <summary>Newton's method, damped as by Marquardt (1963) whenever a step fails to climb.</summary>
    private Vector<double> Maximise(Vector<double> point)
    {
        var (height, slope) = Evaluate(point);
        var curvature = Curvature(point, slope);
        for (var (step, damping) = (0, 1e-6); step < MostSteps; step++)
        {
            var scales = CreateMatrix.DenseOfDiagonalVector(curvature.Diagonal().PointwiseAbs() + 1e-12);
            var next = point + (curvature + damping * scales).Solve(slope);
            var (nextHeight, nextSlope) = Evaluate(next);
            if (Math.Abs(nextHeight - height) < Tolerance)
            {
                break;
            }

            damping = nextHeight > height ? damping / 10 : Math.Max(damping * 10, 1e-3);
            if (nextHeight > height)
            {
                (point, height, slope, curvature) = (next, nextHeight, nextSlope, Curvature(next, nextSlope));
            }
        }

        return point;
    }

    /// <summary>
    /// Minus the Hessian, by differences of the gradient over steps that move a predictor by about a millionth.
    /// </summary>
    private Matrix<double> Curvature(Vector<double> point, Vector<double> slope) =>
        CreateMatrix.DenseOfColumnVectors(
            Enumerable
                .Range(0, point.Count)
                .Select(index =>
                {
                    var reach = index < _coefficients.Count ? _coefficients[index].Values.Max(Math.Abs) : 1;
                    var step = 1e-6 / (reach > 0 ? reach : 1);
                    var moved = point.Clone();
                    moved[index] += step;
                    return (slope - Evaluate(moved).Slope) / step;
                })
        );

    private (double Height, Vector<double> Slope) Evaluate(Vector<double> point)
    {
        if (_shape is not null && !(point[^1] > _shape.Lower))
        {
            return (double.NegativeInfinity, point);
        }

        double[][] predictors = [.. _offsets.Select(offset => offset.ToArray())];
        foreach (var (index, (_, predictor, values)) in _coefficients.Index())
        {
            TensorPrimitives.MultiplyAdd(values, point[index], predictors[predictor], predictors[predictor]);
        }

        var (height, shapeSlope) = _likelihood(predictors, _shape is null ? double.NaN : point[^1]);
        var slopes = _coefficients.Select(term => TensorPrimitives.Dot<double>(term.Values, predictors[term.Predictor]));
        return (height, CreateVector.DenseOfEnumerable(_shape is null ? slopes : slopes.Append(shapeSlope)));
    }
}
