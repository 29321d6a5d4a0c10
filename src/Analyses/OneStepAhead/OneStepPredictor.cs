using Quadrat.Analyses.Dynamics;
using Quadrat.Statistics.DifferentialEquations;

namespace Quadrat.Analyses.OneStepAhead;

/// <summary>
/// Predicts each count from the one before: the observed state restarts from every count, while hidden states run on.
/// All the cultures are solved side by side. Each thread needs its own.
/// </summary>
internal sealed class OneStepPredictor(CultureModel model, Cultures cultures)
{
    // Parameters that make the equations this stiff are treated as impossible, which bounds the cost of a search.
    private static readonly OdeSolver Solver = new()
    {
        RelativeTolerance = 1e-6,
        AbsoluteTolerance = 1e-8,
        MostSteps = 2000,
        BlowUpAt = 1e30,
    };

    private readonly Equations _equations = new(
        model.States,
        model.Slopes,
        [.. model.Free.Select(parameter => parameter.Name)],
        new Dictionary<string, TimeSeries>(),
        cultures.Count
    );

    /// <summary>A prediction for each of the cultures' steps; NaN from where the equations cannot be solved.</summary>
    public double[] Predict(IReadOnlyList<double> parameters)
    {
        _equations.SetParameters(parameters);
        var values = model.Free.Select(parameter => parameter.Name).Zip(parameters).ToDictionary();
        var hidden = Array.ConvertAll(model.Hidden, start => start.Evaluate(name => values.GetValueOrDefault(name, double.NaN)));
        var predictions = Array.ConvertAll(cultures.Steps, _ => double.NaN);
        var (state, step) = (new double[model.States.Count * cultures.Count], 0);
        for (var census = 1; census < cultures.Times.Length; census++)
        {
            Restart(state, census - 1, hidden);
            var solution = Solver.Solve(_equations.Slopes, state, [cultures.Times[census - 1], cultures.Times[census]]);
            if (solution.Outcome != OdeOutcome.Completed)
            {
                break;
            }

            for (state = solution.EndState; step < predictions.Length && cultures.Steps[step].Census == census; step++)
            {
                predictions[step] = state[cultures.Steps[step].Culture];
            }
        }

        return predictions;
    }

    public double[] Residuals(double[] parameters) =>
        [.. Predict(parameters).Zip(cultures.Steps, (predicted, step) => cultures.Values[step.Culture][step.Census] - predicted)];

    private void Restart(double[] state, int census, double[] hidden)
    {
        for (var culture = 0; culture < cultures.Count; culture++)
        {
            // A culture that has not begun is held at its start.
            var count = cultures.Values[culture][Math.Max(census, cultures.FirstCensus[culture])];
            state[culture] = double.IsNaN(count) ? state[culture] : count;
            for (var i = 0; census <= cultures.FirstCensus[culture] && i < hidden.Length; i++)
            {
                state[(i + 1) * cultures.Count + culture] = hidden[i];
            }
        }
    }
}
