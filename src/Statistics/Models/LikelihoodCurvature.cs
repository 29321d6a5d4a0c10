using System.Runtime.CompilerServices;
using Quadrat.Statistics.Models.Curvature;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// A normal approximation to the likelihood, from its slopes and second derivatives averaged over a few warm-up draws. It gives
/// each group's evidence with all larger groups integrated out at their typical scales.
/// </summary>
internal sealed class LikelihoodCurvature
{
    /// <summary>The finite difference, as a share of an unknown's spread.</summary>
    private const double RelativeStep = 1e-6;

    /// <summary>The least finite difference, as a share of an unknown's size, so that rounding does not swamp it.</summary>
    private const double LeastRelativeStep = 1e-9;

    private readonly ModelLikelihood _likelihood;
    private readonly CurvaturePattern _pattern;
    private readonly double[][] _gradients;
    private readonly double[] _centres;
    private readonly double[] _spreads;
    private readonly Dictionary<GroupSlots, GroupEvidence> _evidence = [];

    /// <param name="draws">As values.</param>
    /// <param name="mostGradients">The finite differences use as many of the draws as this cost allows.</param>
    public LikelihoodCurvature(ModelLikelihood likelihood, CurvaturePattern pattern, List<double[]> draws, int mostGradients)
    {
        _likelihood = likelihood;
        _pattern = pattern;
        Draws = draws;
        _gradients = [.. draws.Select(GradientAt)];
        _centres = new double[pattern.ValueOfUnknown.Count];
        _spreads = new double[pattern.ValueOfUnknown.Count];
        FindCentresAndSpreads();

        var matrix = new PrecisionMatrix(pattern);
        var drawsProbed = Math.Clamp(mostGradients / Math.Max(pattern.Probes.Count, 1), 1, draws.Count);
        foreach (var probe in pattern.Probes)
        {
            AddSecondDerivatives(matrix, probe, drawsProbed);
        }

        AddLinearTerm(matrix);

        // Coefficients are measured from their centres, and effects from zero, where their prior is centred.
        var origins = new double[_centres.Length];
        _centres.AsSpan(1..pattern.FirstEffect).CopyTo(origins.AsSpan(1));
        var choice = new CouplingChoice(pattern, origins, _centres, _spreads);
        foreach (var group in pattern.Groups.Reverse())
        {
            _evidence[group.Slots] = new GroupElimination(matrix, group, new TypicalCovariance(group.Slots, draws)).Run(choice);
        }
    }

    public IReadOnlyList<double[]> Draws { get; }

    public GroupEvidence Evidence(GroupSlots group) => _evidence[group];

    public double[] GradientAt(double[] values)
    {
        var gradient = new double[values.Length];
        _likelihood.Evaluate(values, gradient);
        return gradient;
    }

    [MethodImpl(Lanes.Hot)]
    private void FindCentresAndSpreads()
    {
        _centres[CurvaturePattern.Constant] = 1;
        for (var unknown = CurvaturePattern.Constant + 1; unknown < _centres.Length; unknown++)
        {
            var value = _pattern.ValueOfUnknown[unknown];
            for (var draw = 0; draw < Draws.Count; draw++)
            {
                _centres[unknown] += Draws[draw][value] / Draws.Count;
            }

            var squares = 0.0;
            for (var draw = 0; draw < Draws.Count; draw++)
            {
                var distance = Draws[draw][value] - _centres[unknown];
                squares += distance * distance;
            }

            _spreads[unknown] = Math.Sqrt(squares / Draws.Count);
        }
    }

    /// <summary>Every probe uses the same draws, because integrating out takes small differences of what they give.</summary>
    [MethodImpl(Lanes.Hot)]
    private void AddSecondDerivatives(PrecisionMatrix matrix, Probe probe, int drawsProbed)
    {
        var step = 0.0;
        foreach (var unknown in probe.Stepped)
        {
            var least = LeastRelativeStep * Math.Abs(_centres[unknown]);
            step += Math.Max(RelativeStep * _spreads[unknown], least) / probe.Stepped.Count;
        }

        var moved = new double[Draws[0].Length];
        var gradient = new double[moved.Length];
        for (var i = 0; i < drawsProbed; i++)
        {
            var draw = i * Draws.Count / drawsProbed;
            Draws[draw].CopyTo(moved, 0);
            foreach (var unknown in probe.Stepped)
            {
                moved[_pattern.ValueOfUnknown[unknown]] += step;
            }

            _likelihood.Evaluate(moved, gradient);
            foreach (var (row, place) in probe.Cells)
            {
                var value = _pattern.ValueOfUnknown[row];
                var curvature = (_gradients[draw][value] - gradient[value]) / step;
                matrix.InPattern(row, place) += double.IsFinite(curvature) ? curvature / drawsProbed : 0;
            }
        }
    }

    /// <summary>
    /// The constant's column is −(mean gradient + H × mean effects), which is minus the slope where all effects are 0.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void AddLinearTerm(PrecisionMatrix matrix)
    {
        for (var row = _pattern.FirstEffect; row < _centres.Length; row++)
        {
            foreach (var gradient in _gradients)
            {
                matrix.InPattern(row, CurvaturePattern.Constant) -= gradient[_pattern.ValueOfUnknown[row]] / _gradients.Length;
            }

            var columns = _pattern.Columns[row];
            for (var place = _pattern.FirstEffect; place < columns.Length; place++)
            {
                var entry = matrix.InPattern(row, place);
                matrix.InPattern(row, CurvaturePattern.Constant) -= entry * _centres[columns[place]];
                if (columns[place] != row)
                {
                    matrix.InPattern(columns[place], CurvaturePattern.Constant) -= entry * _centres[row];
                }
            }
        }
    }
}
