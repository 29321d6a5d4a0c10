using Quadrat.Analyses.Dynamics;
using Quadrat.Statistics.DifferentialEquations;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Gillespie;

/// <summary>An event that happens at a rate, such as a birth.</summary>
/// <param name="Change">What the event adds to each state, in the system's order.</param>
/// <param name="Source">The rate as the pipeline file gives it.</param>
internal sealed record RandomEvent(string Name, Expression Rate, IReadOnlyList<double> Change, WrittenExpression Source);

/// <summary>A Markov jump process from time 0, whose rates use only the states, time and time series.</summary>
/// <param name="StopWhen">A replicate ends early once this is true of its states.</param>
internal sealed record EventSystem(
    IReadOnlyList<string> States,
    double[] Initial,
    IReadOnlyList<RandomEvent> Events,
    IReadOnlyList<Intervention> Interventions,
    Expression StopWhen,
    double Until,
    IReadOnlyDictionary<string, TimeSeries> Series
)
{
    public bool VariesInTime => Events.Any(randomEvent => randomEvent.Rate.Names().Any(IsTimeVarying));

    public IEnumerable<string> SeriesInRates => Events.SelectMany(randomEvent => randomEvent.Rate.Names()).Intersect(Series.Keys);

    /// <summary>Its steps end at each switch in time, and are short enough not to pass over a reading.</summary>
    public OdeSolver Solver
    {
        get
        {
            var shortestGap = SeriesInRates.Select(name => Series[name].ShortestGap).Append(Until / 1000).Min();
            var switches = new SwitchTimes(Events.Select(randomEvent => randomEvent.Rate), Definitions.Time, []);
            return new OdeSolver
            {
                LongestStep = VariesInTime ? Math.Max(Until / 1e5, shortestGap) : Until,
                MostSteps = 200_000,
                Breaks = switches.Between(0, Until) ?? [],
            };
        }
    }

    public bool IsTimeVarying(string name) => name == Definitions.Time || Series.ContainsKey(name);

    /// <summary>The matching deterministic equations: each state changes by the sum of change times rate.</summary>
    /// <param name="parameters">Names that the rates still hold, to be set before solving.</param>
    public Equations MeanField(params IReadOnlyList<string> parameters)
    {
        return new Equations(States, [.. Enumerable.Range(0, States.Count).Select(SlopeOf)], parameters, Series);

        Expression SlopeOf(int state) => Events.Aggregate((Expression)0, (sum, next) => sum + next.Change[state] * next.Rate);
    }

    /// <summary>Compiles expressions into a function from a time and a state to their values, for one thread.</summary>
    public RatesOfChange Evaluator(IReadOnlyList<Expression> expressions)
    {
        var program = new ScalarProgram(expressions, [.. States, Definitions.Time, .. Series.Keys]);
        var series = Series.Values.ToArray();
        var inputs = new double[States.Count + 1 + Series.Count];
        return (time, state, values) =>
        {
            state.CopyTo(inputs);
            inputs[state.Length] = time;
            for (var i = 0; i < series.Length; i++)
            {
                inputs[state.Length + 1 + i] = series[i].At(time);
            }

            program.Run(inputs, values);
        };
    }
}
