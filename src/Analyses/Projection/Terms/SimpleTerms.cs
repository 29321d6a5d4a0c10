namespace Quadrat.Analyses.Projection.Terms;

/// <summary>Numbers, or a factor's level, that are the same in every draw and year.</summary>
internal sealed class FixedTerm(object value, Varies varies = Varies.Never) : RateTerm(varies)
{
    public override object Compute(RateValues values) => value;
}

/// <summary>A column of the environment: its cell in the year's row, or else its typical value.</summary>
internal sealed class EnvironmentTerm(IReadOnlyList<object> byRow, object typical) : RateTerm(Varies.ByYear)
{
    public override object Compute(RateValues values) => values.Year.Row is { } row ? byRow[row] : typical;
}

/// <summary>A rate under its name, which is where an elasticity scales it.</summary>
internal sealed class NamedTerm : RateTerm
{
    private readonly string _name;
    private readonly RateTerm _value;

    public NamedTerm(string name, RateTerm value)
        : base(Varies.Never, value)
    {
        _name = name;
        _value = value;
        Rates.Add(name);
    }

    public override object Compute(RateValues values)
    {
        var numbers = values.Numbers(_value);
        var factor = values.FactorOn(_name);
        return factor == 1 ? numbers : Array.ConvertAll(numbers, number => number * factor);
    }
}
