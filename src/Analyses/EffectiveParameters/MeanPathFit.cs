using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Quadrat.Analyses.Dynamics;
using Quadrat.Analyses.Gillespie;
using Quadrat.Core.Stages;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Likelihood;
using Quadrat.Statistics.Resampling;

namespace Quadrat.Analyses.EffectiveParameters;

/// <summary>One scenario's equations fitted to its mean path, and refitted to resampled blocks of replicates.</summary>
internal sealed class MeanPathFit
{
    private readonly MeanPathRequest _request;
    private readonly EventSystem _system;
    private readonly DeterministicPath _path;
    private readonly Expression[] _quantities;
    private readonly double[] _times;

    /// <summary>The free parameters as they were simulated.</summary>
    private readonly double[] _actual;
    private readonly double[] _estimates;

    /// <summary>The simulation's mean at each of the points.</summary>
    private readonly double[] _observed;
    private readonly (int State, int Time)[] _points;
    private readonly double[][] _resampled = [];

    public MeanPathFit(MeanPathRequest request, SimulationDesign design, SimulationJob job, ReplicateSums tally)
    {
        var definitions = design.DefinitionsIn(job.Scenario);
        _request = request;
        Scenario = job.Scenario;
        _system = design.Build(job.Scenario, job.System.Series, request.Free);
        Unused = [.. request.Free.Except(_system.Events.SelectMany(randomEvent => randomEvent.Rate.Names()))];
        _path = new DeterministicPath(_system, request.Free);
        _actual = [.. request.Free.Select(name => PositiveValue(definitions, name))];
        _quantities = [.. request.Quantities.Values.Select(definitions.Without(request.Free).Expand)];
        _times = [.. tally.Times.TakeWhile((_, k) => k == 0 || tally.At(k, 0).Count >= request.FewestReplicates)];
        var states = _system.States.Index().Where(state => request.Match.Contains(state.Item));
        _points = [.. states.SelectMany(state => Enumerable.Range(1, _times.Length - 1).Select(k => (state.Index, k)))];
        double[][] blocks = [.. Enumerable.Range(0, tally.Blocks).Select(block => SumsThenCounts(tally, block))];
        _observed = Means(blocks);
        _estimates = HasEnoughPoints ? Fit() : Undefined;
        if (Problem is null)
        {
            var influence = Influence();
            _resampled = ClusterBootstrap.Replicates(
                blocks,
                drawn => Refit(influence, Means(drawn)),
                request.Bootstrap,
                job.Seed
            );
        }
    }

    public SimulationScenario Scenario { get; }

    /// <summary>The free parameters that stand in no rate, so that a fit leaves them as they were simulated.</summary>
    public IReadOnlyList<string> Unused { get; }

    /// <summary>Why there are no estimates; null if there are.</summary>
    public string? Problem
    {
        get
        {
            if (!double.IsNaN(_estimates[0]))
            {
                return null;
            }

            return HasEnoughPoints
                ? "the least-squares fit did not converge. Free fewer parameters."
                : "too few replicates ran long enough to fit. Run more, or record more often.";
        }
    }

    private bool HasEnoughPoints => _points.Length > 2 * _actual.Length;

    private double[] Undefined => Array.ConvertAll(_actual, _ => double.NaN);

    public void AddTo(ScenarioTables tables, StageOutput output)
    {
        var addQuantity = tables.Open(StageOutput.Main, Scenario, "quantity", "actual", "estimate", "lower", "upper", "times");
        foreach (var (name, quantity) in _request.Quantities.Keys.Zip(_quantities))
        {
            var resampled = _resampled.Select(values => Evaluate(quantity, Estimated(values))).Where(double.IsFinite).ToList();
            var estimate = Evaluate(quantity, Estimated(_estimates));
            var interval = ClusterBootstrap.PercentileInterval(resampled);
            addQuantity(name, Evaluate(quantity, _actual), estimate, interval.Lower, interval.Upper, _times.Length - 1);
            output.Result(Scenario.Levels.Key(name), estimate, resampled.StandardDeviation());
        }

        var addParameter = tables.Open("parameters", Scenario, "parameter", "actual", "estimate");
        foreach (var (name, actual, estimate) in _request.Free.Zip(_actual, Estimated(_estimates)))
        {
            addParameter(name, actual, estimate);
        }

        var addPoint = tables.Open("fitted", Scenario, "state", "time", "mean", "fitted");
        foreach (var (point, observed, fitted) in _points.Zip(_observed, Path(_estimates)))
        {
            addPoint(_system.States[point.State], _times[point.Time], observed, fitted);
        }
    }

    private static double PositiveValue(Definitions definitions, string name)
    {
        var value = definitions.Number(definitions[name]);
        if (value > 0)
        {
            return value;
        }

        throw definitions[name].Mistake("A free parameter is fitted on the log scale, so it must be above 0.");
    }

    private double[] Estimated(double[] values) =>
        [.. _request.Free.Zip(values, (name, value) => Unused.Contains(name) ? double.NaN : value)];

    /// <summary>One block's sum at each point, followed by its count at each, so that blocks can simply be added.</summary>
    private double[] SumsThenCounts(ReplicateSums tally, int block)
    {
        var moments = Array.ConvertAll(_points, point => tally.At(point.Time, point.State, block));
        return [.. moments.Select(cell => cell.Total), .. moments.Select(cell => cell.Count)];
    }

    private double[] Means(double[][] blocks)
    {
        var totals = new double[2 * _points.Length];
        foreach (var block in blocks)
        {
            TensorPrimitives.Add<double>(totals, block, totals);
        }

        return [.. _points.Select((_, i) => totals[i] / totals[_points.Length + i])];
    }

    private double[] Fit()
    {
        var (fit, converged) = SettledFit.From(Residuals, [.. _request.Free.Zip(_actual, FreeParameter.Positive)]);
        return converged ? [.. fit.Estimates] : Undefined;
    }

    /// <summary>
    /// How the log estimates move with the means: H⁻¹Jᵀ, with J the path's Jacobian and H the Hessian of half the sum of squares.
    /// JᵀJ would not do for H, since the equations can miss a noisy system's mean by far.
    /// </summary>
    private Matrix<double> Influence()
    {
        var hessian = Sensitivity.Of(values => CreateVector.Dense(Residuals(values)) * Sensitivity.Of(Path, values), _estimates);
        var inverse = hessian.ForAll(double.IsFinite) ? hessian.PseudoInverse() : hessian * double.NaN;
        return inverse.TransposeAndMultiply(Sensitivity.Of(Path, _estimates));
    }

    /// <summary>One Newton step from the estimate, which stands in for a whole fit to resampled means.</summary>
    private double[] Refit(Matrix<double> influence, double[] means)
    {
        var shifts = CreateVector.DenseOfEnumerable(means.Zip(_observed, (mean, whole) => double.IsNaN(mean) ? 0 : mean - whole));
        return [.. _estimates.Zip(influence * shifts, (estimate, step) => estimate * Math.Exp(step))];
    }

    private double[] Residuals(double[] values) => [.. Path(values).Zip(_observed, (path, mean) => path - mean)];

    private double[] Path(double[] values)
    {
        var states = _path.Solve(_times, values).States;
        return Array.ConvertAll(_points, point => states[point.Time][point.State]);
    }

    private double Evaluate(Expression quantity, double[] values) =>
        quantity.Substitute(_request.Free.Zip(values).ToDictionary()) is Constant constant ? constant.Value : double.NaN;
}
