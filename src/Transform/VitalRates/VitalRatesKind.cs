using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Transform.Sql;

namespace Quadrat.Transform.VitalRates;

/// <summary>Turns a row for each individual and census into survival, next size or stage, recruits and gaps.</summary>
public sealed class VitalRatesKind : IStageKind
{
    public string Name => "vital_rates";

    public bool PreparesData => true;

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var inputs = new SqlInputs(stage);
        var columns = CensusColumns.Read(settings);
        var rules = CensusRules.Read(settings);
        var accepted = Doubt.ReadAccepted(settings);
        stage.Gives(StageOutput.Main, "recruits", "recruitment", "censuses", "gaps", "counts");
        return run =>
        {
            using var session = inputs.Open(run);
            var lives = new Lives(CensusColumns.Require(session.Run(inputs.Query), settings), columns, rules);
            var censuses = CensusTotals.Of(lives);
            var survival = new SurvivalDoubts(lives, censuses);
            var recruitment = new RecruitmentDoubts(lives, censuses);
            if (survival.Intervals == 0)
            {
                throw new BadDataException("no interval", NoInterval(rules));
            }

            var tables = new CensusTables(lives, censuses);
            var recruits = lives.Years.Where(year => year.Arrival == Arrival.Recruit).ToList();
            return new StageOutput()
                .Add(StageOutput.Main, new LifeTable(lives, lives.Years).Build())
                .Add("recruits", new LifeTable(lives, recruits).Build())
                .Add("recruitment", tables.Recruitment())
                .Add("censuses", tables.Censuses())
                .Add("gaps", tables.Gaps())
                .Add("counts", tables.Counts())
                .Result($"{stage.Name}.survival", survival.Survival)
                .Result($"{stage.Name}.recruitment", recruitment.RecruitsPerIndividual)
                .Result($"{stage.Name}.growth_rate", survival.Survival + recruitment.RecruitsPerIndividual)
                .Report(Doubt.Findings(survival, recruitment, accepted));
        };
    }

    private static string NoInterval(CensusRules rules) =>
        rules.LongestAbsence == 0
            ? "No site has two censuses in a row, so no fate is known. Check time, site and interval."
            : $"No site has the {rules.LongestAbsence + 2} censuses that a known fate needs. Lower longest_absence.";
}
