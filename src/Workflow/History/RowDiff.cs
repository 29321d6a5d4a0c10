using Quadrat.Core.Tables;

namespace Quadrat.Workflow.History;

/// <summary>
/// The rows added, removed and revised between two versions of a table. Equal rows cancel first, whatever their order;
/// those left pair up by key, so a repeated key is never counted twice.
/// </summary>
internal sealed record RowDiff(
    IReadOnlyList<int> Added,
    IReadOnlyList<int> Removed,
    IReadOnlyList<(int Before, int After)> Revised
)
{
    public static RowDiff Between(Table before, Table after, IReadOnlyList<string> key)
    {
        var shared = ComparedColumns(before, after);
        var removed = Enumerable.Range(0, before.RowCount).ToList();
        var added = Enumerable.Range(0, after.RowCount).ToList();
        Pair(Fingerprints(before, shared), Fingerprints(after, shared), removed, added);
        var revised =
            key.Count > 0 && key.All(shared.Contains)
                ? Pair(Fingerprints(before, key), Fingerprints(after, key), removed, added)
                : [];
        return new RowDiff(added, removed, revised);
    }

    /// <summary>The columns of both versions, without the file and line: a row that only moved has not changed.</summary>
    public static List<string> ComparedColumns(Table before, Table after) =>
        [.. after.WithoutPlaces().ColumnNames.Where(before.Has)];

    /// <summary>Takes the rows with equal fingerprints out of both lists and returns them as pairs.</summary>
    private static List<(int Before, int After)> Pair(ulong[] before, ulong[] after, List<int> beforeRows, List<int> afterRows)
    {
        var left = beforeRows.OrderBy(row => before[row]).ToList();
        var right = afterRows.OrderBy(row => after[row]).ToList();
        var pairedBefore = new bool[before.Length];
        var pairedAfter = new bool[after.Length];
        var pairs = new List<(int Before, int After)>();
        var i = 0;
        var j = 0;
        while (i < left.Count && j < right.Count)
        {
            var order = before[left[i]].CompareTo(after[right[j]]);
            if (order == 0)
            {
                pairs.Add((left[i], right[j]));
                pairedBefore[left[i]] = true;
                pairedAfter[right[j]] = true;
            }

            i += order <= 0 ? 1 : 0;
            j += order >= 0 ? 1 : 0;
        }

        beforeRows.RemoveAll(row => pairedBefore[row]);
        afterRows.RemoveAll(row => pairedAfter[row]);
        return pairs;
    }

    private static ulong[] Fingerprints(Table table, IEnumerable<string> columns)
    {
        var fingerprints = new ulong[table.RowCount];
        foreach (var column in columns.Select(name => table[name]))
        {
            var levels = column is TextColumn texts ? texts.Levels.Select(Fingerprint).ToArray() : [];
            for (var row = 0; row < fingerprints.Length; row++)
            {
                var cell = column switch
                {
                    _ when column.IsMissing(row) => ulong.MaxValue,
                    NumberColumn numbers => BitConverter.DoubleToUInt64Bits(numbers.Values[row]),
                    _ => levels[((TextColumn)column).Codes[row]],
                };
                fingerprints[row] = Mix(fingerprints[row], cell);
            }
        }

        return fingerprints;
    }

    private static ulong Fingerprint(string text)
    {
        var hash = 1UL;
        foreach (var letter in text)
        {
            hash = Mix(hash, letter);
        }

        return hash;
    }

    /// <summary>Folds the two halves of a 128-bit product together, so that every bit of the input reaches the hash.</summary>
    private static ulong Mix(ulong hash, ulong value)
    {
        var high = Math.BigMul(hash ^ 0x2D358DCCAA6C78A5, value ^ 0x8BB84B93962EACC9, out var low);
        return high ^ low;
    }
}
