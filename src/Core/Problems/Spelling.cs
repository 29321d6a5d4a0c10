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
        return Nearest(typed, names) is { } nearest ? $"Did you mean \"{nearest}\"?"
            : names.Count == 0 ? "There are none to choose from."
            : $"Choose from: {string.Join(", ", names.Take(MostListed))}{(names.Count > MostListed ? ", …" : ".")}";
    }

    public static string? Nearest(string typed, IEnumerable<string> valid) =>
        typed.Length > LongestCompared
            ? null
            : valid
                .Select(name => (Name: name, Edits: Edits(typed.ToLowerInvariant(), name.ToLowerInvariant())))
                .Where(candidate => candidate.Edits <= Math.Max(1, Math.Max(typed.Length, candidate.Name.Length) * 2 / 5))
                .OrderBy(candidate => candidate.Edits)
                .Select(candidate => candidate.Name)
                .FirstOrDefault();

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours (optimal string alignment).</summary>
    private static int Edits(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
