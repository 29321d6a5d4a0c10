using System.Text;

namespace Quadrat.Core.Configuration;

/// <summary>Reads the text files that users write for a pipeline, as editors on any system save them.</summary>
public static class PipelineText
{
    private const int WesternCodePage = 1252;

    /// <summary>UTF-8, or UTF-16 with its mark. Anything else is taken for Windows-1252 (an editor's "ANSI").</summary>
    public static string Read(string path)
    {
        try
        {
            return Read(path, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true));
        }
        catch (DecoderFallbackException)
        {
            return Read(path, CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!);
        }
    }

    private static string Read(string path, Encoding unlessMarked)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var reader = new StreamReader(stream, unlessMarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }
}
