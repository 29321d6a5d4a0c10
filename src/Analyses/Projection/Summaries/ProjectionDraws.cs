using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>Everything that is computed for each posterior draw: what a piece hands to its stage.</summary>
/// <param name="scenarioKeys">The columns that name a row of growth rates.</param>
internal sealed class ProjectionDraws(IReadOnlyList<string> scenarioKeys)
{
    public const string Deterministic = "lambda";
    public const string Stochastic = "lambda_s";
    public const string Synchronous = "lambda_s_synchronous";
    public const string Equilibrium = "equilibrium";
    public const string Share = "share";
    public const string PerCounted = "per_counted";
    public const string ReproductiveValue = "reproductive_value";

    private const string ReasonsTable = "undefined";

    public SampleTable GrowthRates { get; } = new(["measure", .. scenarioKeys]);

    /// <summary>The change in the baseline's λ on a doubled mesh, in the draws that were checked.</summary>
    public SampleTable MeshChange { get; } = new("measure");

    /// <summary>The standard error that the baseline's λ_S has from the luck of its years.</summary>
    public SampleTable SimulationErrors { get; } = new("measure");

    public SampleTable LifeHistory { get; } = new("quantity", "scenario");

    public SampleTable Structure { get; } = new("quantity", "state", "size");

    public SampleTable Ages { get; } = new("quantity", "state", "age");

    public SampleTable States { get; } = new("quantity", "scenario", "state");

    public SampleTable Elasticities { get; } = new("scenario", "rate");

    public SampleTable Contributions { get; } = new("scenario", "rate");

    public SampleTable Transitions { get; } = new("quantity", "from", "to", "kind");

    /// <summary>The share of a transition's arrivals that would fall outside the mesh, by its position.</summary>
    public SampleTable Outside { get; } = new("transition");

    /// <summary>The share of λ that flows through classes beyond the data of a fit.</summary>
    public SampleTable BeyondData { get; } = new("fit");

    /// <summary>Individuals as a multiple of those at the start; one value for each draw and replicate.</summary>
    public SampleTable Forecast { get; } = new("scenario", "year");

    /// <summary>Why a figure is undefined, with an entry for each draw in which it is.</summary>
    public List<(string Quantity, string Scenario, string Reason)> Reasons { get; } = [];

    /// <summary>The first finding of each rule and column.</summary>
    public List<Finding> Notices { get; } = [];

    private SampleTable[] Tables =>
        [
            GrowthRates,
            MeshChange,
            SimulationErrors,
            LifeHistory,
            Structure,
            Ages,
            States,
            Elasticities,
            Contributions,
            Transitions,
            Outside,
            BeyondData,
            Forecast,
        ];

    public static ProjectionDraws Gather(IStageRun run, IEnumerable<PieceInput> pieces, IReadOnlyList<string> scenarioKeys)
    {
        var all = new ProjectionDraws(scenarioKeys);
        foreach (var piece in pieces)
        {
            foreach (var (index, table) in all.Tables.Index())
            {
                table.Append(run.Read(piece, $"samples{index}"));
            }

            var reasons = run.Read(piece, ReasonsTable);
            all.Reasons.AddRange(reasons.Texts("quantity").Zip(reasons.Texts("scenario"), reasons.Texts("reason"))!);
            all.Notice(run.FindingsOf(piece));
        }

        return all;
    }

    public void Notice(IEnumerable<Finding> findings)
    {
        foreach (var finding in findings)
        {
            if (!Notices.Exists(known => known.Rule == finding.Rule && known.Column == finding.Column))
            {
                Notices.Add(finding);
            }
        }
    }

    /// <summary>The standard error that the mean of the baseline's λ_S has from the luck of the years, over all draws.</summary>
    public double SimulationError()
    {
        var errors = SimulationErrors[Stochastic];
        return Math.Sqrt(errors.Sum(error => error * error)) / errors.Count;
    }

    /// <summary>
    /// The first reason that a figure is undefined, with the number of draws if not all; null if it is defined.
    /// </summary>
    public string? WhyUndefined(string quantity, string scenario, int draws)
    {
        var reasons = Reasons.FindAll(entry => entry.Quantity == quantity && entry.Scenario == scenario);
        return reasons.Count == 0 ? null
            : reasons.Count == draws ? reasons[0].Reason
            : $"{reasons[0].Reason} (in {reasons.Count} of {draws} draws)";
    }

    public StageOutput Store()
    {
        var reasons = new TableBuilder("quantity", "scenario", "reason");
        Reasons.ForEach(entry => reasons.Add(entry.Quantity, entry.Scenario, entry.Reason));
        var output = new StageOutput().Add(ReasonsTable, reasons.Build(), inDatabase: false).Report(Notices);
        foreach (var (index, table) in Tables.Index())
        {
            output.Add($"samples{index}", table.Store(), inDatabase: false);
        }

        return output;
    }
}
