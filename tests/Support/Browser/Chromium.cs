using System.Diagnostics;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;

namespace Quadrat.Support.Browser;

/// <summary>A headless Chromium with one page, driven through its DevTools protocol on loopback.</summary>
internal sealed class Chromium : IDisposable
{
    private static readonly string[] Programs = ["chromium", "chromium-browser", "google-chrome", "chromium.exe", "chrome.exe"];

    private static readonly string[] Flags =
    [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-sync",
        "--disable-component-update",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--hide-scrollbars",
        "--remote-debugging-port=0",
    ];

    private readonly TemporaryFolder _profile = new();
    private readonly ClientWebSocket _socket = new() { Options = { Proxy = null } };
    private readonly Process _process;
    private string? _session;
    private int _lastCall;

    private Chromium(string program)
    {
        // Chromium refuses to start as root with its sandbox on.
        string[] sandbox = Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows() ? ["--no-sandbox"] : [];
        _process = Process.Start(
            new ProcessStartInfo(program, [.. Flags, .. sandbox, $"--user-data-dir={_profile.Root}"])
            {
                RedirectStandardError = true,
            }
        )!;
    }

    /// <summary>The browser on the PATH, if there is one.</summary>
    public static string? Program { get; } =
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .SelectMany(folder => Programs.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);

    /// <summary>What the browser has announced, oldest first.</summary>
    public List<JsonNode> Events { get; } = [];

    public static Chromium Start() => new(Program!);

    public async Task Connect(CancellationToken timeout)
    {
        const string Announcement = "DevTools listening on ";
        string line;
        do
        {
            line = await _process.StandardError.ReadLineAsync(timeout)
                ?? throw new IOException("Chromium ended before it listened.");
        } while (!line.StartsWith(Announcement, StringComparison.Ordinal));

        _ = _process.StandardError.ReadToEndAsync(CancellationToken.None);
        await _socket.ConnectAsync(new Uri(line[Announcement.Length..]), timeout);
        var page = await Call("Target.createTarget", new() { ["url"] = "about:blank" }, timeout);
        var attached = await Call(
            "Target.attachToTarget",
            new() { ["targetId"] = $"{page["targetId"]}", ["flatten"] = true },
            timeout
        );
        _session = $"{attached["sessionId"]}";
    }

    public async Task<JsonNode> Call(string method, JsonObject parameters, CancellationToken timeout)
    {
        var call = new JsonObject
        {
            ["id"] = ++_lastCall,
            ["method"] = method,
            ["params"] = parameters,
        };
        if (_session is not null)
        {
            call["sessionId"] = _session;
        }

        await _socket.SendAsync(
            Encoding.UTF8.GetBytes(call.ToJsonString()),
            WebSocketMessageType.Text,
            endOfMessage: true,
            timeout
        );
        JsonNode answer;
        do
        {
            answer = await Receive(timeout);
        } while ((int?)answer["id"] != _lastCall);

        return answer["result"] ?? throw new IOException($"{method} failed: {answer["error"]}");
    }

    public async Task WaitFor(string announcement, CancellationToken timeout)
    {
        while (!Events.Any(happening => (string?)happening["method"] == announcement))
        {
            await Receive(timeout);
        }
    }

    public void Dispose()
    {
        _socket.Dispose();
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
        try
        {
            _profile.Dispose();
        }
        catch (IOException)
        {
            // A child process may still be closing a file; the system clears its temporary folder in time.
        }
    }

    private async Task<JsonNode> Receive(CancellationToken timeout)
    {
        using var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        var ended = false;
        while (!ended)
        {
            var part = await _socket.ReceiveAsync(buffer, timeout);
            bytes.Write(buffer, 0, part.Count);
            ended = part.EndOfMessage;
        }

        var message = JsonNode.Parse(bytes.ToArray())!;
        if (message["method"] is not null)
        {
            Events.Add(message);
        }

        return message;
    }
}
