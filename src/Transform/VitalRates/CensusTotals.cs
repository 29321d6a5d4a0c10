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
    /// The standard error of the mean yearly growth that comes from having seen only these years: the variance between them,
    /// less what binomial deaths and Poisson recruits would give, over their number. Each year's recruits are scaled to the
    /// mean crop of offspring, so that a changing mix of sizes does not pass for changing years.
    /// </summary>
    public static double ErrorFromYears(IEnumerable<CensusTotals> censuses, Lives lives)
    {
        var whole = censuses.Where(census => census.KnownFates > 0 && census.Offspring(lives) > 0).ToList();
        if (whole.Count < 2)
        {
            return 0;
        }

        var meanCrop = whole.Average(census => census.Offspring(lives) / census.Parents.Count);
        var weights = whole.ConvertAll(census => meanCrop / census.Offspring(lives));
        var rates = whole.Zip(weights, (census, weight) => census.Survival + weight * census.Recruits.Count).ToList();
        var mean = rates.Average();
        var variance = rates.Sum(rate => Math.Pow(rate - mean, 2)) / (rates.Count - 1);
        var fromDeaths = whole.Average(census => census.Survival * (1 - census.Survival) / census.KnownFates);
        var fromRecruits = whole.Zip(weights, (census, weight) => weight * weight * census.Recruits.Count).Average();
        return Math.Sqrt(Math.Max(0, variance - fromDeaths - fromRecruits) / rates.Count);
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
