using System.Numerics.Tensors;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>Where the plants of an absent partner go.</summary>
public enum AbsenceRule
{
    /// <summary>To the remaining partners, in proportion.</summary>
    Release,

    /// <summary>To vacancy.</summary>
    Frequency,

    /// <summary>Occupied plants are split evenly among the partners present.</summary>
    Equal,
}

/// <summary>A community of partners under one rule.</summary>
/// <param name="Partners">The states present besides vacancy, counted from 1.</param>
public sealed record Scenario(string Name, IReadOnlyList<int> Partners, AbsenceRule Rule = AbsenceRule.Release)
{
    public IEnumerable<int> States => Partners.Prepend(0);

    /// <summary>
    /// The same under <see cref="AbsenceRule.Release"/> where its rule makes no difference, so that it runs only once.
    /// </summary>
    public Scenario Simplest(int allPartners) =>
        Partners.Count == 0
        || (Rule, Partners.Count) == (AbsenceRule.Equal, 1)
        || (Rule, Partners.Count) == (AbsenceRule.Frequency, allPartners)
            ? this with
            {
                Rule = AbsenceRule.Release,
            }
            : this;

    /// <summary>
    /// The probability of each of <see cref="States"/> next year, from the probabilities with every partner present.
    /// </summary>
    public double[][] Restrict(IReadOnlyList<double[]> turnover)
    {
        var bins = turnover[0].Length;
        var (present, occupied) = (new double[bins], new double[bins]);
        for (var state = 1; state < turnover.Count; state++)
        {
            TensorPrimitives.Add(occupied, turnover[state], occupied);
            if (Partners.Contains(state))
            {
                TensorPrimitives.Add(present, turnover[state], present);
            }
        }

        var restricted = States.Select(_ => new double[bins]).ToArray();
        for (var bin = 0; bin < bins; bin++)
        {
            var vacant = 1.0;
            for (var index = 1; index < restricted.Length; index++)
            {
                var own = turnover[Partners[index - 1]][bin];
                restricted[index][bin] =
                    Rule == AbsenceRule.Frequency ? own
                    : Rule == AbsenceRule.Release && present[bin] > 0 ? occupied[bin] * (own / present[bin])
                    : occupied[bin] / Partners.Count;
                vacant -= restricted[index][bin];
            }

            restricted[0][bin] = vacant;
        }

        return restricted;
    }
}
