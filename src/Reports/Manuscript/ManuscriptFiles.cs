using System.Text;

namespace Quadrat.Reports.Manuscript;

/// <summary>A report's numbers, tables and figures in the forms that LaTeX and Quarto take.</summary>
public sealed class ManuscriptFiles
{
    private readonly SortedDictionary<string, byte[]> _files = new(StringComparer.Ordinal);
    private readonly List<string> _warnings = [];

    /// <param name="report">The report's files by their paths inside its folder.</param>
    /// <param name="header">Says, at the top of each list of results, where they came from.</param>
    public ManuscriptFiles(
        string pipeline,
        IReadOnlyList<QuotedResult> results,
        IReadOnlyDictionary<string, byte[]> report,
        string header
    )
    {
        AddText("results.tex", ResultVariables.Latex(pipeline, results, header));
        AddText("_variables.yml", ResultVariables.Quarto(pipeline, results, header));
        foreach (var (name, latex) in LatexTables.Of(Encoding.UTF8.GetString(report["report.md"])))
        {
            AddText($"tables/{name}.tex", latex);
        }

        foreach (var (path, svg) in report.Where(file => file.Key.EndsWith(".svg", StringComparison.Ordinal)))
        {
            var figure = new PdfFigure(Encoding.UTF8.GetString(svg));
            var target = Path.ChangeExtension(path, ".pdf");
            _files[target] = figure.Bytes;
            if (figure.MissingLetters.Count > 0)
            {
                var letters = string.Join(' ', figure.MissingLetters);
                _warnings.Add($"{target} shows boxes for letters that its font lacks ({letters}). Use the report's SVG instead.");
            }
        }
    }

    public IReadOnlyDictionary<string, byte[]> Files => _files;

    public IReadOnlyList<string> Warnings => _warnings;

    private void AddText(string path, string text) => _files[path] = Encoding.UTF8.GetBytes(text);
}
