namespace Quadrat.Core.Problems;

/// <summary>
/// Gathers findings, and only counts them past a bound, so that a wholly wrong file gives a list that can be read.
/// </summary>
public sealed class FindingList
{
    public const int MostOfOneKind = 1000;

    private readonly List<Finding> _listed = [];
    private readonly OrderedDictionary<(Severity Severity, string Rule, string? File, string? Column), int> _counts = [];

    public void Add(Finding finding) =>
        Add(finding.Severity, finding.Rule, finding.File, finding.Line, finding.Column, () => finding.Message);

    /// <param name="message">Called only if the finding is listed.</param>
    public void Add(Severity severity, string rule, string? file, int? line, string? column, Func<string> message)
    {
        var kind = (severity, rule, file, column);
        var count = _counts.GetValueOrDefault(kind) + 1;
        _counts[kind] = count;
        if (count <= MostOfOneKind)
        {
            _listed.Add(new Finding(severity, rule, message(), file, line, column));
        }
    }

    /// <summary>The findings by file and line, then a count for each kind that was cut short.</summary>
    public List<Finding> ToList()
    {
        var findings = _listed.OrderBy(finding => finding.File, StringComparer.Ordinal).ThenBy(finding => finding.Line).ToList();
        foreach (var (kind, count) in _counts)
        {
            if (count > MostOfOneKind)
            {
                var message = $"{count - MostOfOneKind:N0} more findings of this kind are not listed.";
                findings.Add(new Finding(kind.Severity, kind.Rule, message, kind.File, Line: null, kind.Column));
            }
        }

        return findings;
    }
}
