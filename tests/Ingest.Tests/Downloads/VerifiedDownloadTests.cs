using System.Diagnostics;
using Quadrat.Core.Problems;
using Quadrat.Ingest.Downloads;
using Quadrat.Support;

namespace Quadrat.Ingest.Tests.Downloads;

public class VerifiedDownloadTests
{
    // The SHA-256 of "abc", from FIPS 180.
    private const string Checksum = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

    private static readonly byte[] Content = "abc"u8.ToArray();

    [Fact]
    public async Task A_busy_server_and_a_short_answer_are_tried_again()
    {
        using var server = new LoopbackServer(
            (request, path) =>
                request switch
                {
                    1 => LoopbackServer.Response(503, []),
                    2 => LoopbackServer.Response(200, Content, withheld: 1),
                    _ => LoopbackServer.Response(path == "/my data #1.csv" ? 200 : 404, Content),
                }
        );
        Assert.Equal(Content, await Fetch(server));
    }

    [Theory]
    [InlineData(200, "abc", 1, "cut short", 4)]
    [InlineData(200, "abd", 0, "wrong checksum", 1)]
    [InlineData(404, "", 0, "404", 1)]
    public async Task A_lasting_fault_is_named(int status, string body, int withheld, string cause, int requests)
    {
        using var server = new LoopbackServer(
            (_, _) => LoopbackServer.Response(status, System.Text.Encoding.ASCII.GetBytes(body), withheld)
        );
        Assert.Contains(cause, (await Assert.ThrowsAsync<QuadratException>(() => Fetch(server))).Message);
        Assert.Equal(requests, server.Requests);
    }

    [Theory]
    [InlineData("Retry-After: 1")]
    [InlineData("Date: Mon, 01 Jan 2024 00:00:00 GMT\r\nRetry-After: Mon, 01 Jan 2024 00:00:01 GMT")]
    public async Task The_pause_that_a_server_asks_for_is_kept(string headers)
    {
        // The server turns away any request that comes too soon.
        var sinceFirst = new Stopwatch();
        using var server = new LoopbackServer(
            (_, _) =>
            {
                sinceFirst.Start();
                return sinceFirst.Elapsed.TotalSeconds < 0.9 ? TooManyRequests(headers) : LoopbackServer.Response(200, Content);
            }
        );
        Assert.Equal(Content, await Fetch(server));
        Assert.Equal(2, server.Requests);
    }

    [Fact]
    public async Task A_pause_of_hours_is_passed_on_to_the_user()
    {
        using var server = new LoopbackServer((_, _) => TooManyRequests("Retry-After: 7200"));
        Assert.Contains("pause of 7200 seconds", (await Assert.ThrowsAsync<QuadratException>(() => Fetch(server))).Message);
        Assert.Equal(1, server.Requests);
    }

    private static byte[] TooManyRequests(string headers) =>
        System.Text.Encoding.ASCII.GetBytes($"HTTP/1.1 429 Busy\r\n{headers}\r\nContent-Length: 0\r\nConnection: close\r\n\r\n");

    private static async Task<byte[]> Fetch(LoopbackServer server)
    {
        using var download = new VerifiedDownload(TimeSpan.Zero);
        return await download.FetchAsync(server.Address, "my data #1.csv", Checksum, CancellationToken.None);
    }
}
