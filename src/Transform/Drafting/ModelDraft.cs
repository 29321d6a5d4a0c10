using Quadrat.Core.Problems;
using Quadrat.Ingest.Drafting;
using Quadrat.Transform.VitalRates;

namespace Quadrat.Transform.Drafting;

/// <summary>The drafted stages that take a census of marked individuals to a projection.</summary>
public sealed class ModelDraft
{
    private const int FewestFates = 5;
    private const int FewestRecruits = 3;

    private readonly CensusReading _census;
    private readonly DraftStages _stages;

    /// <param name="takenNames">The pipeline's other stages.</param>
    /// <exception cref="PipelineException">The census cannot carry a model.</exception>
    public ModelDraft(SourceDraft source, CensusChoices choices, IEnumerable<string> takenNames, CancellationToken cancellation)
    {
        _census = new CensusReading(source, choices, cancellation);
        _stages = new DraftStages(_census, takenNames);
        RequireFates();
        AddDataStages(source.Name);
        ILifeCycleDraft model = Columns.Size is { } size
            ? new SizeModel(_census, _stages, source.UnitOf(size))
            : new StageModel(_census, _stages);
        model.AddSurvivalFits();
        if (
            _census.Censuses.Where(census => census.Offspring(_census.Lives) > 0).Sum(census => census.Recruits.Count)
            < FewestRecruits
        )
        {
            Doubts.Add(
                "No projection was drafted: the census shows next to no recruits that follow offspring, so it cannot give λ."
            );
            return;
        }

        model.AddProjection();
        Headline = _stages.ResultKey(_stages.YearsVary ? "lambda_s" : "lambda");
        AddComparison();
    }

    /// <summary>The key of the growth rate; null if there is no projection.</summary>
    public string? Headline { get; }

    /// <summary>What was assumed and what to look at, a sentence or two each.</summary>
    public List<string> Doubts { get; } = [];

    public string Summary =>
        $"{_census.Lives.Sightings.Individuals.Count:N0} individuals ({string.Join(", ", Columns.Individual)}) "
        + $"over {_census.Censuses.Count} censuses, with {_census.Count("survived", survived => survived == 0):N0} deaths "
        + $"and {_census.Count("recruit", recruit => recruit == 1):N0} recruits";

    private CensusColumns Columns => _census.Lives.Columns;

    public string ToToml() => string.Join('\n', _stages.Sections);

    private static object? OneOrList(IReadOnlyList<string> names) => names.Count > 1 ? names : names.SingleOrDefault();

    private void RequireFates()
    {
        var survivors = _census.Count("survived", survived => survived == 1);
        var deaths = _census.Count("survived", survived => survived == 0);
        if (survivors < FewestFates || deaths < FewestFates)
        {
            throw new PipelineException(
                $"Between censuses, these columns show {survivors:N0} survivors and {deaths:N0} deaths, which is too few "
                    + "for a model. Check that --individual names the same individual at every census, and --time the census."
            );
        }
    }

    private void AddDataStages(string source)
    {
        var rules = _census.Lives.Rules;
        var guesses = _census.Recoding.Guesses;
        var data = source;
        if (_census.Recoding.Query is { } query)
        {
            data = _stages.Name("visits");
            _stages.Add(
                DraftSection
                    .Stage(
                        data,
                        "sql",
                        string.Join(' ', guesses.DefaultIfEmpty("Turns the codes into the form that the next stages take."))
                    )
                    .Add("sql", query)
            );
        }

        AddHistories(data);
        const string Ahead = "This column seems to tell of the following census.";
        var lives = DraftSection
            .Stage(
                _stages.Lives,
                "vital_rates",
                "Follows each individual from census to census. The report counts how each gap was read."
            )
            .Add("data", data)
            .Add("individual", OneOrList(Columns.Individual))
            .Add("site", OneOrList(Columns.Site), "A site with no row at a census counts as not visited.")
            .Add("time", Columns.Time)
            .Add("alive", Columns.Alive)
            .Add("survived", Columns.Survived, Ahead)
            .Add("size", Columns.Size)
            .Add("next_size", Columns.NextSize, Ahead)
            .Add(
                "scale",
                Columns.Size is null ? null : rules.Scale.Word(),
                "Of raw, sqrt and log, growth is most nearly normal on this."
            )
            .Add("stage", Columns.Stage)
            .Add("next_stage", Columns.NextStage, Ahead)
            .Add("offspring", Columns.Offspring)
            .Add(
                "blank_offspring",
                rules.BlankOffspringAreZero == true ? "zero" : null,
                "The column has many blanks and no zeros."
            )
            .Add(
                "longest_absence",
                rules.LongestAbsence > 0 ? rules.LongestAbsence : null,
                "Living individuals are often missed."
            );
        _stages.Add(lives);

        Doubts.AddRange(guesses);
        if ((Columns.NextSize ?? Columns.NextStage) is { } next)
        {
            Doubts.Add($"{next} repeats what the individual's next row says, so it is read as the following census.");
        }

        if (Columns.Survived is not null)
        {
            Doubts.Add("The dead have measurements, so their death is taken to come after their row's census.");
        }

        var survival = new SurvivalDoubts(_census.Lives, _census.Censuses);
        var recruitment = new RecruitmentDoubts(_census.Lives, _census.Censuses);
        Doubts.AddRange(
            Doubt.Findings(survival, recruitment, []).Select(doubt => $"λ will be marked unreliable. {doubt.Message}")
        );
    }

    private void AddHistories(string data)
    {
        var sizes = Columns.Size is null
            ? []
            : _census.Lives.Table.Numbers(Columns.Size).Where(size => size > 0).Order().ToList();
        var histories = DraftSection
            .Stage(
                _stages.Name("histories"),
                "histories",
                "Warns of gaps, of the dead that return, and of implausible jumps in size."
            )
            .Add("data", data)
            .Add("individual", OneOrList(Columns.Individual))
            .Add("site", OneOrList(Columns.Site))
            .Add("time", Columns.Time)
            .Add("alive", Columns.Alive)
            .Add("vanished", Columns.Alive is null ? "allowed" : null, "The dead have no row of their own.")
            .Add("measures", Columns.Size)
            .Add(
                "jump_size",
                sizes.Count == 0 ? null : double.Parse($"{sizes[sizes.Count / 2]:G2}"),
                "A change below the median size is no jump."
            );
        _stages.Add(histories);
    }

    /// <summary>A wrong model of any rate shows as a λ that the plain counts do not bear out.</summary>
    private void AddComparison()
    {
        var query = $"""
            SELECT model.value AS lambda, counted.value AS counted
            FROM "{_stages.Projection}.results" AS model, "{_stages.Lives}.results" AS counted
            WHERE model.key = '{Headline}' AND counted.key = '{_stages.Lives}.growth_rate'
              AND abs(model.value - counted.value) > 0.02 + 2 * coalesce(model.sd, 0)
            """;
        var name = _stages.Name("check-lambda");
        const string Message =
            "λ is far from the change in the counted numbers. Either the population is far from its stable structure, "
            + "or a fit misses its data: look at the vital rates in the report.";
        _stages.Add(DraftSection.Stage(name, "check", "Holds the model against the plain counts.").Add("sql", query));
        _stages.Add(
            new DraftSection($"[[stage.{name}.rules]]")
                .Add("name", "λ against the counts")
                .Add("severity", "warning")
                .Add("message", Message)
                .Add("show", new List<string> { "lambda", "counted" })
        );
    }
}
