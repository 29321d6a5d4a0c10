namespace Quadrat.Samples.Cholla;

/// <summary>One May's measurements of a living plant, in cm.</summary>
internal sealed record Visit(double Height, double Width, double Perp, Partner Partner, int GoodBuds, int AbortedBuds)
{
    public double Size => Math.Log(Math.PI / 3 * Height * Math.Pow((Width + Perp) / 4, 2));
}

/// <summary>How a plant came to be tagged.</summary>
internal enum Origin
{
    Founder,
    Recruit,
    Overlooked,
}

/// <summary>A tagged plant, with a visit for every year in which it was alive.</summary>
internal sealed record Cactus(string Plot, string Tag, Origin Origin, SortedDictionary<int, Visit> Visits);
