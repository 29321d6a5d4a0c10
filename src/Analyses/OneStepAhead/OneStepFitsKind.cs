using Quadrat.Analyses.Summaries;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Analyses.OneStepAhead;

/// <summary>Fits rival differential equations to censuses by one-step-ahead likelihood, and ranks them by AIC.</summary>
public sealed class OneStepFitsKind : IStageKind
{
    public string Name => "one_step_fits";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var by = settings.Texts("by");
        string[] replicate = settings.OptionalText("replicate") is { } column ? [column] : [];
        var time = settings.Text("time");
        var counted = CountedStates.Read(settings);
        var data = stage.TableAt("data", TableViews.Canonical([.. by, .. replicate, time, .. counted.Columns]));
        var buildModels = CultureModel.Read(settings);
        var starts = settings.Integer("starts", 2, min: 0, max: 1000);
        var profile = settings.Choice("intervals", ["wald", "profile"], "wald") == "profile";
        stage.Gives(StageOutput.Main, "estimates", "predictions", "errors");
        return run =>
        {
            var (rows, leftOut) = counted.Usable(run.Read(data), time);
            var models = buildModels();
            var summary = new OneStepSummary(stage.Name, by);
            var groups = Group.Split(rows, by);
            var cultures = groups.Select(group => new Cultures(group, replicate, time, counted)).ToList();
            RequireEnough(stage.Name, groups, cultures, needed: models.Max(model => model.Free.Count) + counted.Names.Count + 1);
            var search = new ModelSearch(starts, profile, run.Work);
            var fits = run.Work.Map(groups.Count, i => search.FitEach(models, cultures[i], groups[i].Seed(run.Seed)));
            foreach (var (group, ofGroup, fitted) in groups.Zip(cultures, fits))
            {
                summary.Add(group, ofGroup, fitted);
            }

            return summary.Build().Report(leftOut);
        };
    }

    private static void RequireEnough(string stage, IReadOnlyList<Group> groups, List<Cultures> cultures, int needed)
    {
        var steps = groups
            .Zip(cultures, (group, own) => (group.Label, Count: own.Steps.Length))
            .DefaultIfEmpty((Label: "all rows", Count: 0));
        var findings = steps
            .Where(group => group.Count < needed)
            .Select(group => new Finding(
                Severity.Error,
                "too few censuses",
                $"{stage} needs {needed} counts that follow another of their culture, but finds {group.Count} for {group.Label}."
            ));
        BadDataException.ThrowIfAny(findings);
    }
}
