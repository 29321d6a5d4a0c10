using System.Numerics;
using System.Reflection.Emit;

namespace Quadrat.Statistics.Expressions;

/// <summary>Writes a <see cref="LaneProgram"/> as intermediate language, which the runtime turns into machine code.</summary>
internal sealed class LaneCompiler(
    ILGenerator code,
    VectorMethods vectors,
    IReadOnlyDictionary<string, int> offsets,
    HashSet<Expression> fusedSums
)
{
    private readonly Dictionary<Expression, LocalBuilder> _computed = [];

    /// <summary>Runs the lanes of the first column from one cell up to another; other columns lie at fixed offsets.</summary>
    public delegate void Kernel(ref double first, ref double end);

    public static Kernel Compile(
        IReadOnlyDictionary<string, Expression> assignments,
        IReadOnlyDictionary<string, int> offsets,
        bool portable,
        HashSet<Expression> fusedSums
    )
    {
        var cell = typeof(double).MakeByRefType();
        var method = new DynamicMethod("Lanes", null, [cell, cell], typeof(LaneCompiler).Module) { InitLocals = false };
        new LaneCompiler(method.GetILGenerator(), VectorMethods.Choose(portable), offsets, fusedSums).WriteLoop(assignments);
        return method.CreateDelegate<Kernel>();
    }

    private void WriteLoop(IReadOnlyDictionary<string, Expression> assignments)
    {
        var top = code.DefineLabel();
        code.MarkLabel(top);
        foreach (var part in NeededTwiceOrStored(assignments.Values))
        {
            Keep(part);
        }

        foreach (var (name, value) in assignments)
        {
            PushAddress(offsets[name]);
            Push(value);
            code.Emit(OpCodes.Stobj, vectors.Type);
        }

        // first += width, and round again while first < end.
        PushAddress(vectors.Width);
        code.Emit(OpCodes.Dup);
        code.Emit(OpCodes.Starg_S, (byte)0);
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Blt_Un, top);
        code.Emit(OpCodes.Ret);
    }

    // Conditions are written out at each use, so that they stay in mask registers.
    private static IEnumerable<Expression> NeededTwiceOrStored(IEnumerable<Expression> roots)
    {
        var parts = Expression.Subexpressions(roots);
        var uses = parts.OfType<Operation>().SelectMany(node => node.Arguments).CountBy(part => part).ToDictionary();
        var isCompared = parts.OfType<Operation>().Where(IsCondition).SelectMany(node => node.Arguments).ToHashSet();
        var isStored = roots.ToHashSet();
        return parts.Where(part =>
            isStored.Contains(part)
            || (part is not Constant && !IsCondition(part) && (uses[part] > 1 || isCompared.Contains(part)))
        );
    }

    private static bool IsCondition(Expression part) => part is Operation { IsCondition: true };

    /// <summary>Computes a part into a local, from which its later uses read it.</summary>
    private void Keep(Expression part)
    {
        Push(part);
        _computed[part] = code.DeclareLocal(vectors.Type);
        code.Emit(OpCodes.Stloc, _computed[part]);
    }

    private void KeepOperations(params Expression[] parts)
    {
        foreach (var part in parts.Where(part => part is Operation && !_computed.ContainsKey(part)))
        {
            Keep(part);
        }
    }

    private void Push(Expression part)
    {
        switch (part)
        {
            case var _ when _computed.TryGetValue(part, out var local):
                code.Emit(OpCodes.Ldloc, local);
                break;
            case Constant constant:
                code.Emit(OpCodes.Ldc_R8, constant.Value);
                code.Emit(OpCodes.Call, vectors.Broadcast);
                break;
            case Variable variable:
                PushAddress(offsets[variable.Name]);
                code.Emit(OpCodes.Ldobj, vectors.Type);
                break;
            case Operation { Operator: Operator.IfElse } choice:
                PushChoice(choice.Arguments[0], choice.Arguments[1], choice.Arguments[2]);
                break;
            case Operation when IsCondition(part):
                PushChoice(part, 1, 0);
                break;
            case Operation { Operator: Operator.Power, Arguments: [var root, Constant(2)] }:
                Push(root);
                code.Emit(OpCodes.Dup);
                code.Emit(OpCodes.Call, vectors.For(Operator.Multiply)!);
                break;
            case Operation { Operator: Operator.Add, Arguments: [var term, Operation { Operator: Operator.Multiply } product] }
                when fusedSums.Contains(part) && !_computed.ContainsKey(product):
                // The term goes first, so that a long sum holds no factors while it waits.
                KeepOperations(term);
                Push(product.Arguments[0]);
                Push(product.Arguments[1]);
                Push(term);
                code.Emit(OpCodes.Call, vectors.Find(nameof(Vector.MultiplyAddEstimate)));
                break;
            case Operation node:
                PushCall(node.Operator, node.Arguments);
                break;
        }
    }

    private void PushChoice(Expression condition, Expression then, Expression otherwise)
    {
        // The branches go first, so that a long chain of choices holds no masks while it waits.
        KeepOperations(then, otherwise);
        PushMask(IsCondition(condition) ? condition : new Operation(Operator.NotEqual, condition, 0));
        Push(then);
        Push(otherwise);
        code.Emit(OpCodes.Call, vectors.For(Operator.IfElse)!);
    }

    private void PushMask(Expression condition)
    {
        var test = (Operation)condition;
        if (test.Operator is Operator.Min or Operator.Max)
        {
            PushMask(test.Arguments[0]);
            PushMask(test.Arguments[1]);
            var join = test.Operator == Operator.Min ? nameof(Vector.BitwiseAnd) : nameof(Vector.BitwiseOr);
            code.Emit(OpCodes.Call, vectors.Find(join));
        }
        else if (test.Operator == Operator.NotEqual)
        {
            PushCall(Operator.Equal, test.Arguments);
            code.Emit(OpCodes.Call, vectors.Find(nameof(Vector.OnesComplement)));
        }
        else
        {
            PushCall(test.Operator, test.Arguments);
        }
    }

    private void PushCall(Operator operation, IReadOnlyList<Expression> arguments)
    {
        foreach (var argument in arguments)
        {
            Push(argument);
        }

        if (vectors.For(operation) is { } instruction)
        {
            code.Emit(OpCodes.Call, instruction);
            return;
        }

        if (arguments.Count == 1)
        {
            code.Emit(OpCodes.Dup);
        }

        code.Emit(OpCodes.Ldc_I4, (int)operation);
        code.Emit(OpCodes.Call, vectors.AnyOperator);
    }

    private void PushAddress(int offset)
    {
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldc_I4, offset * sizeof(double));
        code.Emit(OpCodes.Add);
    }
}
