using System.Text.Json.Nodes;

namespace Quadrat.Support.Browser;

/// <summary>Opens pages in one shared browser and lists what is wrong with them. Tests are skipped without Chromium.</summary>
public sealed class PageInspector : IDisposable
{
    private static readonly int[] Widths = [360, 1280];

    private Chromium? _browser;

    /// <summary>
    /// Errors, requests, overflow, dead links within the page, and clipped or overlapping labels, on a phone and a desktop.
    /// </summary>
    public async Task<IReadOnlyList<string>> Faults(string file)
    {
        Xunit.Assert.SkipWhen(Chromium.Program is null, "Chromium is not on the PATH.");
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        var browser = await Browser(timeout.Token);
        browser.Events.Clear();
        await browser.Call("Page.navigate", new() { ["url"] = new Uri(file).AbsoluteUri }, timeout.Token);
        await browser.WaitFor("Page.loadEventFired", timeout.Token);

        var faults = new List<string>();
        var script = await File.ReadAllTextAsync(Repository.PathOf("tests/Support/Browser/layout-faults.js"), timeout.Token);
        foreach (var width in Widths)
        {
            JsonObject screen = new()
            {
                ["width"] = width,
                ["height"] = 800,
                ["deviceScaleFactor"] = 1,
                ["mobile"] = false,
            };
            await browser.Call("Emulation.setDeviceMetricsOverride", screen, timeout.Token);
            var answer = await browser.Call(
                "Runtime.evaluate",
                new() { ["expression"] = script, ["returnByValue"] = true },
                timeout.Token
            );
            faults.AddRange(answer["result"]!["value"]!.AsArray().Select(fault => $"at {width} px: {fault}"));
        }

        return [.. browser.Events.Select(Fault).OfType<string>(), .. faults];
    }

    public void Dispose() => _browser?.Dispose();

    private static string? Fault(JsonNode happening) =>
        ((string?)happening["method"], happening["params"]!) switch
        {
            ("Network.requestWillBeSent", var request)
                when $"{request["type"]}" != "Document"
                    && $"{request["request"]!["url"]}" is var url
                    && !url.StartsWith("data:", StringComparison.Ordinal) => $"request: {url}",
            ("Log.entryAdded", var log) => $"error: {log["entry"]!["text"]}",
            ("Runtime.exceptionThrown" or "Runtime.consoleAPICalled", var details) => $"script: {details.ToJsonString()}",
            _ => null,
        };

    private async Task<Chromium> Browser(CancellationToken timeout)
    {
        if (_browser is null)
        {
            _browser = Chromium.Start();
            await _browser.Connect(timeout);
            foreach (var domain in new[] { "Page", "Network", "Log", "Runtime" })
            {
                await _browser.Call($"{domain}.enable", [], timeout);
            }
        }

        return _browser;
    }
}
