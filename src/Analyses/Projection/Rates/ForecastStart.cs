using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>The individuals that a forecast starts from, as a table with a row for each: its state, size and age.</summary>
internal sealed class ForecastStart
{
    private const string Key = "start";
    private const double NoticeableShareOutside = 0.25;

    private readonly LifeCycle _lifeCycle;
    private readonly Settings _section;
    private readonly string _stateColumn;
    private readonly TableInput? _input;

    public ForecastStart(IInputPlanner planner, LifeCycle lifeCycle)
    {
        _lifeCycle = lifeCycle;
        _section = lifeCycle.Settings.Section("forecast");
        _stateColumn = lifeCycle.StateColumn?.Name ?? "state";
        var counted = lifeCycle.States.Where(state => state.IsCounted).ToList();
        var columns = new List<string>();
        if (counted.Count > 1)
        {
            columns.Add(_stateColumn);
        }

        if (counted.Exists(state => state.Sizes is not null))
        {
            columns.Add(lifeCycle.SizeColumn);
        }

        if (counted.Exists(state => state.Ages is not null))
        {
            columns.Add(LifeCycle.Age);
        }

        if (_section.OptionalText(Key) is { } reference)
        {
            var view = columns.Count > 0 ? TableViews.Canonical([.. columns]) : TableViews.CanonicalWhole;
            _input = planner.Table(reference, _section, Key, view);
        }
    }

    /// <summary>What <see cref="Read"/> found doubtful.</summary>
    public List<Finding> Findings { get; } = [];

    /// <summary>The observed individuals, with those of uncounted states, such as seeds, at their stable ratio to them.</summary>
    public static double[] Completed(double[] observed, double[] stable, ClassLayout layout)
    {
        var factor = layout.CountOf(observed) / layout.CountOf(stable);
        var population = observed.ToArray();
        foreach (var state in layout.States.Where(state => !state.State.IsCounted))
        {
            TensorPrimitives.Multiply<double>(state.Of(stable), factor, state.Of(population));
        }

        return population;
    }

    /// <summary>The number in each class; null if no table was named.</summary>
    public double[]? Read(IStageRun run, ClassLayout layout)
    {
        if (_input is null)
        {
            return null;
        }

        var individuals = run.Read(_input);
        var counted = layout.States.Where(state => state.State.IsCounted).ToList();
        var states = counted.Count > 1 ? individuals.Texts(_stateColumn) : null;
        var sizes = NumbersIn(individuals, _lifeCycle.SizeColumn, counted.Exists(state => state.Mesh is not null));
        var ages = NumbersIn(individuals, LifeCycle.Age, counted.Exists(state => state.State.Ages is not null));
        var numbers = new double[layout.Length];
        var outside = 0;
        for (var row = 0; row < individuals.RowCount; row++)
        {
            var state = (states is null ? counted[0] : counted.Find(classes => classes.Name == states[row]))
                ?? throw Unusable($"has \"{states![row]}\" as its {_stateColumn}, which is not a state that is counted");
            if (state.Mesh is not null && double.IsNaN(sizes[row]))
            {
                throw Unusable("has an individual with no size");
            }

            if (state.State.Ages is not null && !(ages[row] >= 0))
            {
                throw Unusable("has an individual with no age");
            }

            var age = state.State.Ages is null ? 0 : (int)Math.Min(ages[row], state.Ages - 1);
            numbers[state.StartOf(age) + (state.Mesh?.BinOf(sizes[row]) ?? 0)]++;
            if (state.Mesh is { } mesh && (sizes[row] < mesh.Smallest || sizes[row] > mesh.Largest))
            {
                outside++;
            }
        }

        if (outside > NoticeableShareOutside * individuals.RowCount)
        {
            var problem =
                $"{outside} of the {individuals.RowCount} individuals in {_input.Reference} have sizes outside the mesh, and "
                + "start in its end bins. Check that their sizes are on the scale of the fits, and widen size_range.";
            Findings.Add(new Finding(Severity.Warning, "start outside the mesh", new Place(_section, Key).Describe(problem)));
        }

        return individuals.RowCount > 0 ? numbers : throw Unusable("has no rows");
    }

    private static double[] NumbersIn(Table individuals, string column, bool isNeeded) =>
        isNeeded ? individuals.Numbers(column) : [];

    private PipelineException Unusable(string problem) =>
        _section.Mistake(Key, $"{_input!.Reference} {problem}. Give a table with a complete row for each living individual.");
}
