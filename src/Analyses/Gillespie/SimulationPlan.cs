using Quadrat.Analyses.Dynamics;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Gillespie;

/// <summary>How many replicates a <c>gillespie</c> stage runs, in what pieces, and what it records of them.</summary>
internal sealed class SimulationPlan
{
    private const int MostReplicates = 1_000_000_000;
    private const int MostPieces = 10_000;
    private const int MostRows = 300_000;
    private const int MostRowsOfBlocks = 3_000_000;
    private const int DefaultPieces = 8;
    private const int SmallestDefaultPiece = 250;

    private readonly Settings _settings;
    private readonly WrittenExpression _replicates;
    private readonly WrittenExpression? _replicatesPerPiece;
    private readonly double _eventLimit;
    private readonly double _recordEvery;
    private readonly double _recordUntil;

    public SimulationPlan(Settings settings, string stageName)
    {
        _settings = settings;
        Design = new SimulationDesign(settings);
        _replicates = settings.Has("replicates") ? Read("replicates") : new WrittenExpression(1000, settings, "replicates");
        _replicatesPerPiece = settings.Has("replicates_per_piece") ? Read("replicates_per_piece") : null;
        _eventLimit = settings.Number("event_limit", 1e7, min: 1, max: 1e15);
        _recordUntil = settings.Number("record_until", Design.Until, min: 1e-9, max: Design.Until);
        _recordEvery = settings.Number("record_every", _recordUntil / 100, min: _recordUntil / 10_000, max: _recordUntil);
        Blocks = settings.Integer("blocks", 1, min: 1, max: 1000);
        Outcomes = WrittenExpression.ReadResults(settings, "outcomes", Design.Names, stageName, Design.States);
        Design.RejectIdleFactors([.. Outcomes.Values, _replicates, _replicatesPerPiece]);
        var rows = _recordUntil / _recordEvery * Design.States.Count * Design.Scenarios.Count;
        if (rows > MostRows || rows * Blocks > MostRowsOfBlocks)
        {
            settings.Reject(
                "record_every",
                $"Times × states × scenarios may come to {MostRows:N0}, "
                    + $"and with blocks to {MostRowsOfBlocks:N0}. Record less often."
            );
        }
    }

    public SimulationDesign Design { get; }

    public int Blocks { get; }

    /// <summary>What is worked out from each replicate's last state and time, by result key.</summary>
    public OrderedDictionary<string, WrittenExpression> Outcomes { get; }

    /// <summary>The times at which the replicates are recorded.</summary>
    public double[] Times =>
        [
            .. Enumerable
                .Range(0, (int)(_recordUntil / _recordEvery + 1e-9) + 1)
                .Select(i => Math.Min(_recordUntil, Rounded(i * _recordEvery))),
        ];

    /// <summary>A multiple of an interval as a person would write it, so that 3 × 0.1 is the same time as 0.3.</summary>
    public static double Rounded(double time) => double.Parse($"{time:G12}");

    /// <summary>The first replicate and the number of replicates in each piece of a scenario.</summary>
    /// <exception cref="PipelineException">A number of replicates is not usable.</exception>
    public IEnumerable<(int First, int Count)> PiecesOf(SimulationScenario scenario)
    {
        var definitions = Design.DefinitionsIn(scenario);
        var replicates = Count(definitions, _replicates);
        var size = _replicatesPerPiece is null
            ? Math.Max(SmallestDefaultPiece, DivideUp(replicates, DivideUp(DefaultPieces, Design.Scenarios.Count)))
            : Count(definitions, _replicatesPerPiece);
        var pieces = DivideUp(replicates, size);
        return (long)pieces * Design.Scenarios.Count <= MostPieces
            ? Enumerable.Range(0, pieces).Select(piece => (piece * size, Math.Min(size, replicates - piece * size)))
            : throw _settings.Mistake("replicates_per_piece", $"This makes over {MostPieces:N0} pieces. Make them larger.");
    }

    public SimulationJob Job(SimulationScenario scenario, IReadOnlyDictionary<string, TimeSeries> series, ulong stageSeed) =>
        new(scenario, Design.Build(scenario, series), scenario.Levels.Seed(stageSeed), _eventLimit, _settings);

    public ReplicateSums EmptyTally(SimulationJob job) =>
        new(job.System, [.. Outcomes.Values.Select(Design.DefinitionsIn(job.Scenario).Expand)], Times, Blocks);

    private static int DivideUp(int a, int b) => (a + b - 1) / b;

    private static int Count(Definitions definitions, WrittenExpression written)
    {
        var count = definitions.Number(written);
        return count is >= 1 and <= MostReplicates && double.IsInteger(count)
            ? (int)count
            : throw written.Mistake($"This comes to {count}. Give a whole number from 1 to {MostReplicates:N0}.");
    }

    private WrittenExpression Read(string key) => WrittenExpression.Read(_settings, key, Design.ParameterNames);
}
