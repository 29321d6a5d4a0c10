using Quadrat.Core.Problems;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Expressions;

/// <summary>
/// Assignments to named columns of a few lanes, compiled into one loop of vector instructions that keeps intermediate values
/// in registers. Compiling takes milliseconds, so it suits a small step that runs millions of times. Each thread needs its own.
/// </summary>
public sealed class LaneProgram
{
    // Each may take a vector's room on the stack, and a thread may have no more than a megabyte.
    private const int MostOperations = 10_000;

    private readonly OrderedDictionary<string, int> _offsets = [];
    private readonly ArraySegment<double> _cells;
    private readonly LaneCompiler.Kernel _kernel;

    /// <param name="assignments">All take effect together, so each reads the values from before the run.</param>
    /// <param name="otherColumns">Columns to hold even if no assignment reads or writes them.</param>
    /// <param name="portable">Uses only the vectors that every processor has, as happens anyway without AVX-512.</param>
    /// <param name="fusedSums">Sums whose second term, if it is a product, may be added without being rounded first.</param>
    public LaneProgram(
        IReadOnlyDictionary<string, Expression> assignments,
        int lanes,
        IEnumerable<string> otherColumns,
        bool portable = false,
        IEnumerable<Expression>? fusedSums = null
    )
    {
        Length = Lanes.Padded(lanes);
        var parts = Expression.Subexpressions(assignments.Values);
        if (parts.Count(part => part is Operation) > MostOperations)
        {
            throw new PipelineException($"The rates take over {MostOperations:N0} operations a step. Simplify them.");
        }

        var read = parts.OfType<Variable>().Select(variable => variable.Name);
        foreach (var name in otherColumns.Concat(assignments.Keys).Concat(read))
        {
            _offsets.TryAdd(name, _offsets.Count * Length);
        }

        _cells = Lanes.Aligned(_offsets.Count * Length);
        _kernel = LaneCompiler.Compile(assignments, _offsets, portable, [.. fusedSums ?? []]);
    }

    /// <summary>The lanes asked for, rounded up to whole vectors.</summary>
    public int Length { get; }

    public ArraySegment<double> this[string name] => _cells.Slice(_offsets[name], Length);

    /// <summary>Runs the first lanes, and any others in the last vector that they reach.</summary>
    public void Run(int lanes) =>
        _kernel(ref _cells.Array![_cells.Offset], ref _cells.Array[_cells.Offset + Math.Min(lanes, Length)]);

    public void CopyLane(int from, int to)
    {
        for (var column = 0; column < _offsets.Count; column++)
        {
            _cells[column * Length + to] = _cells[column * Length + from];
        }
    }
}
