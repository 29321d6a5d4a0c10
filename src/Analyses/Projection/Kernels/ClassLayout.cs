using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.LifeCycles;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>
/// A population is one vector of classes: each state in turn, within it each age, and within that each size bin.
/// </summary>
internal sealed class ClassLayout
{
    /// <param name="meshOf">Gives null for a state without size.</param>
    public ClassLayout(IEnumerable<State> states, Func<State, SizeMesh?> meshOf)
    {
        var blocks = new List<StateClasses>();
        foreach (var state in states)
        {
            blocks.Add(new StateClasses(state, meshOf(state), Length));
            Length += blocks[^1].Count;
        }

        States = blocks;
        Counted = new double[Length];
        foreach (var block in blocks.Where(block => block.State.IsCounted))
        {
            block.Of(Counted).Fill(1);
        }
    }

    public IReadOnlyList<StateClasses> States { get; }

    public int Length { get; }

    /// <summary>1 for each class whose individuals are counted, and otherwise 0.</summary>
    public double[] Counted { get; }

    public IEnumerable<StateClasses> Sized => States.Where(state => state.Mesh is not null);

    public StateClasses this[string state] => States.First(block => block.Name == state);

    public double CountOf(double[] population) => TensorPrimitives.Dot<double>(Counted, population);

    /// <summary>The same states and ranges on other numbers of bins.</summary>
    public ClassLayout WithBins(Func<int, int> change) =>
        new(States.Select(block => block.State), state =>
            this[state.Name].Mesh is { } mesh ? mesh with { Bins = change(mesh.Bins) } : null
        );
}

/// <summary>
/// One state's part of a population vector. A state without size has one bin, and one without ages has one age.
/// </summary>
internal sealed class StateClasses(State state, SizeMesh? mesh, int offset)
{
    public State State => state;

    public string Name => state.Name;

    public SizeMesh? Mesh => mesh;

    public int Bins { get; } = mesh?.Bins ?? 1;

    public int Ages { get; } = state.Ages ?? 1;

    public int Count => Ages * Bins;

    /// <summary>Where an age's bins start in a population.</summary>
    public int StartOf(int age) => offset + age * Bins;

    public Span<T> Of<T>(T[] population) => population.AsSpan(offset, Count);

    public double TotalOf(double[] population) => TensorPrimitives.Sum<double>(Of(population));

    /// <summary>A class of this state in words, for a message.</summary>
    public string Describe(int index)
    {
        var size = mesh is null ? "" : $" at size {mesh.Midpoint(index % Bins):G4}";
        var age = state.Ages is null ? "" : $" at age {index / Bins}";
        return $"\"{Name}\"{size}{age}";
    }
}
