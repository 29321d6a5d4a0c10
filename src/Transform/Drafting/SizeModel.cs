using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Drafting;
using Quadrat.Transform.VitalRates;

namespace Quadrat.Transform.Drafting;

/// <summary>Drafts an integral projection model with one size.</summary>
internal sealed class SizeModel(CensusReading census, DraftStages stages, string? unit) : ILifeCycleDraft
{
    private const string State = "individual";
    private const int FewestForAFit = 5;

    /// <summary>The number of deaths, breeders or steps of growth from which a rate may bend with size.</summary>
    private const int FewestForACurve = 60;

    private readonly List<(double X, double Y)> _steps =
    [
        .. census
            .Table.Numbers("size")
            .Zip(census.Table.Numbers("size_next"))
            .Where(step => double.IsFinite(step.First + step.Second)),
    ];

    private double GrowthSd => Math.Sqrt(ScaleGuess.ResidualVariance(_steps));

    public void AddSurvivalFits()
    {
        if (_steps.Count < 2 * FewestForAFit || _steps.DistinctBy(step => step.X).Count() < FewestForAFit || GrowthSd < 1e-9)
        {
            throw new PipelineException(
                $"{census.Lives.Columns.Size} varies too little to model growth. If it holds classes, name it with --stage."
            );
        }

        stages.AddFit(
            "fit-survival",
            "The chance of living to the next census.",
            "bernoulli",
            $"survived ~ {Terms(Rarer("survived"))}"
        );
        stages.AddFit(
            "fit-growth",
            "A survivor's next size.",
            "gaussian",
            $"size_next ~ {Terms(_steps.Count)}",
            yearSd: GrowthSd / 2,
            second: _steps.Count >= FewestForACurve ? "sigma ~ size" : null
        );
    }

    public void AddProjection()
    {
        var factors = OffspringRates().ToList();
        var recruitment = stages.AddRecruitmentFit("1");
        var recruitSize = RecruitSize();
        var projection = stages.AddProjection().Add("size_label", SizeLabel());
        projection.Add("states", DraftSection.Inline((State, DraftSection.Inline(("mesh", Mesh())))));

        var rates = stages.AddPart("rates").Add("survival", stages.Name("fit-survival"));
        factors.ForEach(factor => rates.Add(factor.Name, factor.Value));
        rates.Add(
            "establishment",
            DraftSection.Inline(("fit", recruitment), ("covariates", DraftSection.Inline(("offspring", 1))))
        );

        var produce = string.Join(" * ", factors.Select(factor => factor.Name).Append("establishment"));
        stages
            .AddTransition()
            .Add("from", State)
            .Add("to", State)
            .Add("survive", "survival")
            .Add("size", stages.Name("fit-growth"));
        stages.AddTransition().Add("from", State).Add("to", State).Add("produce", produce).Add("size", recruitSize);
    }

    private static string Terms(int cases) => cases >= FewestForACurve ? "size + I(size^2)" : "size";

    private int Rarer(string flag) => Math.Min(census.Count(flag, value => value == 0), census.Count(flag, value => value == 1));

    /// <summary>Whether an individual breeds and how much are fitted apart, since one curve seldom suits both.</summary>
    private IEnumerable<(string Name, string Value)> OffspringRates()
    {
        if (census.Lives.Columns.Offspring is not { } column)
        {
            if (census.Lives.Rules.Scale == SizeScale.Log)
            {
                yield return ("share_of_offspring", "exp(size)");
            }

            yield break;
        }

        if (census.Count("reproduced", reproduced => reproduced == 0) > 0)
        {
            var formula = $"reproduced ~ {Terms(Rarer("reproduced"))}";
            yield return (
                "reproduction",
                stages.AddFit("fit-reproduction", $"The chance of any {column}.", "bernoulli", formula)
            );
        }

        var counts = census.Table.Numbers("offspring_if_any").Where(double.IsFinite).ToList();
        if (counts.Count < FewestForAFit || counts.Distinct().Count() == 1)
        {
            yield return ("brood", $"{counts.Average():G6}");
            yield break;
        }

        var family = census.Table["offspring_if_any"].Type == ColumnType.Integer ? "truncated_negative_binomial" : "gamma";
        yield return (
            "brood",
            stages.AddFit(
                "fit-offspring",
                $"The {column} of those with any.",
                family,
                $"offspring_if_any ~ {Terms(counts.Count)}"
            )
        );
    }

    private object RecruitSize()
    {
        var sizes = census.Table.Numbers("recruit_size").Where(double.IsFinite).ToList();
        if (sizes.Distinct().Count() < 2 || sizes.Count < FewestForAFit)
        {
            return sizes.Count > 0 ? sizes.Average() : _steps.Min(step => step.X);
        }

        var name = stages.Name("fit-recruit-size");
        var fit = DraftSection.Stage(name, "fit", "The size of a recruit at its first census.");
        stages.Add(fit.Add("data", $"{stages.Lives}.recruits").Add("family", "gaussian").Add("formula", "recruit_size ~ 1"));
        return name;
    }

    /// <summary>Bins must be narrower than a year's scatter in growth, or slow growers would never leave theirs.</summary>
    private int Mesh()
    {
        var range = _steps.Max(step => step.Y) - _steps.Min(step => step.X);
        return Math.Clamp(50 * (int)Math.Ceiling(2 * range / GrowthSd / 50), 100, 500);
    }

    private string SizeLabel()
    {
        var size = unit is null ? census.Lives.Columns.Size! : $"{census.Lives.Columns.Size}, {unit}";
        var label = size.Replace('_', ' ');
        return census.Lives.Rules.Scale == SizeScale.Raw ? label : $"{census.Lives.Rules.Scale.Word()}({label})";
    }
}
