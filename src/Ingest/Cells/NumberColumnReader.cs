using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Quadrat.Core.Tables;

namespace Quadrat.Ingest.Cells;

/// <summary>Stores whole numbers, real numbers, and true and false as 1 and 0.</summary>
internal sealed class NumberColumnReader(DeclaredColumn declared, int mostRows, NumberReader numbers) : ColumnReader(declared)
{
    private const double LargestExactInteger = 1L << 53;

    private static readonly CellFault? NotWhole = CellFault.Unreadable("is not a whole number");
    private static readonly CellFault? NotBoolean = CellFault.Unreadable("is not TRUE or FALSE, yes or no, or 1 or 0");
    private static readonly CellFault? TooLong = CellFault.Unreadable(
        "has too many digits to count exactly. Declare identifiers as text"
    );

    private readonly CellFault? _notAllowed = declared switch
    {
        { Type: CellType.Boolean } => NotBoolean,
        { AllowedNumbers: [] } => null,
        _ => CellFault.NotAmong(declared.AllowedNumbers),
    };

    private readonly CellFault _tooSmall = new("out of range", $"is below the minimum of {declared.Min}");
    private readonly CellFault _tooLarge = new("out of range", $"is above the maximum of {declared.Max}");
    private readonly double[] _values = GC.AllocateUninitializedArray<double>(mostRows);
    private readonly double[] _allowed = declared.Type == CellType.Boolean ? [0, 1] : declared.AllowedNumbers;
    private readonly bool _isInteger = declared.Type != CellType.Real;
    private readonly NumberDoubts _doubts = new(declared);

    // Codes such as 999 are compared as numbers, so that 999.0 is missing too.
    private readonly double[] _missingNumbers =
    [
        .. declared
            .Missing.Select(text => NumberReader.TryStandard(text, out var value) ? value : double.NaN)
            .Where(double.IsFinite),
    ];

    public override CellFault? Store(int row, ReadOnlySpan<char> text, CellOrigin origin)
    {
        var value = double.NaN;
        var fault =
            text.IsEmpty || (!char.IsAsciiDigit(text[0]) && Declared.MeansMissing(text))
                ? CellFault.Missing
                : Parse(row, text, origin, out value) ?? Check(row, text, value);

        // Adding zero turns -0 into 0.
        _values[row] = fault is null ? value + 0.0 : double.NaN;
        return fault;
    }

    public override Column Build(int rows) =>
        new NumberColumn(Declared.Name, _values.AsMemory(0, rows), _isInteger) { Description = Declared.Description };

    public override IEnumerable<ColumnDoubt> Doubts(int rows) => _doubts.All(_values.AsMemory(0, rows));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CellFault? Parse(int row, ReadOnlySpan<char> text, CellOrigin origin, out double value)
    {
        if (origin != CellOrigin.Written && NumberReader.TryStandard(text, out value))
        {
            _doubts.AddStored(row, origin, value);
            var isScaled = origin == CellOrigin.Percentage && Declared.Measurements.IsInPercent;
            value = isScaled ? double.Parse($"{100 * value:G15}") : value;
            return null;
        }

        return numbers.Read(text, _isInteger, out value) is { } complaint ? ParseWords(row, text, complaint, out value) : null;
    }

    /// <summary>
    /// A cell that is no plain number may be a spelling of missing, a truth value, or a number with a unit or limit.
    /// </summary>
    private CellFault? ParseWords(int row, ReadOnlySpan<char> text, string complaint, out double value)
    {
        value = double.NaN;
        if (Declared.MeansMissing(text))
        {
            return CellFault.Missing;
        }

        // In a column of 0 and 1 that is not declared boolean, F may as well be a female.
        var mayBeTruth = Declared.Type == CellType.Boolean || (Declared.IsZeroOrOne && text is not ("T" or "t" or "F" or "f"));
        if (mayBeTruth && Booleans.Read(text) is { } truth)
        {
            value = truth ? 1 : 0;
            return null;
        }

        if (Declared.Type == CellType.Boolean)
        {
            return NotBoolean;
        }

        var cell = MeasurementRules.Form.Match(new string(text));
        var number = cell.Groups["number"].ValueSpan;
        if (!cell.Success || number.Length == text.Length)
        {
            return CellFault.Unreadable(complaint);
        }

        var fault = CellFault.Unreadable(ReadMeasurement(cell, out value));
        if (fault is null && cell.Groups["limit"].Success)
        {
            _doubts.AddLimit(row, cell.Value, value);
        }

        return fault;
    }

    private string? ReadMeasurement(Match cell, out double value) =>
        numbers.Read(cell.Groups["number"].ValueSpan, _isInteger, out value) ?? Declared.Measurements.Apply(cell, ref value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CellFault? Check(int row, ReadOnlySpan<char> text, double value)
    {
        var isTooLong = Math.Abs(value) >= LargestExactInteger;
        if (isTooLong && !_isInteger)
        {
            _doubts.AddLong(row, text);
        }

        if (Math.Abs(value) >= 1000 && !_isInteger && text is [.., >= '0' and <= '9', ',' or '.', _, _, _])
        {
            _doubts.AddThousands(row, text, value);
        }

        return value switch
        {
            double.NaN => CellFault.Missing,
            _ when _missingNumbers.Length > 0 && _missingNumbers.Contains(value) => CellFault.Missing,
            _ when _allowed.Length > 0 && !_allowed.Contains(value) => _notAllowed,
            _ when _isInteger && !double.IsInteger(value) => NotWhole,
            _ when _isInteger && isTooLong => TooLong,
            _ when value < Declared.Min => _tooSmall,
            _ when value > Declared.Max => _tooLarge,
            _ => null,
        };
    }
}
