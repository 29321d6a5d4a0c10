using Quadrat.Analyses.Projection;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.Projection;

/// <summary>Stands in for the <c>fit</c> kind with known parameters, so that a projection can be held to exact answers.</summary>
internal sealed class KnownFits : IStageKind
{
    private readonly Dictionary<string, StageOutput> _fits = [];

    public string Name => "fit";

    /// <summary>The levels of each factor and categorical response, with the reference first.</summary>
    public Dictionary<string, string[]> Levels { get; } = [];

    /// <summary>The table that a fit names as its data, for those that have one.</summary>
    public Dictionary<string, string> Data { get; } = [];

    /// <summary>The largest size in a fit's data, for those where it is not 10.</summary>
    public Dictionary<string, double> Largest { get; } = [];

    /// <summary>Adds a fit with one draw, of data whose size runs from 0 to 10 and whose rain averages 2.</summary>
    public KnownFits With(string stage, string family, string[] formulas, params IEnumerable<(string Term, double Value)> values)
    {
        var link = Statistics.Families.Family.Named(family).Link.Name;
        var model = new TableBuilder("key", "name", "value").Add("family", "", family).Add("link", "", link);
        model
            .Add("mean", "size", 5)
            .Add("min", "size", 0)
            .Add("max", "size", Largest.GetValueOrDefault(stage, 10))
            .Add("mean", "rain", 2)
            .Add("min", "rain", 0)
            .Add("max", "rain", 9);
        Array.ForEach(formulas, formula => model.Add("formula", "", formula));
        foreach (var (column, levels) in Levels)
        {
            Array.ForEach(levels, level => model.Add("level", column, level));
        }

        var draws = new Table(values.Select(value => new NumberColumn(value.Term, new[] { value.Value })));
        _fits[stage] = new StageOutput().Add("model", model.Build()).Add("draws", draws);
        return this;
    }

    public StageAction Plan(IStagePlanner stage)
    {
        stage.Settings.OptionalText("data");
        return _ => _fits[stage.Name];
    }

    /// <summary>Runs a stage named <c>projection</c> with these settings.</summary>
    public StageBench Project(string settings, params (string Name, Table Table)[] tables)
    {
        var bench = tables.Aggregate(new StageBench(this, new ProjectionKind()), (sofar, given) =>
            sofar.Given(given.Name, given.Table)
        );
        try
        {
            var fits = string.Concat(_fits.Keys.Select(name => $"[stage.{name}]\nkind = \"fit\"\n{DataOf(name)}"));
            return bench.Run($"{fits}[stage.projection]\nkind = \"projection\"\n{settings}\n");
        }
        catch
        {
            bench.Dispose();
            throw;
        }
    }

    private string DataOf(string fit) => Data.TryGetValue(fit, out var table) ? $"data = \"{table}\"\n" : "";
}
