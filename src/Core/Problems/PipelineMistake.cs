namespace Quadrat.Core.Problems;

/// <summary>A mistake in one of a pipeline's files, with its place.</summary>
/// <param name="File">Relative to the workspace, with forward slashes.</param>
/// <param name="Problem">What is wrong, and what to do.</param>
/// <param name="Key">The setting's full name, such as <c>stage.census.files</c>.</param>
public sealed record PipelineMistake(string File, string Problem, int? Line = null, string? Key = null, int? Column = null)
{
    /// <summary>The pipeline that the file belongs to; null for a file of the whole workspace.</summary>
    public string? Pipeline =>
        File.Split('/') switch
        {
            ["pipelines", var file] => Path.GetFileNameWithoutExtension(file),
            ["pipelines", var folder, ..] => folder,
            _ => null,
        };

    public override string ToString()
    {
        string?[] place = [Line is null ? File : $"{File} line {Line}", Column is null ? null : $"column {Column}", Key];
        return $"{string.Join(", ", place.OfType<string>())}: {Problem}";
    }
}
