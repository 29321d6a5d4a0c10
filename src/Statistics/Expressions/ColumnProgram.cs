namespace Quadrat.Statistics.Expressions;

/// <summary>
/// Evaluates several expressions over whole columns, again and again, without allocating. A subexpression that they share
/// is computed once a run, one of scalars alone for one row, and one of fixed data alone only at the start.
/// It holds its own buffers, so each thread needs its own.
/// </summary>
public sealed class ColumnProgram
{
    private readonly Dictionary<string, double[]> _columnInputs = [];
    private readonly Dictionary<string, double[]> _scalarInputs = [];
    private readonly Step[] _steps;
    private readonly double[][] _outputs;

    /// <param name="fixedColumns">Data that never changes; it is read, not copied.</param>
    /// <param name="scalars">Names given by <see cref="Set"/>. The rest are columns, filled through <see cref="Input"/>.</param>
    public ColumnProgram(
        IReadOnlyList<Expression> outputs,
        int rows,
        IReadOnlyDictionary<string, double[]>? fixedColumns = null,
        IReadOnlyCollection<string>? scalars = null
    )
    {
        var steps = new List<Step>();
        var slots = new Dictionary<Expression, Slot>();
        foreach (var part in Expression.Subexpressions(outputs))
        {
            slots[part] = part switch
            {
                Constant constant => new Slot([constant.Value], IsScalar: true, IsFixed: true),
                Variable variable => SlotOf(variable.Name),
                _ => Compute((Operation)part),
            };
        }

        _outputs = [.. outputs.Select(output => AsColumn(slots[output]))];
        _steps = [.. steps];

        Slot SlotOf(string name)
        {
            if (fixedColumns?.GetValueOrDefault(name) is { } data)
            {
                return new Slot(data, IsScalar: false, IsFixed: true);
            }

            var isScalar = scalars?.Contains(name) == true;
            var inputs = isScalar ? _scalarInputs : _columnInputs;
            inputs[name] = new double[isScalar ? 1 : rows];
            return new Slot(inputs[name], isScalar, IsFixed: false);
        }

        Slot Compute(Operation node)
        {
            var arguments = Enumerable.Range(0, 3).Select(position => slots[node.Argument(position)]).ToArray();
            var isScalar = arguments.All(argument => argument.IsScalar);
            var isFixed = arguments.All(argument => argument.IsFixed);
            var result = new Slot(new double[isScalar ? 1 : rows], isScalar, isFixed);
            var values = arguments.Select(argument => isScalar ? argument.Values : AsColumn(argument)).ToArray();
            Schedule(new Step(node.Operator, values[0], values[1], values[2], result.Values), isFixed);
            return result;
        }

        double[] AsColumn(Slot slot)
        {
            if (slot.IsScalar && slot.Repeated is null)
            {
                slot.Repeated = new double[rows];
                Schedule(new Step(null, slot.Values, [], [], slot.Repeated), slot.IsFixed);
            }

            return slot.Repeated ?? slot.Values;
        }

        void Schedule(Step step, bool isFixed)
        {
            if (isFixed)
            {
                step.Run();
            }
            else
            {
                steps.Add(step);
            }
        }
    }

    /// <summary>The buffer to fill for a column, which a run leaves as it is. It is empty for an unused name.</summary>
    public Span<double> Input(string name) => _columnInputs.GetValueOrDefault(name);

    /// <summary>Sets a scalar; one that no expression uses is ignored.</summary>
    public void Set(string name, double value) => _scalarInputs.GetValueOrDefault(name).AsSpan().Fill(value);

    public void Run()
    {
        foreach (var step in _steps)
        {
            step.Run();
        }
    }

    /// <summary>An expression's values at the last run.</summary>
    public ReadOnlySpan<double> Output(int index) => _outputs[index];

    /// <summary>Where a subexpression's values are kept. Those of a fixed one never change between runs.</summary>
    private sealed record Slot(double[] Values, bool IsScalar, bool IsFixed)
    {
        /// <summary>A scalar down a whole column, once some step has needed it so.</summary>
        public double[]? Repeated { get; set; }
    }

    /// <summary>Without an operator, the step repeats a scalar down a column.</summary>
    private readonly record struct Step(Operator? Operator, double[] A, double[] B, double[] C, double[] Result)
    {
        public void Run()
        {
            if (Operator is { } operation)
            {
                ColumnArithmetic.Compute(operation, A, B, C, Result);
            }
            else
            {
                Result.AsSpan().Fill(A[0]);
            }
        }
    }
}
