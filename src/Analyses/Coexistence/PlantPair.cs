namespace Quadrat.Analyses.Coexistence;

/// <summary>Two annual plants with known parameters (Cervantes-Loreto et al. 2023, equations 5 to 7).</summary>
internal readonly record struct PlantPair(Competitor First, Competitor Second)
{
    public double Determinant => First.OwnAlpha * Second.OwnAlpha - First.RivalAlpha * Second.RivalAlpha;

    /// <summary>The plants of each species at which both stand still, of either sign; NaN if the matrix is singular.</summary>
    public (double First, double Second) Equilibrium =>
        Determinant == 0
            ? (double.NaN, double.NaN)
            : (
                (Second.OwnAlpha * First.Rate - First.RivalAlpha * Second.Rate) / Determinant,
                (First.OwnAlpha * Second.Rate - Second.RivalAlpha * First.Rate) / Determinant
            );

    /// <summary>What mutual invasion predicts, with each resident at its own equilibrium.</summary>
    public CompetitionOutcome ByInvasion => Given(First.Invades(Second), Second.Invades(First));

    /// <summary>What the signs of the equilibrium suggest. They mislead when the determinant is negative.</summary>
    public CompetitionOutcome BySigns =>
        (Equilibrium.First > 0, Equilibrium.Second > 0) switch
        {
            (true, true) => CompetitionOutcome.Coexist,
            (true, false) => CompetitionOutcome.FirstWins,
            (false, true) => CompetitionOutcome.SecondWins,
            _ => CompetitionOutcome.Neither,
        };

    /// <summary>NaN unless all four coefficients are competitive.</summary>
    public double NicheOverlap =>
        IsCompetitive ? Math.Sqrt(First.RivalAlpha * Second.RivalAlpha / (First.OwnAlpha * Second.OwnAlpha)) : double.NaN;

    /// <summary>The second's fitness over the first's. They coexist when it lies between the overlap and its inverse.</summary>
    public double FitnessRatio =>
        IsCompetitive && First.GrowsAlone && Second.GrowsAlone
            ? Second.Rate / First.Rate * Math.Sqrt(First.RivalAlpha * First.OwnAlpha / (Second.RivalAlpha * Second.OwnAlpha))
            : double.NaN;

    /// <summary>γ: the area of vital rates at which each species has a monoculture within its limits.</summary>
    public double MonocultureArea => First.MonocultureRange * Second.MonocultureRange;

    private bool IsCompetitive => First is { OwnAlpha: > 0, RivalAlpha: > 0 } && Second is { OwnAlpha: > 0, RivalAlpha: > 0 };

    /// <summary>Each species limits itself, and they do not help each other by more than that.</summary>
    private bool IsBoundedTogether => First.OwnAlpha > 0 && Second.OwnAlpha > 0 && (Determinant > 0 || First.RivalAlpha > 0);

    /// <summary>The outcome that follows from whether each species increases when rare among the other.</summary>
    public CompetitionOutcome Given(bool firstInvades, bool secondInvades)
    {
        if (double.IsInfinity(First.PlantsAlone + Second.PlantsAlone))
        {
            return CompetitionOutcome.Unbounded;
        }

        return (firstInvades, secondInvades) switch
        {
            (true, true) => IsBoundedTogether ? CompetitionOutcome.Coexist : CompetitionOutcome.Unbounded,
            (true, false) => First.GrowsAlone ? CompetitionOutcome.FirstWins : CompetitionOutcome.Neither,
            (false, true) => Second.GrowsAlone ? CompetitionOutcome.SecondWins : CompetitionOutcome.Neither,
            _ => First.GrowsAlone ? CompetitionOutcome.Priority : CompetitionOutcome.Neither,
        };
    }

    /// <summary>β: the box of allowed abundances, carried into vital rates by the matrix and cut at the models' bounds.</summary>
    public ConvexPolygon FeasibilityDomain()
    {
        var first = First.Limits;
        var second = Second.Limits;
        var a = first.MostPlants;
        var b = second.MostPlants;
        return new ConvexPolygon([RatesAt(0, 0), RatesAt(a, 0), RatesAt(a, b), RatesAt(0, b)])
            .Where(point => point.X - first.LowestRate)
            .Where(point => first.HighestRate - point.X)
            .Where(point => point.Y - second.LowestRate)
            .Where(point => second.HighestRate - point.Y);
    }

    public bool IsAboveLimit(CompetitionOutcome outcome) =>
        outcome switch
        {
            CompetitionOutcome.FirstWins => First.PlantsAlone > First.Limits.MostPlants,
            CompetitionOutcome.SecondWins => Second.PlantsAlone > Second.Limits.MostPlants,
            CompetitionOutcome.Coexist => Equilibrium.First > First.Limits.MostPlants
                || Equilibrium.Second > Second.Limits.MostPlants,
            _ => false,
        };

    private RatePoint RatesAt(double first, double second) =>
        new(First.OwnAlpha * first + First.RivalAlpha * second, Second.RivalAlpha * first + Second.OwnAlpha * second);
}
