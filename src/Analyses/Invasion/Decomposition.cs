using System.Numerics;
using System.Numerics.Tensors;

namespace Quadrat.Analyses.Invasion;

/// <summary>
/// The functional decomposition of Ellner et al. (2019). With r(S) the mean growth rate when only the variables in S
/// fluctuate, the term of S is ε(S) = r(S) − Σ ε(T) over the proper subsets T of S. Sets are bit masks.
/// </summary>
internal sealed class Decomposition
{
    private readonly int[][] _properSubsets;

    /// <param name="groupSizes">Consecutive variables whose interactions get terms of their own.</param>
    public Decomposition(IReadOnlyList<string> variables, IEnumerable<int> groupSizes)
    {
        var sets = new List<int> { 0 };
        var offset = 0;
        foreach (var size in groupSizes)
        {
            // Smaller sets come first, since a term is found from those of its subsets.
            var subsetsOfGroup = Enumerable.Range(1, (1 << size) - 1).OrderBy(set => BitOperations.PopCount((uint)set));
            sets.AddRange(subsetsOfGroup.Select(set => set << offset));
            offset += size;
        }

        _properSubsets = [.. Enumerable.Range(0, sets.Count).Select(TermsWithin)];
        Sets = [.. sets, (1 << variables.Count) - 1];
        Terms = ["constant", .. sets.Skip(1).Select(NameOf), "remainder"];

        int[] TermsWithin(int term) => [.. Enumerable.Range(0, term).Where(other => (sets[other] & ~sets[term]) == 0)];

        string NameOf(int set) => string.Join(':', variables.Where((_, i) => Holds(set, i)));
    }

    /// <summary>The sets whose growth rates are needed. The last holds every variable.</summary>
    public IReadOnlyList<int> Sets { get; }

    /// <summary>A name for each set; the remainder holds the interactions between groups.</summary>
    public IReadOnlyList<string> Terms { get; }

    public static bool Holds(int set, int variable) => (set & (1 << variable)) != 0;

    /// <summary>Turns the growth rates of <see cref="Sets"/> into terms, in place. They add up to the last rate.</summary>
    public void Split(Span<double> rates)
    {
        for (var term = 0; term < _properSubsets.Length; term++)
        {
            foreach (var subset in _properSubsets[term])
            {
                rates[term] -= rates[subset];
            }

            rates[^1] -= rates[term];
        }
    }

    /// <summary>δ = Δ / √(Σ Δ²), the sum leaving out the remainder; zero where no term tells invader from resident.</summary>
    public static void Normalise(ReadOnlySpan<double> differences, Span<double> normalised)
    {
        var length = TensorPrimitives.Norm(differences[..^1]);
        TensorPrimitives.Multiply(differences, length > 0 ? 1 / length : 0, normalised);
    }
}
