using Fluid;
using Fluid.Values;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Reports.Liquid;

/// <summary>A run's results, tables and stages as templates see them.</summary>
internal sealed class ReportData
{
    private static readonly string[] StageMembers =
    [
        "name",
        "kind",
        "settings",
        "table",
        "tables",
        "results",
        "findings",
        "unreliable",
        "simulated",
        "origin",
    ];

    private readonly ReportRequest _request;
    private readonly Dictionary<string, IReadOnlyList<Finding>> _findings;

    public ReportData(ReportRequest request)
    {
        _request = request;
        _findings = request.Stages.ToDictionary(
            stage => stage.Name,
            stage =>
                stage.Tables.TryGetValue(StageOutput.FindingsTable, out var findings) ? Finding.FromTable(findings.Value) : []
        );
        foreach (var (key, value) in request.Stages.SelectMany(ResultsOf))
        {
            Results[key] = value;
        }

        Findings = new ReportFindings(
            from stage in request.Stages
            from finding in _findings[stage.Name]
            select (stage.Name, finding)
        );
    }

    public static IReadOnlyList<string> Names { get; } = ["results", "tables", "stages", "pipeline"];

    public SortedDictionary<string, FluidValue> Results { get; } = new(StringComparer.Ordinal);

    public ReportFindings Findings { get; }

    /// <summary>Puts in every name of <see cref="Names"/>.</summary>
    public void AddTo(Scope scope)
    {
        var stages = _request.Stages.Select(stage => KeyValuePair.Create<string, FluidValue>(stage.Name, Describe(stage)));
        scope.SetValue("results", Lookup.Of("result", Results));
        scope.SetValue("tables", AllTables());
        scope.SetValue("stages", Lookup.Of("stage", new OrderedDictionary<string, FluidValue>(stages)));
        scope.SetValue(
            "pipeline",
            Lookup.Of(
                "name",
                new Dictionary<string, FluidValue>
                {
                    ["name"] = TextValue.Data(_request.Pipeline),
                    ["title"] = TextValue.Data(_request.Title),
                    ["profile"] = TextValue.Data(_request.Profile),
                    ["seed"] = TextValue.Data($"{_request.Seed}"),
                    ["version"] = TextValue.Data(_request.Version),
                    ["credit"] = TextValue.Data(_request.Credit),
                    ["origin"] = TextValue.Data(Origins.Describe(_request.Files)),
                    ["simulated"] = BooleanValue.Create(_request.Files.Any(Origins.IsSimulated)),
                    ["published"] = BooleanValue.Create(_request.Files.Any(file => file.Origin == DataOrigin.Published)),
                }
            )
        );
    }

    public bool IsUnreliable(string? key) =>
        key is not null && Results.TryGetValue(key, out var value) && TemplateValue.IsUnreliable(value);

    private bool IsUnreliable(ReportStage stage) =>
        stage
            .Upstream.Append(stage.Name)
            .Any(name => _findings.GetValueOrDefault(name, []).Any(finding => finding.Severity == Severity.Unreliable));

    private Lookup AllTables()
    {
        var tables = _request
            .Stages.SelectMany(stage => stage.Tables.Keys.Select(name => (stage, name)))
            .ToDictionary(table => table.name == StageOutput.Main ? table.stage.Name : $"{table.stage.Name}.{table.name}");
        return new Lookup("table", tables.Keys, key => tables.TryGetValue(key, out var at) ? TableOf(at.stage, at.name) : null);
    }

    private TableValue? TableOf(ReportStage stage, string name) =>
        stage.Tables.TryGetValue(name, out var table) ? new TableValue(table.Value, IsUnreliable(stage)) : null;

    private Dictionary<string, FluidValue> ResultsOf(ReportStage stage) =>
        (TableOf(stage, StageOutput.ResultsTable)?.Items ?? [])
            .Cast<Lookup>()
            .ToDictionary(row => row["key"].ToStringValue(), row => row["value"]);

    private static ListValue TextsOf(ReportStage stage, string setting) =>
        new([.. stage.Settings.GetValueOrDefault(setting, []).Select(TextValue.Data)]);

    private Lookup Describe(ReportStage stage) => new("name", StageMembers, name => name switch
            {
                "name" => TextValue.Data(stage.Name),
                "kind" => TextValue.Data(stage.Kind),
                "settings" => new Lookup("setting", stage.Settings.Keys, key => TextsOf(stage, key)),
                "table" => TableOf(stage, StageOutput.Main) ?? new TableValue(new Table()),
                "tables" => new Lookup("table", stage.Tables.Keys.Where(key => key != StageOutput.Main), key =>
                    TableOf(stage, key)
                ),
                "results" => Lookup.Of("result", ResultsOf(stage)),
                "findings" => new TableValue(Finding.ToTable(_findings[stage.Name])),
                "unreliable" => BooleanValue.Create(IsUnreliable(stage)),
                "simulated" => BooleanValue.Create(stage.Files.Any(Origins.IsSimulated)),
                "origin" => TextValue.Data(Origins.RealOrSimulated(stage.Files)),
                _ => null,
            });
}
