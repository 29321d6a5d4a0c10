using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.DifferentialEquations;

namespace Quadrat.Analyses.Gillespie;

/// <summary>Turns each scenario's tally into a <c>gillespie</c> stage's tables, results and findings.</summary>
internal sealed class SimulationSummary(SimulationPlan plan, string stageName)
{
    /// <summary>Every scenario's <see cref="ReplicateSums.Sums"/> in turn, for stages that bootstrap the blocks.</summary>
    public const string SumsTable = "sums";

    private readonly ScenarioTables _tables = new();
    private readonly StageOutput _output = new();
    private readonly List<string> _biased = [];
    private readonly List<double> _sums = [];
    private long _events;

    /// <summary>Adds one scenario, as simulated by each method.</summary>
    public void Add(IReadOnlyList<(SimulationJob Job, ReplicateSums Tally)> methods)
    {
        var system = methods[0].Job.System;
        var times = methods[0].Tally.Times;
        var solution = new DeterministicPath(system).Solve(times);
        foreach (var (job, tally) in methods)
        {
            AddOutcomes(job.Scenario, tally);
            AddTrajectory(job, tally, solution);
            AddPaths(job, tally);
            _sums.AddRange(plan.Blocks > 1 ? tally.Sums : []);
            var addRun = _tables.Open("runs", job.Scenario, "replicates", "stopped", "events");
            addRun(tally.ReplicateCount, tally.StoppedCount, tally.EventCount);
            _events += tally.EventCount;
        }

        FinalCounts.Add(_tables, methods);
        var scenario = methods[0].Job.Scenario.WithoutMethod();
        if (solution.Outcome != OdeOutcome.Completed)
        {
            _output.Report(
                new Finding(
                    Severity.Note,
                    "equations not solved",
                    $"{scenario.Label}: the deterministic equations "
                        + $"are unbounded, undefined or too stiff from t = {solution.EndTime:G4}. The simulation is not affected."
                )
            );
        }

        if (WaitingTimes.Add(_tables, scenario, system, times.Zip(solution.States)))
        {
            _biased.Add(scenario.Label);
        }

        AddBias(scenario, methods);
    }

    public StageOutput Build()
    {
        if (_biased.Count > 0 && plan.Design.Methods.Contains("naive"))
        {
            var scenarios =
                _biased.Count == 1 ? $"the scenario \"{_biased[0]}\"" : $"{_biased.Count} scenarios, such as \"{_biased[0]}\"";
            _output.Report(
                new Finding(
                    plan.Design.Methods.Contains("exact") ? Severity.Note : Severity.Warning,
                    "naive method biased",
                    $"The rates change too much between events for the naive method in {scenarios}. "
                        + "Rely on method = \"exact\"."
                )
            );
        }

        return _tables
            .AddTo(_output.Result($"events.{stageName}", _events))
            .Add(SumsTable, new Table(new NumberColumn(ReplicateSums.SumColumn, _sums.ToArray())), inDatabase: false);
    }

    private void AddOutcomes(SimulationScenario scenario, ReplicateSums tally)
    {
        var add = _tables.Open(StageOutput.Main, scenario, "outcome", "n", "mean", "se", "lower", "upper");
        foreach (var (i, name) in plan.Outcomes.Keys.Index())
        {
            var mean = tally.Outcome(i).Estimate;
            var (lower, upper) = tally.IsYesOrNo(i)
                ? tally.Outcome(i).ShareInterval()
                : (mean.Mean - mean.Margin, mean.Mean + mean.Margin);
            add(name, mean.Count, mean.Mean, mean.StandardError, lower, upper);
            _output.Result(scenario.Levels.Key(name), mean.Mean, mean.StandardError);
        }
    }

    private void AddTrajectory(SimulationJob job, ReplicateSums tally, OdeSolution solution)
    {
        var add = _tables.Open(
            "trajectory",
            job.Scenario,
            "state",
            "time",
            "n",
            "mean",
            "se",
            "lower",
            "upper",
            "sd",
            "cv",
            "deterministic"
        );
        foreach (var (i, state) in job.System.States.Index())
        {
            foreach (var (k, time) in tally.Times.Index())
            {
                var moments = tally.At(k, i);
                add([state, time, .. moments.Estimate.Cells, moments.Sd, moments.Sd / moments.Mean, solution.States[k][i]]);
            }
        }
    }

    private void AddPaths(SimulationJob job, ReplicateSums tally)
    {
        var add = _tables.Open("paths", job.Scenario, "state", "replicate", "time", "value");
        var points =
            from state in job.System.States.Index()
            from replicate in Enumerable.Range(0, ReplicateSums.ExamplePaths)
            from time in tally.Times.Index()
            let moments = tally.At(time.Index, state.Index, tally.Blocks + replicate)
            where moments.Count > 0
            select new object[] { state.Item, replicate + 1, time.Item, (long)moments.Mean };
        points.ToList().ForEach(point => add(point));
    }

    private void AddBias(SimulationScenario scenario, IReadOnlyList<(SimulationJob Job, ReplicateSums Tally)> methods)
    {
        var add = _tables.Open("bias", scenario, "outcome", "exact", "naive", "difference", "lower", "upper", "relative");
        if (methods.Count == 2)
        {
            var exact = methods.Single(method => !method.Job.Scenario.IsNaive).Tally;
            var naive = methods.Single(method => method.Job.Scenario.IsNaive).Tally;
            foreach (var (i, name) in plan.Outcomes.Keys.Index())
            {
                var truth = exact.Outcome(i).Estimate;
                var estimate = naive.Outcome(i).Estimate;
                var bias = estimate.Minus(truth);
                var lower = bias.Mean - bias.Margin;
                var upper = bias.Mean + bias.Margin;
                add(name, truth.Mean, estimate.Mean, bias.Mean, lower, upper, bias.Mean / truth.Mean);
            }
        }
    }
}
