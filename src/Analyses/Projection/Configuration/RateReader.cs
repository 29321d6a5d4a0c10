using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Configuration;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Projection.Configuration;

/// <summary>Reads rates, and gathers under names of their own those that are written in place.</summary>
/// <param name="stageKinds">The kind of each stage in the pipeline.</param>
/// <param name="declared">The names of the life cycle's rates. One of them means the rate, even if a stage has it too.</param>
internal sealed class RateReader(IReadOnlyDictionary<string, string> stageKinds, IReadOnlyList<string> declared)
{
    private const string Total = "total";
    private const string Pi = "pi";

    public OrderedDictionary<string, Rate> Rates { get; } = [];

    /// <summary>Reads a number, a stage's name, an expression or a fit's section.</summary>
    /// <param name="ownName">A rate that is being defined, and so cannot be what its definition means.</param>
    public Rate Read(Settings section, string key, string? ownName = null)
    {
        var place = new Place(section, key);
        if (section.IsSection(key))
        {
            return ReadFit(place);
        }

        if (section.IsNumber(key))
        {
            return new ExpressionRate(section.Number(key), place);
        }

        var text = section.Text(key).Trim();
        if (declared.Contains(text) && text != ownName)
        {
            return new ExpressionRate(new Variable(text), place);
        }

        return stageKinds.GetValueOrDefault(text) switch
        {
            FittedModelInput.Kind => new FitRate(text, place),
            not null when text is not (LifeCycle.Size or LifeCycle.Age) => new TableRate(text, place),
            _ => new ExpressionRate(Parse(text, place), place),
        };
    }

    /// <summary>Reads a rate that stands in a transition. A stage there becomes a rate under the stage's name.</summary>
    public Expression ReadInPlace(Settings section, string key) =>
        Read(section, key) switch
        {
            ExpressionRate rate => rate.Value,
            FitRate fit => Add(fit.Stage, fit),
            var table => Add(((TableRate)table).Reference, table),
        };

    /// <summary>Reads a fit's name, or its section.</summary>
    public FitRate ReadFit(Place place)
    {
        if (!place.Section.IsSection(place.Key))
        {
            return new FitRate(place.Section.Text(place.Key), place);
        }

        var section = place.Section.Section(place.Key);

        // TOML reads the key surv.int = 1 as a section that holds only numbers.
        if (section.Keys is [var part, ..] && section.Keys.All(section.IsNumber) && !section.Has("power"))
        {
            place.Reject($"A dot in a key starts a section. For a rate, write {place.Key}_{part} or \"{place.Key}.{part}\".");
        }

        return new FitRate(section.Text("fit"), place)
        {
            Covariates = ReadCovariates(section),
            Category = section.OptionalText("category"),
            Power = section.Number("power", 1, min: 0),
            IsFlatBeyondData = section.Choice("beyond_data", ["extend", "flat"], "extend") == "flat",
            IsGain = section.Flag("gain"),
            Reading = section.Choice("response", ["automatic", "as_written", "natural"], "automatic") switch
            {
                "as_written" => ResponseReading.AsWritten,
                "natural" => ResponseReading.Natural,
                _ => ResponseReading.Automatic,
            },
        };
    }

    public Dictionary<string, CovariateValue> ReadCovariates(Settings owner)
    {
        var section = owner.Section("covariates");
        return section.Keys.ToDictionary(key => key, key => ReadCovariate(new Place(section, key)));
    }

    /// <summary>Parses arithmetic in which totals may stand. A mistake is recorded at its line, and 0 stands in.</summary>
    public Expression Parse(string text, Place place)
    {
        if (new MisplacedNames(stageKinds, declared).In(text) is { } mistake)
        {
            place.Reject(mistake);
            return 0;
        }

        try
        {
            return Arithmetic(text, place);
        }
        catch (ExpressionException problem)
        {
            place.Reject(problem.Message);
            return 0;
        }
    }

    /// <summary>The parser reads <c>pi</c> as π unless it is told of a rate by that name.</summary>
    private Expression Arithmetic(string text, Place place)
    {
        var plain = WithoutTotals(text, place);
        var expression = Expression.Parse(plain);
        return declared.Contains(Pi) ? Expression.Parse(plain, [.. expression.Names(), Pi]) : expression;
    }

    private CovariateValue ReadCovariate(Place place)
    {
        if (place.Section.IsNumber(place.Key))
        {
            var number = place.Section.Number(place.Key);
            return new CovariateValue($"{number}", number, place);
        }

        var text = place.Section.Text(place.Key);
        try
        {
            return new CovariateValue(text, Arithmetic(text, place), place);
        }
        catch (ExpressionException)
        {
            return new CovariateValue(text, null, place);
        }
    }

    private string WithoutTotals(string text, Place place)
    {
        while (CallText.First(text, [Total]) is { } call)
        {
            if (call.Arguments is not [var state, var weight])
            {
                place.Reject("A total takes a state and an expression, as in total(plant, exp(size)).");
                return "0";
            }

            var total = new TotalRate(state.Trim('"', '\'', '`'), Parse(weight, place), place);
            text = call.ReplacedBy(Add($".{Total}", total).Name);
        }

        return text;
    }

    private Variable Add(string stem, Rate rate)
    {
        var name = stem;
        for (var copy = 2; Rates.ContainsKey(name) || declared.Contains(name); copy++)
        {
            name = $"{stem}_{copy}";
        }

        Rates[name] = rate;
        return new Variable(name);
    }
}
