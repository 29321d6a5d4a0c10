using System.Text;
using Quadrat.Cli.Publishing;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Reports;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Reporting;

/// <summary>One pipeline's folder under <c>reports/</c>. Each change returns the files that another program held open.</summary>
internal sealed class ReportFolder
{
    public const string ProposalsFile = "proposed_corrections.csv";

    private const string StaleFile = "STALE.txt";
    private const string FindingsFile = "findings.csv";

    /// <summary>What a data check leaves beside the report.</summary>
    private static readonly string[] FindingsPages = ["findings.md", "findings.html"];

    private readonly OpenWorkspace _open;
    private readonly string _pipeline;
    private readonly OutputFolder _folder;

    public ReportFolder(OpenWorkspace open, string pipeline)
    {
        _open = open;
        _pipeline = pipeline;
        _folder = new OutputFolder(open.Workspace.ReportFolder(pipeline)) { Unlisted = FilesOfLastReport };
    }

    public ReportSummary? Summary => ReportSummary.Parse(_folder.ReadText(ReportSummary.FileName));

    public string? StaleReason => _folder.ReadText(StaleFile)?.Trim();

    public bool HasProposals => _folder.Has(ProposalsFile);

    /// <summary>Whether the user has typed into the proposed corrections, which are then theirs to delete.</summary>
    public bool HasEditedProposals =>
        _folder.ChecksumOf(ProposalsFile) is { } checksum
        && !_folder.ReadList().Contains(new WrittenFile(ProposalsFile, checksum));

    public IReadOnlyList<string> Publish(Entry report)
    {
        using var update = new FolderUpdate(_folder);
        foreach (var (name, bytes) in FilesOf(report))
        {
            update.Add(name, bytes);
        }

        foreach (var outdated in FindingsPages.Prepend(StaleFile))
        {
            update.Remove(outdated);
        }

        return update.Commit(replacesAll: true);
    }

    /// <summary>Why the folder does not hold this report; null if it does.</summary>
    public string? WhyOutOfDate(Entry report, string profile)
    {
        var files = FilesOf(report);
        var shownAs = _open.Workspace.Relative(_folder.Root);
        var missing = files.Keys.Where(name => !_folder.Has(name)).ToList();
        if (missing.Count == files.Count)
        {
            return $"{shownAs} is missing";
        }

        // A data check rewrites the list of findings, and that does not outdate the report.
        var compared = files.Keys.Except([.. missing, FindingsFile]);
        var changed = compared.Where(name => !_folder.Holds(Written(name, files[name])));
        var written = _folder.ReadList().Select(file => file.Name);
        var leftOver = written.Except([.. files.Keys, .. FindingsPages, ProposalsFile]).Where(_folder.Has);
        List<string> faults =
        [
            .. missing.Select(name => $"{shownAs}/{name} is missing"),
            .. changed.Select(name => $"{shownAs}/{name} differs from the current report"),
            .. leftOver.Select(name => $"{shownAs}/{name} is left from an earlier report"),
        ];
        var lastProfile = _open.Log.Latest(_pipeline)?.Run.Profile ?? profile;
        return _folder.Has(StaleFile) ? $"{shownAs} is marked stale"
            : faults.Count == 0 ? null
            : lastProfile != profile ? $"{shownAs} holds the numbers of profile {lastProfile}"
            : Wording.FirstFew(faults);
    }

    /// <summary>Does nothing where there is no report.</summary>
    public IReadOnlyList<string> MarkStale(string reason)
    {
        if (!_folder.Has(ReportSummary.FileName) && !_folder.Has("results.json") && !_folder.Has("report.html"))
        {
            return [];
        }

        using var update = new FolderUpdate(_folder);
        update.Add(StaleFile, $"{reason}\n");
        if (_folder.ReadText("report.md") is { } markdown)
        {
            update.Add("report.md", StaleBanner.OnMarkdown(markdown, reason));
        }

        if (_folder.ReadText("report.html") is { } html)
        {
            update.Add("report.html", StaleBanner.OnHtml(html, reason));
        }

        return update.Commit(replacesAll: false);
    }

    /// <summary>The findings get pages of their own, so that the last good report stays as it was.</summary>
    /// <param name="pages">The files of a report of the data checks alone.</param>
    public IReadOnlyList<string> PublishFindings(IReadOnlyDictionary<string, byte[]> pages, Table proposals)
    {
        using var update = new FolderUpdate(_folder);
        update.Add(FindingsFile, pages[$"tables/{FindingsFile}"]);
        foreach (var page in FindingsPages)
        {
            update.Add(page, pages[$"report{Path.GetExtension(page)}"]);
        }

        if (!HasEditedProposals)
        {
            UpdateProposals(update, proposals);
        }

        return update.Commit(replacesAll: false);
    }

    private static void UpdateProposals(FolderUpdate update, Table proposals)
    {
        if (proposals.RowCount == 0)
        {
            update.Remove(ProposalsFile);
            return;
        }

        // Without a byte-order mark, Excel would garble the accents in a row's name, which then would not match.
        var text = CsvText.Format(proposals);
        update.Add(ProposalsFile, Ascii.IsValid(text) ? text : $"\uFEFF{text}");
    }

    private static WrittenFile Written(string name, byte[] bytes) => new(name, Checksum.Of(bytes));

    private Dictionary<string, byte[]> FilesOf(Entry report)
    {
        var files = new StoredReport(_open.Store, report).Files();
        files[FindingsFile] = files[$"tables/{FindingsFile}"];
        return files;
    }

    private IEnumerable<WrittenFile> FilesOfLastReport()
    {
        var report = _open.Log.Latest(_pipeline)?.Snapshot.Report;
        if (report is null || !_open.Store.Holds(report))
        {
            return [];
        }

        return FilesOf(report).Where(file => _folder.Has(file.Key)).Select(file => Written(file.Key, file.Value));
    }
}
