namespace Quadrat.Statistics.Expressions;

/// <summary>Evaluates several expressions at one point after another, without allocating. Threads may share it.</summary>
public sealed class ScalarProgram
{
    private const int MostOnStack = 4096;

    private readonly int _inputCount;
    private readonly double[] _constants;
    private readonly (Operator Operator, int A, int B, int C)[] _steps;
    private readonly int[] _outputs;

    /// <param name="inputs">Every name that the expressions use, in the order that <see cref="Run"/> takes their values.</param>
    public ScalarProgram(IReadOnlyList<Expression> outputs, IReadOnlyList<string> inputs)
    {
        var parts = Expression.Subexpressions(outputs);

        // A run keeps its values in one array: the inputs, the constants, and then the result of each step.
        List<Expression> inOrder =
        [
            .. inputs.Select(name => new Variable(name)),
            .. parts.OfType<Constant>(),
            .. parts.OfType<Operation>(),
        ];
        var slots = inOrder.Index().ToDictionary(slot => slot.Item, slot => slot.Index);
        _inputCount = inputs.Count;
        _constants = [.. parts.OfType<Constant>().Select(constant => constant.Value)];
        _steps =
        [
            .. parts
                .OfType<Operation>()
                .Select(node => (node.Operator, slots[node.Argument(0)], slots[node.Argument(1)], slots[node.Argument(2)])),
        ];
        _outputs = [.. outputs.Select(output => slots[output])];
    }

    public void Run(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        var next = _inputCount + _constants.Length;
        var count = next + _steps.Length;
        var values = count <= MostOnStack ? stackalloc double[count] : new double[count];
        inputs[.._inputCount].CopyTo(values);
        _constants.CopyTo(values[_inputCount..]);
        foreach (var (operation, a, b, c) in _steps)
        {
            values[next++] = operation.Compute(values[a], values[b], values[c]);
        }

        for (var i = 0; i < _outputs.Length; i++)
        {
            outputs[i] = values[_outputs[i]];
        }
    }
}
