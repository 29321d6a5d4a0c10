namespace Quadrat.Core.Problems;

/// <summary>Finds the valid name that a mistyped one most likely meant.</summary>
public static class Spelling
{
    private const int MostListed = 20;
    private const int LongestCompared = 200;

    /// <summary>A sentence that offers the nearest name, or lists the names when none is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> valid)
    {
        var names = valid.Distinct().ToList();
        if (Nearest(typed, names) is { } nearest)
        {
            return $"Did you mean \"{nearest}\"?";
        }

        var listed = string.Join(", ", names.Take(MostListed));
        var ending = names.Count > MostListed ? ", …" : ".";
        return names.Count == 0 ? "There are none to choose from." : $"Choose from: {listed}{ending}";
    }

    /// <summary>The first name with the fewest edits, or null if all differ in more than two letters of five.</summary>
    public static string? Nearest(string typed, IEnumerable<string> valid)
    {
        if (typed.Length > LongestCompared)
        {
            return null;
        }

        string? nearest = null;
        var fewestEdits = int.MaxValue;
        foreach (var name in valid)
        {
            var edits = Edits(typed.ToLowerInvariant(), name.ToLowerInvariant());
            var longer = Math.Max(typed.Length, name.Length);
            var mostEdits = Math.Max(1, longer * 2 / 5);
            if (edits <= mostEdits && edits < fewestEdits)
            {
                nearest = name;
                fewestEdits = edits;
            }
        }

        return nearest;
    }

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours (optimal string alignment).</summary>
    private static int Edits(string a, string b)
    {
        // edits[i, j] turns the first i letters of a into the first j of b.
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                var byInsertionOrDeletion = Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1;
                var bySubstitution = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(byInsertionOrDeletion, bySubstitution);

                var areSwapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (areSwapped)
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
