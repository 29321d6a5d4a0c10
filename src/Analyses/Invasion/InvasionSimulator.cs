using System.Numerics.Tensors;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Invasion;

/// <summary>
/// Simulates one scenario at one point of the grid after another. An invasion is tried afresh in every generation
/// (Ellner, Snyder and Adler 2016), so generations are independent and run side by side. Each thread needs its own.
/// </summary>
public sealed class InvasionSimulator
{
    private readonly InvasionModel _model;
    private readonly Decomposition _decomposition;
    private readonly IReadOnlyList<string> _axes;
    private readonly int _generations;
    private readonly CorrelatedNoise[] _noises;
    private readonly (ColumnProgram Program, CorrelatedNoise Noise, int Position)[] _variables;
    private readonly ColumnProgram[] _growth;
    private readonly string[] _nextNames;
    private readonly double[] _means;
    private readonly double[][] _terms;

    public InvasionSimulator(
        InvasionModel model, Decomposition decomposition, IReadOnlyDictionary<string, double> parameters, IReadOnlyList<string> axes, int generations)
    {
        (_model, _decomposition, _axes, _generations) = (model, decomposition, axes, generations);
        _noises = [.. model.Fluctuations.Select(group => new CorrelatedNoise(
            group.Variables.Count, generations + 1, group.Sd.Evaluate(name => parameters[name]), group.Correlation.Evaluate(name => parameters[name])))];
        _variables = [.. model.Fluctuations.SelectMany((group, index) => group.Variables.Select((variable, position) =>
            (new ColumnProgram([variable.Value.Substitute(parameters)], generations + 1, scalars: axes), _noises[index], position)))];
        _nextNames = [.. model.Variables.Select(name => InvasionModel.Next + name)];
        _means = new double[model.Variables.Count];

        Expression[] factors = [.. model.Pathways.SelectMany(pathway => new[] { pathway.Growth, pathway.ResidentGrowth })
            .Select(factor => factor.Substitute(parameters))];
        _growth = [.. decomposition.Sets.Select(set => new ColumnProgram(factors, set == 0 ? 1 : generations, scalars:
            [.. axes, .. model.Variables.Concat(_nextNames).Where((_, i) => !Decomposition.Holds(set, i % _means.Length))]))];
        _terms = [.. factors.Select(_ => new double[decomposition.Sets.Count])];
    }

    /// <summary>The terms of the invader's growth rate at the last point.</summary>
    public ReadOnlySpan<double> InvaderTerms(int pathway) => _terms[2 * pathway];

    public ReadOnlySpan<double> ResidentTerms(int pathway) => _terms[(2 * pathway) + 1];

    /// <param name="point">A value for each axis.</param>
    public void Simulate(ReadOnlySpan<double> point, RandomStream random)
    {
        DrawEnvironment(point, random);
        for (var set = 0; set < _growth.Length; set++)
        {
            Run(_growth[set], _decomposition.Sets[set], point);
            for (var factor = 0; factor < _terms.Length; factor++)
            {
                _terms[factor][set] = GrowthRate.Of(_growth[set].Output(factor));
            }
        }

        foreach (var terms in _terms)
        {
            _decomposition.Split(terms);
        }
    }

    private void DrawEnvironment(ReadOnlySpan<double> point, RandomStream random)
    {
        foreach (var noise in _noises)
        {
            noise.Draw(random);
        }

        for (var i = 0; i < _variables.Length; i++)
        {
            var (program, noise, position) = _variables[i];
            Fill(program.Input(InvasionModel.Noise), noise[position]);
            SetAxes(program, point);
            program.Run();
            _means[i] = TensorPrimitives.Sum(program.Output(0)[.._generations]) / _generations;
        }
    }

    /// <summary>Variables outside the set stay at the means of their series.</summary>
    private void Run(ColumnProgram growth, int set, ReadOnlySpan<double> point)
    {
        for (var i = 0; i < _variables.Length; i++)
        {
            if (Decomposition.Holds(set, i))
            {
                Fill(growth.Input(_model.Variables[i]), _variables[i].Program.Output(0));
                Fill(growth.Input(_nextNames[i]), _variables[i].Program.Output(0)[1..]);
            }
            else
            {
                growth.Set(_model.Variables[i], _means[i]);
                growth.Set(_nextNames[i], _means[i]);
            }
        }

        SetAxes(growth, point);
        growth.Run();
    }

    private void SetAxes(ColumnProgram program, ReadOnlySpan<double> point)
    {
        for (var axis = 0; axis < point.Length; axis++)
        {
            program.Set(_axes[axis], point[axis]);
        }
    }

    private static void Fill(Span<double> input, ReadOnlySpan<double> series) => series[..input.Length].CopyTo(input);
}
