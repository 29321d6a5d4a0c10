using MathNet.Numerics.LinearAlgebra;

namespace Quadrat.Analyses.Coexistence.Communities;

/// <summary>
/// Any number of annual plants with known parameters. At equilibrium r = A n, where n counts plants.
/// A subset of the species is an integer whose bit i is set if it holds species i.
/// </summary>
/// <param name="Rates">The vital rates r.</param>
/// <param name="Alphas">A: the effect of a plant of the column's species on the row's.</param>
/// <param name="Responses">How fast each species' N′/N falls with its crowding, at equilibrium.</param>
internal sealed record PlantCommunity(Vector<double> Rates, Matrix<double> Alphas, double[] Responses, YearlyGrowth[] Growth)
{
    public int Count => Rates.Count;

    public int Everyone => (1 << Count) - 1;

    public int[] Members(int subset) => [.. Enumerable.Range(0, Count).Where(species => (subset & (1 << species)) != 0)];

    /// <summary>What becomes of the members by themselves, started at their equilibrium.</summary>
    public EquilibriumKind EquilibriumOf(int subset)
    {
        var members = Members(subset);
        if (members.Length == 0)
        {
            return EquilibriumKind.Stable;
        }

        var alphas = CreateMatrix.Dense(members.Length, members.Length, (i, j) => Alphas[members[i], members[j]]);
        var plants = alphas.LU().Solve(CreateVector.Dense(members.Length, i => Rates[members[i]]));
        if (!plants.ForAll(count => count > 0 && double.IsFinite(count)))
        {
            return EquilibriumKind.NotFeasible;
        }

        // The yearly map's Jacobian is I − diag(n × response) A, and a disturbance dies away if no eigenvalue reaches 1 in size.
        var feedback = alphas.MapIndexed((i, _, alpha) => plants[i] * Responses[members[i]] * alpha);
        var isStable = feedback.Evd(Symmetricity.Asymmetric).EigenValues.All(value => (1 - value).Magnitude < 1);
        return isStable ? EquilibriumKind.Stable : EquilibriumKind.Unstable;
    }
}

/// <summary>An equilibrium is feasible if every member has some plants. Only a feasible one is stable or unstable.</summary>
internal enum EquilibriumKind
{
    NotFeasible,
    Unstable,
    Stable,
}
