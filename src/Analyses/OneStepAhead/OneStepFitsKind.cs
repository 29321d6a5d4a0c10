using Quadrat.Analyses.Summaries;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Analyses.OneStepAhead;

/// <summary>Fits rival differential equations to replicate censuses by one-step-ahead likelihood, and ranks them by AIC.</summary>
public sealed class OneStepFitsKind : IStageKind
{
    public string Name => "one_step_fits";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var (by, replicate, time, value) = (settings.Texts("by"), settings.Text("replicate"), settings.Text("time"), settings.Text("value"));
        var data = stage.TableAt("data", TableViews.Canonical([.. by, replicate, time, value]));
        var buildModels = CultureModel.Read(settings);
        var starts = settings.Integer("starts", 2, min: 0, max: 1000);
        var profile = settings.Choice("intervals", ["wald", "profile"], "wald") == "profile";
        return run =>
        {
            var (models, summary) = (buildModels(), new OneStepSummary(stage.Name, by));
            var groups = Group.Split(MeansKind.Complete(run.Read(data), time, value), by);
            var cultures = groups.Select(group => new Cultures(group, replicate, time, value)).ToList();
            RequireEnough(stage.Name, groups, cultures, needed: models.Max(model => model.Free.Count) + 2);
            var fits = run.Work.Map(groups.Count, i =>
                CultureFit.OfEach(models, cultures[i], starts, profile, groups[i].Seed(run.Seed), run.Work));
            foreach (var (group, ofGroup, fitted) in groups.Zip(cultures, fits))
            {
                summary.Add(group, ofGroup, fitted);
            }

            return summary.Build().Report(MeansKind.LeftOut(run.Read(data), time, value));
        };
    }

    private static void RequireEnough(string stage, IReadOnlyList<Group> groups, List<Cultures> cultures, int needed)
    {
        var steps = groups.Zip(cultures, (group, own) => (group.Label, Count: own.Steps.Length)).DefaultIfEmpty(("all rows", 0));
        var findings = steps.Where(group => group.Item2 < needed).Select(group => new Finding(Severity.Error, "too few censuses",
            $"{stage} needs {needed} counts that follow an earlier one of the same culture, but finds {group.Item2} for {group.Item1}."));
        if (findings.ToList() is [_, ..] errors)
        {
            throw new BadDataException(errors);
        }
    }
}
