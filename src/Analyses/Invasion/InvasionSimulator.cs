using System.Numerics.Tensors;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Invasion;

/// <summary>
/// Simulates one point of the grid after another. An invasion is tried afresh in every generation (Ellner, Snyder and
/// Adler 2016), so generations are independent and run in vector lanes. Each thread needs its own.
/// </summary>
internal sealed class InvasionSimulator
{
    private readonly GridDesign _design;
    private readonly LaneProgram _growth;
    private readonly (ArraySegment<double> Now, ArraySegment<double> Next, ArraySegment<double> Mean)[] _inputs;

    // By factor (each pathway's invader, then its resident) and set of fluctuating variables.
    private readonly ArraySegment<double>[][] _factors;
    private readonly double[][] _terms;

    private readonly List<CorrelatedNoise> _noises = [];
    private readonly List<(ColumnProgram Program, CorrelatedNoise Noise, int Position)> _variables = [];

    public InvasionSimulator(GridDesign design, IEnumerable<string> parameters)
    {
        _design = design;
        var variables = design.Model.Variables;
        var sets = design.Decomposition.Sets;
        var factors = design.Model.Pathways.SelectMany(pathway => new[] { pathway.Growth, pathway.ResidentGrowth }).ToList();

        // One program works out every factor once for each set of fluctuating variables.
        var assignments =
            from factor in factors.Index()
            from set in sets.Index()
            select (Output(factor.Index, set.Index), OthersAtMeans(factor.Item, set.Item));
        var series = variables.SelectMany(name => new[] { name, Next(name), Mean(name) });
        _growth = new LaneProgram(
            assignments.ToDictionary(),
            design.Generations,
            [.. parameters, .. design.Grid.Names, .. series]
        );
        _inputs = [.. variables.Select(name => (_growth[name], _growth[Next(name)], _growth[Mean(name)]))];
        _factors = [.. factors.Select((_, f) => sets.Select((_, s) => _growth[Output(f, s)][..design.Generations]).ToArray())];
        _terms = [.. factors.Select(_ => new double[sets.Count])];
    }

    /// <summary>The terms of the invader's growth rate at the last point.</summary>
    public ReadOnlySpan<double> InvaderTerms(int pathway) => _terms[2 * pathway];

    public ReadOnlySpan<double> ResidentTerms(int pathway) => _terms[(2 * pathway) + 1];

    /// <summary>Starts a scenario.</summary>
    public void Begin(IReadOnlyDictionary<string, double> parameters)
    {
        var length = _design.Generations + 1;
        _noises.Clear();
        _variables.Clear();
        foreach (var group in _design.Model.Fluctuations)
        {
            _noises.Add(new CorrelatedNoise(group.Variables.Count, length, Value(group.Sd), Value(group.Correlation)));
            foreach (var (position, variable) in group.Variables.Index())
            {
                var program = new ColumnProgram([variable.Value.Substitute(parameters)], length, scalars: _design.Grid.Names);
                _variables.Add((program, _noises[^1], position));
            }
        }

        foreach (var (name, value) in parameters)
        {
            _growth[name].AsSpan().Fill(value);
        }

        double Value(Expression expression) => expression.Evaluate(name => parameters[name]);
    }

    /// <param name="point">A value for each axis.</param>
    public void Simulate(ReadOnlySpan<double> point, RandomStream random)
    {
        MoveTo(point);
        DrawEnvironment(random);
        _growth.Run(_design.Generations);
        for (var factor = 0; factor < _terms.Length; factor++)
        {
            for (var set = 0; set < _terms[factor].Length; set++)
            {
                _terms[factor][set] = GrowthRate.Of(_factors[factor][set]);
            }

            _design.Decomposition.Split(_terms[factor]);
        }
    }

    private static string Output(int factor, int set) => $"factor {factor} in set {set}";

    private static string Next(string variable) => InvasionModel.Next + variable;

    private static string Mean(string variable) => $"mean of {variable}";

    /// <summary>Holds each variable outside the set at the mean of its series, in this generation and the next.</summary>
    private Expression OthersAtMeans(Expression factor, int set)
    {
        var held = _design.Model.Variables.Where((_, index) => !Decomposition.Holds(set, index)).ToList();
        return factor.Substitute(name =>
        {
            var variable = held.Find(candidate => name == candidate || name == Next(candidate));
            return variable is null ? null : new Variable(Mean(variable));
        });
    }

    private void MoveTo(ReadOnlySpan<double> point)
    {
        for (var axis = 0; axis < point.Length; axis++)
        {
            _growth[_design.Grid.Names[axis]].AsSpan().Fill(point[axis]);
            foreach (var variable in _variables)
            {
                variable.Program.Set(_design.Grid.Names[axis], point[axis]);
            }
        }
    }

    private void DrawEnvironment(RandomStream random)
    {
        foreach (var noise in _noises)
        {
            noise.Draw(random);
        }

        for (var i = 0; i < _variables.Count; i++)
        {
            var (program, noise, position) = _variables[i];
            var input = program.Input(InvasionModel.Noise);
            noise[position][..input.Length].CopyTo(input);
            program.Run();
            var series = program.Output(0);
            series[..^1].CopyTo(_inputs[i].Now);
            series[1..].CopyTo(_inputs[i].Next);
            _inputs[i].Mean.AsSpan().Fill(TensorPrimitives.Sum(series[..^1]) / _design.Generations);
        }
    }
}
