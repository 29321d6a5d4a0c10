using Quadrat.Core.Configuration;

namespace Quadrat.Workflow.Pipelines;

/// <summary>A value that a result should reach. Without a tolerance it is shown for comparison only.</summary>
public sealed record Expectation(string Key, double Value, double? Tolerance, string Source, string Label, string Note)
{
    public const string Agrees = "agrees";
    public const string Differs = "differs";
    public const string Missing = "missing";
    public const string ForComparison = "for comparison";

    /// <param name="rebuilt">The result, or NaN where the pipeline gave none.</param>
    public string Verdict(double rebuilt) =>
        double.IsNaN(rebuilt) ? Missing
        : Tolerance is null ? ForComparison
        : Math.Abs(rebuilt - Value) <= Tolerance ? Agrees
        : Differs;

    internal static Expectation Read(Settings settings)
    {
        var key = settings.Text("key");
        double? tolerance = settings.Has("tolerance") ? settings.Number("tolerance", min: 0) : null;
        return new Expectation(
            key,
            settings.Number("value"),
            tolerance,
            settings.Text("source"),
            settings.Text("label", key),
            settings.Text("note", "")
        );
    }
}
