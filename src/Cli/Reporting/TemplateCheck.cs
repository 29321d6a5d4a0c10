using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Reports;
using Quadrat.Workflow.Planning;

namespace Quadrat.Cli.Reporting;

/// <summary>Checks the names in a study's own report text against what its stages declare.</summary>
internal static class TemplateCheck
{
    public static void RejectUnknownNames(IEnumerable<Job> selected)
    {
        var mistakes = selected.Where(job => job.IsReport).SelectMany(MistakesOf).Distinct().ToList();
        if (mistakes.Count > 0)
        {
            throw new PipelineException(mistakes);
        }
    }

    private static IEnumerable<PipelineMistake> MistakesOf(Job report)
    {
        foreach (var template in report.Files)
        {
            foreach (var (name, table, line) in TemplateReferences.In(PipelineText.Read(template.FullPath)))
            {
                if (report.Parts.Find(stage => stage.Stage == name) is not { } stage)
                {
                    var nearest = Spelling.Suggest(name, report.Parts.Select(part => part.Stage));
                    yield return new PipelineMistake(template.Path, $"There is no stage \"{name}\". {nearest}", line);
                }
                else if (table is not null && !stage.Outputs.Allows(table))
                {
                    yield return new PipelineMistake(template.Path, stage.Outputs.DescribeUnknown(table), line);
                }
            }
        }
    }
}
