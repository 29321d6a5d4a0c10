using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>Everything that is computed for each posterior draw: what a piece hands to its stage.</summary>
internal sealed class ProjectionDraws
{
    public const string Deterministic = "lambda";
    public const string Stochastic = "lambda_s";
    public const string Synchronous = "lambda_s_synchronous";

    private const string ReasonsTable = "undefined";

    public SampleTable GrowthRates { get; } = new("measure", "rule", "scenario");

    public SampleTable MeshChange { get; } = new("scenario");

    public SampleTable LifeHistory { get; } = new("quantity", "scenario");

    public SampleTable Structure { get; } = new("quantity", "partner", "size");

    public SampleTable SeedBanks { get; } = new("quantity", "bank");

    public SampleTable Occupancy { get; } = new("scenario", "partner");

    public SampleTable Elasticities { get; } = new("scenario", "rate");

    public SampleTable Contributions { get; } = new("scenario", "rate");

    /// <summary>Plants as a share of those at the start; one value for each draw and replicate.</summary>
    public SampleTable Forecast { get; } = new("scenario", "year");

    /// <summary>Why a life-history figure is undefined, with an entry for each draw in which it is.</summary>
    public List<(string Quantity, string Scenario, string Reason)> Reasons { get; } = [];

    private SampleTable[] Tables =>
        [GrowthRates, MeshChange, LifeHistory, Structure, SeedBanks, Occupancy, Elasticities, Contributions, Forecast];

    public static ProjectionDraws Gather(IStageRun run, IEnumerable<PieceInput> pieces)
    {
        var all = new ProjectionDraws();
        foreach (var piece in pieces)
        {
            foreach (var (index, table) in all.Tables.Index())
            {
                table.Append(run.Read(piece, $"samples{index}"));
            }

            var reasons = run.Read(piece, ReasonsTable);
            all.Reasons.AddRange(reasons.Texts("quantity").Zip(reasons.Texts("scenario"), reasons.Texts("reason"))!);
        }

        return all;
    }

    public StageOutput Store()
    {
        var reasons = new TableBuilder("quantity", "scenario", "reason");
        Reasons.ForEach(entry => reasons.Add(entry.Quantity, entry.Scenario, entry.Reason));
        return Tables
            .Index()
            .Aggregate(new StageOutput().Add(ReasonsTable, reasons.Build(), inDatabase: false), (output, table) =>
                output.Add($"samples{table.Index}", table.Item.Store(), inDatabase: false)
            );
    }
}
