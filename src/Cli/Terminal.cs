using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Quadrat.Cli;

/// <summary>
/// Where a command writes. With <c>--json</c>, standard output holds one object and all other text goes to standard error.
/// </summary>
public sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive = false)
{
    public bool WantsJson { get; init; }

    /// <summary>Where answers come from; null unless a person is at the keyboard.</summary>
    public TextReader? In { get; init; }

    /// <summary>
    /// Pipes and files get UTF-8 on every system. A Windows console gets UTF-16, which shows every letter without changing
    /// the code page that the user's other programs rely on.
    /// </summary>
    public static Terminal OfThisProcess()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (!Console.IsOutputRedirected || !Console.IsErrorRedirected)
        {
            Console.OutputEncoding = OperatingSystem.IsWindows() ? Encoding.Unicode : utf8;
        }

        var output = Console.IsOutputRedirected ? Redirected(Console.OpenStandardOutput()) : Console.Out;
        var error = Console.IsErrorRedirected ? Redirected(Console.OpenStandardError()) : Console.Error;
        var canAsk = !Console.IsOutputRedirected && !Console.IsInputRedirected;
        return new Terminal(output, error, IsInteractive: !Console.IsOutputRedirected) { In = canAsk ? Console.In : null };

        TextWriter Redirected(Stream stream) => TextWriter.Synchronized(new StreamWriter(stream, utf8) { AutoFlush = true });
    }

    public void Say(string text = "") => (WantsJson ? Error : Out).WriteLine(Printable(text));

    public void Warn(string text) => Error.WriteLine(Printable(text));

    /// <summary>Gives the command's answer in the form that was asked for.</summary>
    public void Answer(Func<JsonNode> asJson, Action? asText = null)
    {
        if (WantsJson)
        {
            var options = new JsonSerializerOptions
            {
                WriteIndented = true,
                Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            };
            Out.WriteLine(asJson().ToJsonString(options));
        }
        else
        {
            asText?.Invoke();
        }
    }

    /// <summary>A path as one word of a command that the user is told to type.</summary>
    public static string AsWord(string path) => path.Contains(' ') ? $"\"{path}\"" : path;

    /// <summary>Text from data files must not be able to steer the terminal.</summary>
    public static string Printable(string text)
    {
        var shown = text.ToCharArray();
        for (var i = 0; i < shown.Length; i++)
        {
            if (char.IsControl(shown[i]) && shown[i] is not ('\n' or '\t'))
            {
                shown[i] = '\uFFFD';
            }
        }

        return new string(shown);
    }
}
