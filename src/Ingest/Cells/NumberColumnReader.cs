using System.Runtime.CompilerServices;
using Quadrat.Core.Tables;

namespace Quadrat.Ingest.Cells;

internal sealed class NumberColumnReader(DeclaredColumn declared, int mostRows, NumberReader numbers) : ColumnReader(declared)
{
    private const double LargestExactInteger = 1L << 53;

    private static readonly CellFault? NotWhole = CellFault.Unreadable("is not a whole number");
    private static readonly CellFault? TooLong = CellFault.Unreadable(
        "has too many digits to count exactly. Declare identifiers as text"
    );

    private readonly CellFault? _notAllowed = declared.AllowedNumbers is [] ? null : CellFault.NotAmong(declared.AllowedNumbers);
    private readonly CellFault _tooSmall = new("out of range", $"is below the minimum of {declared.Min}");
    private readonly CellFault _tooLarge = new("out of range", $"is above the maximum of {declared.Max}");
    private readonly double[] _values = GC.AllocateUninitializedArray<double>(mostRows);
    private readonly bool _isInteger = declared.Type == CellType.Integer;

    // Codes such as 999 are compared as numbers, so that 999.0 is missing too.
    private readonly double[] _missingNumbers =
    [
        .. declared
            .Missing.Select(text => NumberReader.TryStandard(text, out var value) ? value : double.NaN)
            .Where(double.IsFinite),
    ];

    public override CellFault? Store(int row, ReadOnlySpan<char> text, bool isStandard)
    {
        var value = double.NaN;
        var fault =
            text.IsEmpty || (!char.IsAsciiDigit(text[0]) && Declared.MeansMissing(text))
                ? CellFault.Missing
                : Parse(text, isStandard, out value) ?? Check(value);

        // Adding zero turns -0 into 0.
        _values[row] = fault is null ? value + 0.0 : double.NaN;
        return fault;
    }

    public override Column Build(int rows) =>
        new NumberColumn(Declared.Name, _values.AsMemory(0, rows), _isInteger) { Description = Declared.Description };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CellFault? Parse(ReadOnlySpan<char> text, bool isStandard, out double value)
    {
        if (
            (isStandard && NumberReader.TryStandard(text, out value))
            || numbers.Read(text, _isInteger, out value) is not { } complaint
        )
        {
            return null;
        }

        return Declared.MeansMissing(text) ? CellFault.Missing : CellFault.Unreadable(complaint);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CellFault? Check(double value) =>
        _missingNumbers.Length > 0 && _missingNumbers.Contains(value) ? CellFault.Missing
        : Declared.AllowedNumbers.Length > 0 && !Declared.AllowedNumbers.Contains(value) ? _notAllowed
        : _isInteger && !double.IsInteger(value) ? NotWhole
        : _isInteger && Math.Abs(value) >= LargestExactInteger ? TooLong
        : value < Declared.Min ? _tooSmall
        : value > Declared.Max ? _tooLarge
        : null;
}
