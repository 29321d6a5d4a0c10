using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>The plants that a forecast starts from, as a table with a row for each.</summary>
internal sealed class ForecastStart(IInputPlanner planner, LifeCycleSettings lifeCycle)
{
    private const string Key = "start";

    private readonly TableInput? _input = Section(lifeCycle).OptionalText(Key) is { } reference
        ? planner.Table(reference, Section(lifeCycle), Key, TableViews.Canonical([.. Columns(lifeCycle)]))
        : null;

    /// <summary>The share of plants by state and size bin; null if no table was named.</summary>
    public double[]? Read(IStageRun run, ProjectionModel model)
    {
        if (_input is null)
        {
            return null;
        }

        var (plants, states) = (run.Read(_input), lifeCycle.States.ToList());
        var partners = lifeCycle.Partners is null ? null : plants.Texts(lifeCycle.Partners.Column);
        var shares = new double[states.Count * model.Mesh.Bins];
        foreach (var (row, size) in plants.Numbers(lifeCycle.SizeColumn).Index())
        {
            var state = partners is null ? 0 : states.IndexOf(partners[row] ?? "");
            if (double.IsNaN(size) || state < 0)
            {
                throw Unusable(state < 0 ? $"has the undeclared partner \"{partners![row]}\"" : "has a plant with no size");
            }

            shares[state * model.Mesh.Bins + model.Mesh.BinOf(size)] += 1.0 / plants.RowCount;
        }

        return plants.RowCount > 0 ? shares : throw Unusable("has no rows");
    }

    private static Settings Section(LifeCycleSettings lifeCycle) => lifeCycle.Settings.Section("forecast");

    private static IEnumerable<string> Columns(LifeCycleSettings lifeCycle) =>
        new[] { lifeCycle.SizeColumn, lifeCycle.Partners?.Column }.OfType<string>();

    private PipelineException Unusable(string problem) =>
        Section(lifeCycle)
            .Mistake(
                Key,
                $"{_input!.Reference} {problem}. Give a table of living plants, each with {string.Join(" and ", Columns(lifeCycle))}."
            );
}
