using System.Text;

namespace Quadrat.Reports.Manuscript;

/// <summary>Writes text so that LaTeX prints it as typed, with pdflatex and no packages.</summary>
internal static class LatexText
{
    private const string RaisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    private const string LoweredDigits = "₀₁₂₃₄₅₆₇₈₉";

    /// <summary>The letters beyond ASCII that LaTeX's default font encoding reads from UTF-8 by itself.</summary>
    private const string NativeLetters =
        "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ"
        + "ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıŁłŃńŇňŌōŐőŒœŘřŚśŞşŠšȘșȚțŤťŪūŮůŰűŹźŻżŽž°±×·µ–—‘’“”…†‰§©";

    private static readonly Dictionary<char, string> Commands = BuildCommands();

    public static string Escape(string text)
    {
        var latex = new StringBuilder();
        foreach (var letter in text.Normalize().EnumerateRunes())
        {
            latex.Append(Spell(letter));
        }

        return latex.ToString();
    }

    private static string Spell(Rune letter)
    {
        if (letter.IsBmp && Commands.TryGetValue((char)letter.Value, out var command))
        {
            return command;
        }

        if (Rune.IsWhiteSpace(letter) || Rune.IsControl(letter))
        {
            return " ";
        }

        if (letter.IsAscii || NativeLetters.Contains($"{letter}", StringComparison.Ordinal))
        {
            return $"{letter}";
        }

        // pdflatex would stop at such a letter, so it prints the letter's number; xelatex and lualatex print the letter.
        return $@"\ifdefined\Umathcode {letter}\else{{[U+{letter.Value:X4}]}}\fi{{}}";
    }

    private static Dictionary<char, string> BuildCommands()
    {
        var commands = new Dictionary<char, string>
        {
            ['\\'] = @"\textbackslash{}",
            ['~'] = @"\textasciitilde{}",
            ['^'] = @"\textasciicircum{}",
            ['<'] = @"\textless{}",
            ['>'] = @"\textgreater{}",
            ['|'] = @"\textbar{}",
            ['"'] = @"\texttt{\char34}",
            ['⁻'] = @"\textsuperscript{\ensuremath{-}}",
            ['−'] = @"\ensuremath{-}",
        };
        foreach (var special in "#$%&_{}")
        {
            commands[special] = $@"\{special}";
        }

        // Braces keep these from joining into ligatures, or from being read as an option of the line break before them.
        foreach (var joining in "-[*`")
        {
            commands[joining] = $"{{{joining}}}";
        }

        for (var digit = 0; digit < 10; digit++)
        {
            commands[RaisedDigits[digit]] = $@"\textsuperscript{{{digit}}}";
            commands[LoweredDigits[digit]] = $@"\textsubscript{{{digit}}}";
        }

        const string Symbols =
            "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau "
            + "υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega "
            + "≤leq ≥geq ≠neq ≈approx ∞infty →rightarrow ←leftarrow √surd ∂partial";
        foreach (var symbol in Symbols.Split(' '))
        {
            commands[symbol[0]] = $@"\ensuremath{{\{symbol[1..]}}}";
        }

        return commands;
    }
}
