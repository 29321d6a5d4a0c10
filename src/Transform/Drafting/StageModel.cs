using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Drafting;
using Quadrat.Transform.VitalRates;

namespace Quadrat.Transform.Drafting;

/// <summary>Drafts a stage matrix.</summary>
internal sealed class StageModel(CensusReading census, DraftStages stages) : ILifeCycleDraft
{
    private const int MostStages = 20;

    /// <summary>Stages are in the order in which individuals tend to reach them.</summary>
    private readonly List<string> _states = InOrderOfAge(census.Lives);

    public void AddSurvivalFits()
    {
        if (_states.Count is < 2 or > MostStages)
        {
            throw new PipelineException(
                $"A stage matrix needs 2 to {MostStages} stages, but the column has {_states.Count} with enough individuals. "
                    + "If it holds measurements, name it with --size."
            );
        }

        stages.AddFit("fit-fate", "The stage at the next census, or death.", "categorical", "fate ~ 0 + stage");
        stages.Sections[^1].Add("reference", DraftSection.Inline(("fate", LifeTable.DeadFate)));
    }

    public void AddProjection()
    {
        var hasOffspring = census.Lives.Columns.Offspring is not null;
        var offspring = hasOffspring ? AddOffspringFit() : null;
        var recruitment = new CensusTables(census.Lives, census.Censuses).Recruitment();
        var entered = _states.Intersect(recruitment.Texts("stage").OfType<string>()).ToList();
        var establishment = stages.AddRecruitmentFit(entered.Count > 1 ? "0 + stage" : "1");
        var parents = _states.FindAll(state =>
            !hasOffspring || census.Lives.Years.Any(year => year.Stage == state && year.Offspring > 0)
        );

        stages.AddProjection();
        var states = stages.AddPart("states");
        _states.ForEach(state => states.Add(state, DraftSection.Inline()));

        var rates = stages.AddPart("rates");
        var taken = new List<string>();
        var broods = parents.ToDictionary(
            parent => parent,
            parent => offspring is null ? "" : $"{AddRate("offspring", offspring, parent, null)} * "
        );
        var recruits = entered.ToDictionary(
            state => state,
            state => AddRate("establishment", establishment, entered.Count > 1 ? state : null, 1)
        );

        stages
            .AddTransition()
            .Add("survive", stages.Name("fit-fate"), "With no from and to, this gives every move between stages.");
        foreach (var (parent, state) in parents.SelectMany(parent => entered.Select(state => (parent, state))))
        {
            stages.AddTransition().Add("from", parent).Add("to", state).Add("produce", broods[parent] + recruits[state]);
        }

        string AddRate(string what, string fit, string? stage, int? perOffspring)
        {
            var name = Names.Free(Names.Simplify($"{what} {stage}"), taken);
            taken.Add(name);
            var covariates = DraftSection.Inline(("stage", stage), ("offspring", perOffspring));
            rates.Add(name, DraftSection.Inline(("fit", fit), ("covariates", covariates)));
            return name;
        }
    }

    private static List<string> InOrderOfAge(Lives lives)
    {
        var individual = new RowKey(lives.Table, lives.Columns.Individual);
        var ages =
            from life in lives.Years.GroupBy(year => year.Row, individual)
            from year in life.Index()
            where year.Item.Stage is not null
            group year.Index by year.Item.Stage;
        return [.. ages.OrderBy(stage => stage.Average()).Select(stage => stage.Key!)];
    }

    /// <summary>Each of these families gives a stage its plain mean, and the negative binomial an honest interval too.</summary>
    private string AddOffspringFit()
    {
        var isWhole = census.Table["offspring"].Type == ColumnType.Integer;
        var family =
            !isWhole ? "hurdle_gamma"
            : census.Count("offspring", count => count > 1) == 0 ? "bernoulli"
            : "negative_binomial";
        var comment = $"The {census.Lives.Columns.Offspring} of an individual in each stage.";
        return stages.AddFit(
            "fit-offspring",
            comment,
            family,
            "offspring ~ 0 + stage",
            second: isWhole ? null : "hu ~ 0 + stage"
        );
    }
}
