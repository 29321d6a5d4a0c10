using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Quadrat.Statistics.Vectors;

/// <summary>
/// The rows of a sparse matrix, sorted by length and multiplied eight at a time (the sliced ELLPACK format of Kreutzer and others
/// 2014). Each row's sum stays in a register, where a list of entries would read and write it once for every entry.
/// </summary>
internal sealed class SparseRows
{
    private readonly int _rowCount;
    private readonly int _columnCount;
    private readonly Slice[] _slices;

    /// <summary>The eight rows of each slice. The last row is repeated, with no entries, to fill the last slice.</summary>
    private readonly int[] _rows;

    /// <summary>
    /// For each slice, the columns of its rows' first entries, then those of their second entries, and so on. Where eight such
    /// columns are consecutive, the first is stored with its bits inverted, and one load reads them all.
    /// </summary>
    private readonly int[] _columns;

    /// <summary>The value at each place of <see cref="_columns"/>, which is 0 after the end of a row.</summary>
    private readonly double[] _values;

    [MethodImpl(Lanes.Hot)]
    public SparseRows(ReadOnlySpan<SparseEntry> entries)
    {
        foreach (var entry in entries)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(Math.Min(entry.Row, entry.Column));
            _rowCount = Math.Max(_rowCount, entry.Row + 1);
            _columnCount = Math.Max(_columnCount, entry.Column + 1);
        }

        var lengths = new int[_rowCount];
        foreach (var entry in entries)
        {
            lengths[entry.Row]++;
        }

        _rows = LongestFirst(lengths);
        _slices = new Slice[_rows.Length / Lanes.Count];
        var nextPlaceOfRow = new int[_rowCount];
        var places = 0;
        for (var slice = 0; slice < _slices.Length; slice++)
        {
            var rows = _rows.AsSpan(slice * Lanes.Count, Lanes.Count);
            for (var lane = Lanes.Count - 1; lane >= 0; lane--)
            {
                nextPlaceOfRow[rows[lane]] = places + lane;
            }

            _slices[slice] = new Slice(lengths[rows[0]], AreConsecutive(rows), HoldsOnlyOnes: false);
            places += lengths[rows[0]] * Lanes.Count;
        }

        _columns = new int[places];
        _values = new double[places];
        _columns.AsSpan().Fill(-1);
        foreach (var entry in entries)
        {
            _columns[nextPlaceOfRow[entry.Row]] = entry.Column;
            _values[nextPlaceOfRow[entry.Row]] = entry.Value;
            nextPlaceOfRow[entry.Row] += Lanes.Count;
        }

        CompleteSlices();
        MarkConsecutiveColumns();
    }

    /// <summary>result += matrix × vector.</summary>
    [MethodImpl(Lanes.Hot)]
    public unsafe void AddProduct(ReadOnlySpan<double> vector, Span<double> result)
    {
        // Slicing checks the lengths once for all the entries.
        fixed (double* factors = vector[.._columnCount])
        fixed (double* sums = result[.._rowCount])
        fixed (double* values = _values)
        fixed (int* columns = _columns)
        fixed (int* allRows = _rows)
        {
            var rows = allRows;
            nint place = 0;
            foreach (var slice in _slices)
            {
                var sum = Vector512<double>.Zero;
                for (var end = place + slice.Depth * Lanes.Count; place < end; place += Lanes.Count)
                {
                    var gathered = Gather(factors, columns + place);
                    sum += slice.HoldsOnlyOnes ? gathered : gathered * Vector512.Load(values + place);
                }

                AddToRows(sum, sums, rows, slice.HasConsecutiveRows);
                rows += Lanes.Count;
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static unsafe Vector512<double> Gather(double* source, int* indexes)
    {
        if (indexes[0] < 0)
        {
            return Vector512.Load(source + ~indexes[0]);
        }

        var at = (uint*)indexes;
        return Vector512.Create(
            source[at[0]],
            source[at[1]],
            source[at[2]],
            source[at[3]],
            source[at[4]],
            source[at[5]],
            source[at[6]],
            source[at[7]]
        );
    }

    [MethodImpl(Lanes.Inline)]
    private static unsafe void AddToRows(Vector512<double> sum, double* target, int* rows, bool areConsecutive)
    {
        if (areConsecutive)
        {
            (Vector512.Load(target + rows[0]) + sum).Store(target + rows[0]);
            return;
        }

        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            target[rows[lane]] += sum[lane];
        }
    }

    /// <summary>The rows that have entries, by a counting sort, which keeps rows of one length in their order.</summary>
    [MethodImpl(Lanes.Hot)]
    private static int[] LongestFirst(int[] lengths)
    {
        var rowsOfLength = new List<int>?[lengths.Length == 0 ? 0 : lengths.Max() + 1];
        for (var row = 0; row < lengths.Length; row++)
        {
            rowsOfLength[lengths[row]] ??= [];
            rowsOfLength[lengths[row]]!.Add(row);
        }

        var rows = new List<int>();
        for (var length = rowsOfLength.Length - 1; length > 0; length--)
        {
            rows.AddRange(CollectionsMarshal.AsSpan(rowsOfLength[length]));
        }

        while (rows.Count % Lanes.Count != 0)
        {
            rows.Add(rows[^1]);
        }

        return [.. rows];
    }

    [MethodImpl(Lanes.Inline)]
    private static bool AreConsecutive(ReadOnlySpan<int> indexes) =>
        Vector256.Create(indexes) == Vector256<int>.Indices + Vector256.Create(indexes[0]);

    /// <summary>Points each empty place at a column in use, since another might hold NaN, and marks the slices of ones.</summary>
    [MethodImpl(Lanes.Hot)]
    private void CompleteSlices()
    {
        var place = 0;
        for (var slice = 0; slice < _slices.Length; slice++)
        {
            var columnInUse = _columns[place];
            var holdsOnlyOnes = true;
            for (var end = place + _slices[slice].Depth * Lanes.Count; place < end; place++)
            {
                _columns[place] = _columns[place] < 0 ? columnInUse : _columns[place];
                holdsOnlyOnes &= _values[place] == 1;
            }

            _slices[slice] = _slices[slice] with { HoldsOnlyOnes = holdsOnlyOnes };
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void MarkConsecutiveColumns()
    {
        for (var place = 0; place < _columns.Length; place += Lanes.Count)
        {
            if (AreConsecutive(_columns.AsSpan(place, Lanes.Count)))
            {
                _columns[place] = ~_columns[place];
            }
        }
    }

    /// <param name="Depth">The length of its longest row.</param>
    /// <param name="HoldsOnlyOnes">Its values need not be read, as is usual where a matrix picks out group effects.</param>
    private readonly record struct Slice(int Depth, bool HasConsecutiveRows, bool HoldsOnlyOnes);
}
