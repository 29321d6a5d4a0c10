using Quadrat.Analyses.Dynamics;
using Quadrat.Statistics.DifferentialEquations;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.OneStepAhead;

/// <summary>
/// Predicts each count from the census before: counted states restart from every count, while hidden states run on.
/// All the cultures are solved side by side. Each thread needs its own.
/// </summary>
internal sealed class OneStepPredictor
{
    private const int FineStepsBetweenCensuses = 100;

    // Parameters that make the equations this stiff are treated as impossible, which bounds the cost of a search.
    private static readonly OdeSolver QuickSolver = new()
    {
        RelativeTolerance = 1e-6,
        AbsoluteTolerance = 1e-8,
        MostSteps = 2000,
        BlowUpAt = 1e30,
    };

    private static readonly OdeSolver FineSolver = QuickSolver with
    {
        RelativeTolerance = 1e-10,
        AbsoluteTolerance = 1e-12,
        MostSteps = 20_000,
    };

    private readonly CultureModel _model;
    private readonly Cultures _cultures;
    private readonly Equations _equations;
    private readonly SwitchTimes _switches;
    private double[]? _breaks;

    public OneStepPredictor(CultureModel model, Cultures cultures)
    {
        string[] free = [.. model.Free.Select(parameter => parameter.Name)];
        _model = model;
        _cultures = cultures;
        _equations = new Equations(model.States, model.Slopes, free, new Dictionary<string, TimeSeries>(), cultures.Count);
        _switches = new SwitchTimes(model.Slopes, Definitions.Time, free);
        Variances = new StateVariances(cultures);
    }

    /// <summary>Whether to take short steps at a tight tolerance, which is several times slower.</summary>
    public bool SolvesFinely { get; set; }

    public StateVariances Variances { get; }

    /// <summary>A prediction for each of the cultures' steps; NaN from where the equations cannot be solved.</summary>
    public double[] Predict(IReadOnlyList<double> parameters)
    {
        var times = _cultures.Times;
        var steps = _cultures.Steps;
        _equations.SetParameters(parameters);
        if (_breaks is null || _switches.MoveWithParameters)
        {
            _breaks = _switches.Between(times[0], times[^1], parameters) ?? [];
        }

        var values = _model.Free.Select(parameter => parameter.Name).Zip(parameters).ToDictionary();
        var hidden = Array.ConvertAll(_model.Hidden, start => start.Evaluate(name => values.GetValueOrDefault(name, double.NaN)));
        var predictions = Array.ConvertAll(steps, _ => double.NaN);
        var state = new double[_model.States.Count * _cultures.Count];
        var next = 0;
        for (var census = 1; census < times.Length; census++)
        {
            Restart(state, census - 1, hidden);
            var solver = Solver(times[census] - times[census - 1]) with { Breaks = _breaks };
            var solution = solver.Solve(_equations.Slopes, state, [times[census - 1], times[census]]);
            if (solution.Outcome != OdeOutcome.Completed)
            {
                break;
            }

            state = solution.EndState;
            for (; next < steps.Length && steps[next].Census == census; next++)
            {
                predictions[next] = state[Cell(steps[next].State, steps[next].Culture)];
            }
        }

        return predictions;
    }

    /// <summary>Each count less its prediction.</summary>
    public double[] Misses(IReadOnlyList<double> parameters) =>
        [.. Predict(parameters).Zip(_cultures.Steps, (predicted, step) => step.Value - predicted)];

    /// <summary>The misses, with every state's on one scale.</summary>
    public double[] Residuals(double[] parameters)
    {
        var misses = Misses(parameters);
        return [.. misses.Zip(Variances.Weights(misses), (miss, weight) => miss * weight)];
    }

    private OdeSolver Solver(double interval) =>
        SolvesFinely ? FineSolver with { LongestStep = interval / FineStepsBetweenCensuses } : QuickSolver;

    private int Cell(int state, int culture) => state * _cultures.Count + culture;

    private void Restart(double[] state, int census, double[] hidden)
    {
        var counted = _cultures.States.Count;
        for (var culture = 0; culture < _cultures.Count; culture++)
        {
            // A culture that has not begun is held at its start.
            var first = _cultures.FirstCensus[culture];
            for (var i = 0; i < counted; i++)
            {
                var count = _cultures.Value(culture, i, Math.Max(census, first));
                if (!double.IsNaN(count))
                {
                    state[Cell(i, culture)] = count;
                }
            }

            for (var i = 0; census <= first && i < hidden.Length; i++)
            {
                state[Cell(counted + i, culture)] = hidden[i];
            }
        }
    }
}
