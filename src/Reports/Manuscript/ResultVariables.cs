using System.Text;
using System.Text.RegularExpressions;

namespace Quadrat.Reports.Manuscript;

/// <summary>Results as LaTeX macros and as Quarto variables.</summary>
internal static partial class ResultVariables
{
    // A name that is gone must stop the build, or the manuscript would keep a gap where the number was.
    private const string LatexCommands = """
        \providecommand{\quadratpart}[2]{\ifcsname quadrat:#1:\detokenize{#2}\endcsname
          \csname quadrat:#1:\detokenize{#2}\endcsname
          \else\PackageError{quadrat}{There is no #1 for \detokenize{#2}}{The names are listed in results.tex.}\fi}
        \providecommand{\quadratdefine}[3]{\expandafter\gdef\csname quadrat:#1:\detokenize{#2}\endcsname{#3}}
        \providecommand{\qvalue}[1]{\quadratpart{value}{#1}}
        \providecommand{\qexact}[1]{\quadratpart{exact}{#1}}
        \providecommand{\qsd}[1]{\quadratpart{sd}{#1}}
        \providecommand{\qlower}[1]{\quadratpart{lower}{#1}}
        \providecommand{\qupper}[1]{\quadratpart{upper}{#1}}
        \providecommand{\qinterval}[1]{\quadratpart{interval}{#1}}

        """;

    public static string Latex(string pipeline, IEnumerable<QuotedResult> results, string header)
    {
        var latex = new StringBuilder(Comment('%', header)).Append(LatexCommands.ReplaceLineEndings("\n"));
        var taken = new HashSet<string>();
        foreach (var result in results)
        {
            var name = Unused(NotInLatexName().Replace($"{pipeline}/{result.Key}", "_"), taken);
            foreach (var (part, text) in result.Parts())
            {
                var spelt = part == "exact" ? text : LatexText.Escape(text);
                latex.Append($"\\quadratdefine{{{part}}}{{{name}}}{{{spelt}}}\n");
            }
        }

        return latex.ToString();
    }

    /// <summary>Quarto reads a point as a step into a section, so the points of a key become underscores.</summary>
    public static string Quarto(string pipeline, IEnumerable<QuotedResult> results, string header)
    {
        var yaml = new StringBuilder(Comment('#', header)).Append($"\"{pipeline}\":\n");
        var taken = new HashSet<string>();
        foreach (var result in results)
        {
            yaml.Append($"  \"{Unused(NotInQuartoName().Replace(result.Key, "_"), taken)}\":\n");
            foreach (var (part, text) in result.Parts())
            {
                yaml.Append($"    {part}: \"{text}\"\n");
            }
        }

        return yaml.ToString();
    }

    private static string Comment(char sign, string text) =>
        string.Concat(text.ReplaceLineEndings("\n").Split('\n').Select(line => $"{sign} {line}\n"));

    private static string Unused(string name, HashSet<string> taken)
    {
        var candidate = name;
        for (var number = 2; !taken.Add(candidate); number++)
        {
            candidate = $"{name}_{number}";
        }

        return candidate;
    }

    [GeneratedRegex(@"[\\{}%#^~\p{C}]|\s+")]
    private static partial Regex NotInLatexName();

    [GeneratedRegex(@"[^\p{L}\p{Nd}_-]")]
    private static partial Regex NotInQuartoName();
}
