using System.Text;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Reports.Tests;

/// <summary>Builds reports from stages that a test makes up.</summary>
internal sealed class ReportBench
{
    private readonly List<ReportStage> _stages = [];

    public List<SourceFile> Files { get; } = [];

    public ReportBench Table(string name, Table table) => Stage(name, new StageOutput().Add(StageOutput.Main, table));

    public ReportBench Result(string key, double value) => Stage($"gives-{key}", new StageOutput().Result(key, value));

    public ReportBench Stage(string name, StageOutput output, string kind = "other", params string[] upstream)
    {
        var tables = output.Tables.ToDictionary(table => table.Name, table => new Lazy<Table>(table.Table));
        _stages.Add(new ReportStage(name, kind, tables, upstream, [.. Files]));
        return this;
    }

    public ReportRequest Request(string? template) =>
        new("study", "A study", template, _stages, Files, "Collected by the survey.", 7, "default", "1.0", null, null);

    public Dictionary<string, string> Build(string? template) => Build(Request(template));

    public static Dictionary<string, string> Build(ReportRequest request) =>
        ReportBuilder.Build(request).ToDictionary(file => file.Key, file => Encoding.UTF8.GetString(file.Value));

    /// <summary>The Markdown that a template gives, without the frame.</summary>
    public string Text(string template) => Build($"BEGIN\n{template}\nEND")["report.md"].Split("BEGIN")[1].Split("END")[0].Trim();

    public string Mistake(string template)
    {
        var mistake = Assert.ThrowsAny<QuadratException>(() => Build(template));
        Assert.Equal(ExitCode.Usage, mistake.ExitCode);
        return mistake.Message;
    }
}
