using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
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

    /// <summary>The weights of smooths keep the penalty that the whole fit gave them, as a precision by their index.</summary>
    private readonly Dictionary<int, double> _penalties = [];

    private PopulationFit(FittedModel model, Table rows)
    {
        var design = model.Design;
        var positions = Lanes.Padded(rows.RowCount);
        foreach (var predictor in design.Predictors.Where(predictor => design.Formula.ParameterOf(predictor.Name) is null))
        {
            Add(predictor);
        }

        // A constant parameter is moved on its link's scale, as the intercept of a formula would be.
        foreach (var parameter in design.Family.Parameters)
        {
            if (design.Formula.ParameterOf(parameter.Name) is not null)
            {
                Add(design.Predictors.Single(predictor => predictor.Name == parameter.Name));
                continue;
            }

            if (design.Constants.Contains(parameter))
            {
                _coefficients.Add((parameter.Name, _offsets.Count, [.. Enumerable.Repeat(1.0, positions)]));
            }

            _offsets.Add(new double[positions]);
        }

        _likelihood = new ResponseLikelihood(design, rows, [.. Enumerable.Range(0, rows.RowCount)], positions).NewKernel();

        void Add(LinearPredictor predictor)
        {
            _coefficients.AddRange(
                predictor.Columns.Select(column => (column.Name, _offsets.Count, Lanes.Padded(column.Values(rows))))
            );
            foreach (var smooth in predictor.Smooths)
            {
                foreach (var (name, values) in smooth.WeightNames.Zip(smooth.Values(rows)))
                {
                    _penalties[_coefficients.Count] = 1 / model.Draws(smooth.ScaleName).Average(scale => scale * scale);
                    _coefficients.Add((name, _offsets.Count, Lanes.Padded(values)));
                }
            }

            _offsets.Add(Lanes.Padded(predictor.Offset.Over(rows)));
        }
    }

    public static FittedModel Refit(FittedModel model, Table rows)
    {
        var fit = new PopulationFit(model, rows);
        Link LinkOf(string name) =>
            model.Design.Constants.FirstOrDefault(constant => constant.Name == name)?.Link ?? Link.Identity;

        // The rows say nothing of a level that they lack, and its start must not bring in what other rows said.
        var start = fit._coefficients.Select(term =>
            term.Values.All(value => value == 0) ? 0 : LinkOf(term.Name).Of(model.Draws(term.Name).Average())
        );
        var best = fit.Maximise(CreateVector.DenseOfEnumerable(start));
        var draws = fit._coefficients.Zip(best, (term, value) =>
            new NumberColumn(term.Name, new[] { LinkOf(term.Name).ValueAt(value) })
        );
        return new FittedModel(model.Design, new Table(draws));
    }

    /// <summary>Newton's method, damped as by Marquardt (1963) whenever a step fails to climb.</summary>
    private Vector<double> Maximise(Vector<double> point)
    {
        var (logLikelihood, gradient) = Evaluate(point);
        var curvature = Curvature(point, gradient);
        var damping = 1e-6;
        for (var step = 0; step < MostSteps; step++)
        {
            var scales = CreateMatrix.DenseOfDiagonalVector(curvature.Diagonal().PointwiseAbs() + 1e-12);
            var next = point + (curvature + damping * scales).Solve(gradient);
            var (nextLogLikelihood, nextGradient) = Evaluate(next);
            if (Math.Abs(nextLogLikelihood - logLikelihood) < Tolerance)
            {
                break;
            }

            if (nextLogLikelihood > logLikelihood)
            {
                damping /= 10;
                point = next;
                logLikelihood = nextLogLikelihood;
                gradient = nextGradient;
                curvature = Curvature(next, nextGradient);
            }
            else
            {
                damping = Math.Max(damping * 10, 1e-3);
            }
        }

        return point;
    }

    /// <summary>
    /// Minus the Hessian, by differences of the gradient over steps that move a predictor by about a millionth.
    /// </summary>
    private Matrix<double> Curvature(Vector<double> point, Vector<double> gradient) =>
        CreateMatrix.DenseOfColumnVectors(
            Enumerable
                .Range(0, point.Count)
                .Select(index =>
                {
                    var reach = _coefficients[index].Values.Max(Math.Abs);
                    var step = 1e-6 / (reach > 0 ? reach : 1);
                    var moved = point.Clone();
                    moved[index] += step;
                    return (gradient - Evaluate(moved).Gradient) / step;
                })
        );

    private (double LogLikelihood, Vector<double> Gradient) Evaluate(Vector<double> point)
    {
        double[][] predictors = [.. _offsets.Select(offset => offset.ToArray())];
        foreach (var (index, (_, predictor, values)) in _coefficients.Index())
        {
            TensorPrimitives.MultiplyAdd(values, point[index], predictors[predictor], predictors[predictor]);
        }

        // The kernel replaces each predictor by the derivative with respect to it, from which the chain rule gives the gradient.
        var logLikelihood = _likelihood(predictors);
        var derivatives = _coefficients.Select(term => TensorPrimitives.Dot<double>(term.Values, predictors[term.Predictor]));
        var gradient = CreateVector.DenseOfEnumerable(derivatives);
        foreach (var (index, precision) in _penalties)
        {
            logLikelihood -= 0.5 * precision * point[index] * point[index];
            gradient[index] -= precision * point[index];
        }

        return (logLikelihood, gradient);
    }
}
