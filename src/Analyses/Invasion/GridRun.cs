using System.Numerics.Tensors;
using Quadrat.Core.Stages;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Invasion;

/// <summary>All that a stage simulates for each scenario.</summary>
internal sealed record GridDesign(
    InvasionModel Model,
    Decomposition Decomposition,
    ParameterGrid Grid,
    int Generations,
    int Replicates
);

/// <summary>One scenario's replicates over the whole grid.</summary>
internal sealed class GridRun
{
    private readonly GridDesign _design;
    private readonly int _cells;
    private readonly IEnumerable<int>[] _pathwaysByInvader;

    public GridRun(GridDesign design, InvasionSimulator simulator, ulong seed, Work work)
    {
        _design = design;
        _cells = design.Grid.Points.Count;
        var pathways = design.Model.Pathways;
        var terms = design.Decomposition.Terms.Count;
        _pathwaysByInvader = [.. Enumerable.Range(0, pathways.Count).GroupBy(pathway => pathways[pathway].Invader)];
        Growth = Zeros(pathways.Count, design.Replicates * _cells);
        Deltas = [.. pathways.Select(_ => Zeros(terms, design.Replicates * _cells))];
        InvaderTerms = Zeros(pathways.Count, terms);
        ResidentTerms = Zeros(pathways.Count, terms);
        for (var sample = 0; sample < design.Replicates * _cells; sample++)
        {
            work.Cancellation.ThrowIfCancellationRequested();

            var replicate = sample / _cells;
            var cell = sample % _cells;

            // Scenarios share their random numbers, so that differences between them are not lost in noise.
            simulator.Simulate(design.Grid.Points[cell], new RandomStream(seed, replicate, cell));
            Record(simulator, sample);
        }
    }

    /// <summary>The invader's growth rate by pathway, then by cell within replicate.</summary>
    public double[][] Growth { get; }

    /// <summary>δ by pathway and term, then as <see cref="Growth"/>.</summary>
    public double[][][] Deltas { get; }

    /// <summary>The mean term over cells and replicates, by pathway and term.</summary>
    public double[][] InvaderTerms { get; }

    public double[][] ResidentTerms { get; }

    /// <summary>For each replicate, the share of the grid where every type invades.</summary>
    public double[] Shares() =>
        [.. Enumerable.Range(0, _design.Replicates * _cells).Chunk(_cells).Select(grid => grid.Average(Coexistence))];

    /// <summary>Averages over the replicates in each cell.</summary>
    public IEnumerable<double> ByCell(double[] samples) =>
        Enumerable
            .Range(0, _cells)
            .Select(cell => Enumerable.Range(0, _design.Replicates).Average(replicate => samples[(replicate * _cells) + cell]));

    private static double[][] Zeros(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];

    /// <summary>Of all the ways to choose one pathway for each type, the share in which every type invades.</summary>
    private double Coexistence(int sample)
    {
        var share = 1.0;
        foreach (var pathways in _pathwaysByInvader)
        {
            share *= pathways.Average(pathway => Growth[pathway][sample] > 0 ? 1.0 : 0);
        }

        return share;
    }

    private void Record(InvasionSimulator simulator, int sample)
    {
        Span<double> deltas = stackalloc double[_design.Decomposition.Terms.Count];
        for (var pathway = 0; pathway < Growth.Length; pathway++)
        {
            var invader = simulator.InvaderTerms(pathway);
            var resident = simulator.ResidentTerms(pathway);
            Growth[pathway][sample] = FiniteRate(invader, pathway, "growth", sample);
            FiniteRate(resident, pathway, "resident_growth", sample);
            TensorPrimitives.MultiplyAdd(invader, 1.0 / Growth[pathway].Length, InvaderTerms[pathway], InvaderTerms[pathway]);
            TensorPrimitives.MultiplyAdd(resident, 1.0 / Growth[pathway].Length, ResidentTerms[pathway], ResidentTerms[pathway]);
            TensorPrimitives.Subtract(invader, resident, deltas);
            Decomposition.Normalise(deltas, deltas);
            for (var term = 0; term < deltas.Length; term++)
            {
                Deltas[pathway][term][sample] = deltas[term];
            }
        }
    }

    /// <summary>The growth rate that the terms add up to.</summary>
    private double FiniteRate(ReadOnlySpan<double> terms, int pathway, string key, int sample)
    {
        var rate = TensorPrimitives.Sum(terms);
        if (double.IsFinite(rate))
        {
            return rate;
        }

        var place = string.Join(
            ", ",
            _design.Grid.Names.Zip(_design.Grid.Points[sample % _cells], (name, value) => $"{name} = {value}")
        );
        throw _design
            .Model.Pathways[pathway]
            .Source.Mistake(
                key,
                $"This must be finite and above zero in every generation, but is not at {place}. Bound its variables."
            );
    }
}
