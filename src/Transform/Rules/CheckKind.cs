using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Transform.Sql;

namespace Quadrat.Transform.Rules;

/// <summary>Conditions that no row should meet.</summary>
public sealed class CheckKind : IStageKind
{
    public string Name => "check";

    public bool PreparesData => true;

    public StageAction Plan(IStagePlanner stage)
    {
        var inputs = new SqlInputs(stage);
        var conditions = stage.Settings.Sections("rules").Select(rule => new Condition(rule, inputs, Severity.Error)).ToList();
        if (conditions.Count == 0)
        {
            stage.Settings.Reject("rules", "Give at least one rule, such as [{ name = \"Negative count\", where = \"n < 0\" }].");
        }

        stage.Gives();
        return run =>
        {
            using var session = inputs.Open(run);
            var table = session.Run(inputs.Query);
            var findings = new FindingList();
            foreach (var condition in conditions)
            {
                condition.Find(table, session, findings);
            }

            return new StageOutput().Report(findings.ToList());
        };
    }
}
