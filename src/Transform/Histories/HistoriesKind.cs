using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Transform.Sql;

namespace Quadrat.Transform.Histories;

/// <summary>Follows each marked individual through the censuses, and reports what cannot have happened to it.</summary>
public sealed class HistoriesKind : IStageKind
{
    public string Name => "histories";

    public bool PreparesData => true;

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var inputs = new SqlInputs(stage);
        var layout = new CensusLayout(settings);
        var measurements = new MeasurementChecks(settings);
        var revived = Gravity("revived");
        var vanished = Gravity("vanished");
        var gap = Gravity("gap");
        var disagreement = Gravity("disagreement");
        var jump = Gravity("jump");
        stage.Gives();
        return run =>
        {
            using var session = inputs.Open(run);
            var census = new Census(layout.Require(session.Run(inputs.Query)), layout);
            var findings = new FindingList();
            foreach (var history in census.Histories())
            {
                Report(revived, "alive after death", LifeChecks.Revivals(history));
                Report(vanished, "vanished", LifeChecks.Disappearance(history));
                Report(gap, "gap in a history", LifeChecks.Gaps(history));
                Report(disagreement, "records of a visit disagree", measurements.Disagreements(history));
                Report(jump, "implausible jump", measurements.Jumps(history));
            }

            return new StageOutput().Report(findings.ToList());

            void Report(Severity? severity, string rule, IEnumerable<HistoryFault> faults)
            {
                if (severity is null)
                {
                    return;
                }

                foreach (var (row, column, message) in faults)
                {
                    findings.Add(Finding.AtRow(severity.Value, rule, message, census.Table, row, column));
                }
            }
        };

        Severity? Gravity(string key) => settings.Gravity(key, Severity.Warning);
    }
}
