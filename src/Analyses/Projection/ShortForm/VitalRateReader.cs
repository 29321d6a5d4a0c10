using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.ShortForm;

/// <summary>Reads the short form's vital rates, each a fit or a constant, into the rates of a life cycle.</summary>
/// <param name="states">The states that a stand-in may name.</param>
internal sealed class VitalRateReader(RateReader reader, IReadOnlyList<string> states)
{
    /// <summary>The vital rates that the pipeline file gives, in its order of reading.</summary>
    public List<ShownRate> Shown { get; } = [];

    /// <summary>Adds a probability or an amount, and returns its name as an expression.</summary>
    /// <param name="describesPlants">Whether the rate varies with a plant's size and partner; a seed has neither.</param>
    public Variable Add(string name, Place place, FitRole role, bool describesPlants, double? fallback = null)
    {
        var (section, key) = place;
        var isFit = section.IsSection(key) || section.Find(key)?.Value is string;
        var most = role == FitRole.Probability ? 1 : double.MaxValue;
        Rate rate = isFit
            ? ReadFit(place, role, describesPlants)
            : new ExpressionRate(section.Number(key, fallback, 0, most), place);
        if (section.Has(key))
        {
            Shown.Add(new ShownRate(name, name));
        }

        return Add(name, rate);
    }

    public Variable Add(string name, Rate rate)
    {
        reader.Rates[name] = rate;
        return new Variable(name);
    }

    public FitRate ReadFit(Place place, FitRole role, bool describesPlants)
    {
        var sameAs = new Dictionary<string, string>();
        if (describesPlants && place.Section.IsSection(place.Key))
        {
            var standIns = place.Section.Section(place.Key).Section("same_as");
            sameAs = standIns.Keys.ToDictionary(state => state, state => standIns.Text(state));
        }

        foreach (var state in sameAs.Keys.Concat(sameAs.Values).Except(states))
        {
            place.Reject($"\"{state}\" in same_as is not a partner state. {Spelling.Suggest(state, states)}");
        }

        return reader.ReadFit(place) with
        {
            Role = role,
            FollowsSize = describesPlants || role == FitRole.Size,
            FollowsState = describesPlants && states.Count > 1,
            SameAs = sameAs,
        };
    }

    public static SizeOnArrival Normal(Expression mean, Expression sd, Place place) =>
        new(place, new Variable(SizeOnArrival.Draw), new DistributionCall("normal", [mean, sd]));

    /// <summary>The section of a size that is written as a Gaussian's constants; null where it is a fit.</summary>
    public static Settings? Constants(Place place)
    {
        if (!place.Section.IsSection(place.Key))
        {
            return null;
        }

        var section = place.Section.Section(place.Key);
        return section.Has("fit") ? null : section;
    }
}
