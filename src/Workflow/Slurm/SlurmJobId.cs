namespace Quadrat.Workflow.Slurm;

/// <summary>A job's number. Where a site has several clusters, it needs the cluster's name beside it.</summary>
internal sealed record SlurmJobId(string Number, string? Cluster)
{
    /// <summary>Reads <c>number</c> or <c>number;cluster</c>, as <c>sbatch --parsable</c> prints it; or else null.</summary>
    public static SlurmJobId? Parse(string text)
    {
        var parts = text.Trim().Split(';', 2);
        var isNumber = parts[0].Length > 0 && parts[0].All(char.IsAsciiDigit);
        return isNumber ? new SlurmJobId(parts[0], parts.ElementAtOrDefault(1)) : null;
    }

    public override string ToString() => Cluster is null ? Number : $"{Number};{Cluster}";
}
