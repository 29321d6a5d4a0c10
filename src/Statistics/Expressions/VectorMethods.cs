using System.Collections.Concurrent;
using System.Numerics;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Quadrat.Statistics.Expressions;

/// <summary>The methods of one of .NET's vector types, which all go by the same names.</summary>
internal sealed class VectorMethods(Type functions, Type type, int width)
{
    private static readonly Dictionary<Operator, string> Names = new()
    {
        [Operator.Negate] = nameof(Vector.Negate),
        [Operator.Exp] = nameof(Vector.Exp),
        [Operator.Log] = nameof(Vector.Log),
        [Operator.Abs] = nameof(Vector.Abs),
        [Operator.Floor] = nameof(Vector.Floor),
        [Operator.Sin] = nameof(Vector.Sin),
        [Operator.Cos] = nameof(Vector.Cos),
        [Operator.Add] = nameof(Vector.Add),
        [Operator.Subtract] = nameof(Vector.Subtract),
        [Operator.Multiply] = nameof(Vector.Multiply),
        [Operator.Divide] = nameof(Vector.Divide),
        [Operator.Min] = nameof(Vector.Min),
        [Operator.Max] = nameof(Vector.Max),
        [Operator.Less] = nameof(Vector.LessThan),
        [Operator.LessOrEqual] = nameof(Vector.LessThanOrEqual),
        [Operator.Equal] = nameof(Vector.Equals),
        [Operator.IfElse] = nameof(Vector.ConditionalSelect),
    };

    // Vector<T> stops at 256 bits even where the processor has 512.
    private static readonly VectorMethods Wide = new(typeof(Vector512), typeof(Vector512<double>), Vector512<double>.Count);
    private static readonly VectorMethods Portable = new(typeof(Vector), typeof(Vector<double>), Vector<double>.Count);

    private readonly ConcurrentDictionary<string, MethodInfo> _found = [];

    public Type Type => type;

    public int Width => width;

    public MethodInfo Broadcast => Find(nameof(Vector.Create), typeof(double));

    /// <summary>Takes two vectors and an operator that has no method of its own.</summary>
    public MethodInfo AnyOperator => typeof(VectorMethods).GetMethod(nameof(Compute))!.MakeGenericMethod(type);

    public static VectorMethods Choose(bool portable) => Vector512.IsHardwareAccelerated && !portable ? Wide : Portable;

    public static TVector Compute<TVector>(TVector a, TVector b, Operator operation)
        where TVector : struct
    {
        var result = default(TVector);
        ColumnArithmetic.Compute(operation, Cells(ref a), Cells(ref b), Cells(ref b), Cells(ref result));
        return result;

        static Span<double> Cells(ref TVector vector) => MemoryMarshal.Cast<TVector, double>(new Span<TVector>(ref vector));
    }

    public MethodInfo? For(Operator operation) => Names.TryGetValue(operation, out var name) ? Find(name) : null;

    public MethodInfo Find(string name) => Find(name, type);

    private MethodInfo Find(string name, Type argument) => _found.GetOrAdd(name, Search, argument);

    /// <summary>The overload with the fewest arguments, all of one type, that gives a vector of doubles.</summary>
    private MethodInfo Search(string name, Type argument) =>
        functions
            .GetMember(name, BindingFlags.Public | BindingFlags.Static)
            .Cast<MethodInfo>()
            .Select(method => method.IsGenericMethodDefinition ? method.MakeGenericMethod(typeof(double)) : method)
            .Where(method => method.ReturnType == type)
            .Where(method => method.GetParameters().All(given => given.ParameterType == argument))
            .MinBy(method => method.GetParameters().Length)!;
}
