using Quadrat.Statistics.DifferentialEquations;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Dynamics;

/// <summary>
/// Differential equations, compiled once and solved for many parameter values. Several copies, such as replicate cultures,
/// are solved side by side: a state vector holds the first state of every copy, then the second. Each thread needs its own.
/// </summary>
internal sealed class Equations
{
    private readonly LaneProgram _program;
    private readonly int _copies;
    private readonly ArraySegment<double>[] _states;
    private readonly ArraySegment<double>[] _slopes;
    private readonly ArraySegment<double>[] _parameters;
    private readonly (ArraySegment<double> Column, Func<double, double> At)[] _timeVarying;

    public Equations(
        IReadOnlyList<string> states,
        IReadOnlyList<Expression> slopes,
        IReadOnlyList<string> parameters,
        IReadOnlyDictionary<string, TimeSeries> series,
        int copies = 1
    )
    {
        // No name in an expression can hold a backtick.
        var assignments = states.Zip(slopes).ToDictionary(state => $"`{state.First}", state => state.Second);
        _copies = copies;
        _program = new LaneProgram(assignments, copies, [.. states, .. parameters]);
        _states = [.. states.Select(state => _program[state])];
        _slopes = [.. states.Select(state => _program[$"`{state}"])];
        _parameters = [.. parameters.Select(parameter => _program[parameter])];
        _timeVarying =
        [
            .. slopes
                .SelectMany(slope => slope.Names())
                .Intersect([Definitions.Time, .. series.Keys])
                .Select(name => (_program[name], CurveOf(name))),
        ];

        Func<double, double> CurveOf(string name) => name == Definitions.Time ? time => time : series[name].At;
    }

    public void SetParameters(IReadOnlyList<double> values)
    {
        for (var i = 0; i < _parameters.Length; i++)
        {
            _parameters[i].AsSpan().Fill(values[i]);
        }
    }

    /// <summary>The equations as a <see cref="RatesOfChange"/>.</summary>
    public void Slopes(double time, ReadOnlySpan<double> state, Span<double> slopes)
    {
        foreach (var (column, at) in _timeVarying)
        {
            column.AsSpan().Fill(at(time));
        }

        for (var i = 0; i < _states.Length; i++)
        {
            state.Slice(i * _copies, _copies).CopyTo(_states[i]);
        }

        _program.Run(_copies);
        for (var i = 0; i < _states.Length; i++)
        {
            _slopes[i].AsSpan(0, _copies).CopyTo(slopes[(i * _copies)..]);
        }
    }
}
