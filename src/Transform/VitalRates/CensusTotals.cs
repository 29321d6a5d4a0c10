namespace Quadrat.Transform.VitalRates;

/// <summary>One census in numbers, with what happened between it and the next.</summary>
/// <param name="Years">The individuals alive at it.</param>
/// <param name="Parents">Those of them whose sites were searched for recruits at the next census.</param>
/// <param name="Recruits">What that search found.</param>
internal sealed record CensusTotals(double Time, List<LifeYear> Years, List<LifeYear> Parents, List<LifeYear> Recruits)
{
    public int Survivors => Years.Count(year => year.Survived == true);

    public int KnownFates => Years.Count(year => year.Survived is not null);

    public int Missed => Years.Count(year => year.Evidence is Evidence.Missed or Evidence.Revived);

    /// <summary>NaN where no fate is known.</summary>
    public double Survival => (double)Survivors / KnownFates;

    public double RecruitsPerIndividual => Parents.Count == 0 ? double.NaN : (double)Recruits.Count / Parents.Count;

    public static List<CensusTotals> Of(Lives lives)
    {
        var recruits = lives.Years.Where(year => year.Arrival == Arrival.Recruit).ToLookup(year => year.Census);
        return
        [
            .. from census in lives.Years.GroupBy(year => year.Census)
               orderby census.Key
               let parents = census.Where(year => lives.Visits.ShowsRecruitsAt(year.Site, year.Census + 1))
               select new CensusTotals(lives.TimeOf(census.Key), [.. census], [.. parents], [.. recruits[census.Key + 1]]),
        ];
    }

    /// <summary>
    /// The parents' offspring in all, where those that were not counted have the mean of the others; NaN if none was counted.
    /// With no column of offspring, parents count by their measured size on the log scale, and otherwise alike.
    /// </summary>
    public double Offspring(Lives lives)
    {
        var active = Parents.FindAll(parent => !parent.IsDormant);
        var known = active.Select(Weight).Where(double.IsFinite).ToList();
        return known.Count == 0 ? double.NaN : known.Average() * active.Count;

        double Weight(LifeYear parent)
        {
            if (lives.Columns.Offspring is not null)
            {
                return parent.Offspring;
            }

            return lives.Columns.Size is not null && lives.Rules.Scale == SizeScale.Log ? Math.Exp(parent.Size) : 1;
        }
    }
}
