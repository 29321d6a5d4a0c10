using Quadrat.Core.Configuration;

namespace Quadrat.Workflow.Planning;

/// <summary>The rules that concern a pipeline's stages together, applied once each is planned.</summary>
internal sealed class StageGraph(IReadOnlyList<Job> stages)
{
    private IEnumerable<Job> Jobs => stages.SelectMany(stage => stage.WithPieces);

    public void RejectUnknownTables()
    {
        var read = Jobs.SelectMany(job => job.Tables);
        foreach (var table in read.Where(table => !table.Source.Outputs.Allows(table.Input.Output)))
        {
            table.Settings.Reject(table.Key, table.Source.Outputs.DescribeUnknown(table.Input.Output));
        }
    }

    /// <summary>Walks upstream from every stage. A job that is met again on the present path closes a circle.</summary>
    public void RejectCycles(Mistakes mistakes)
    {
        var visited = new HashSet<Job>();
        var path = new List<Job>();
        foreach (var stage in stages)
        {
            Visit(stage);
        }

        void Visit(Job job)
        {
            if (path.Contains(job))
            {
                var circle = path.Skip(path.IndexOf(job)).Append(job);
                var names = string.Join(" → ", circle.Where(step => step.Piece is null).Select(step => step.Stage));
                mistakes.Add(job.Mistake($"These stages read one another in a circle: {names}. Remove one of the links."));
            }
            else if (visited.Add(job))
            {
                path.Add(job);
                foreach (var earlier in job.Needs.Concat(job.Prechecks))
                {
                    Visit(earlier);
                }

                path.Remove(job);
            }
        }
    }

    /// <summary>Nothing is fitted while any check of the pipeline fails, even one that the fit does not read.</summary>
    public void PutChecksFirst()
    {
        var checks = Jobs.Where(job => job.PreparesData && job.Upstream().All(upstream => upstream.PreparesData)).ToHashSet();

        // A stage that is a check answers for its own pieces.
        var gates = Jobs.Where(job => checks.Contains(job) && (job.Owner is null || !checks.Contains(job.Owner))).ToList();
        foreach (var job in Jobs.Where(job => !checks.Contains(job)))
        {
            job.PreparesData = false;
            job.Gates.AddRange(gates);
        }
    }
}
