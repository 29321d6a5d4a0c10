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

    private static async Task<byte[]> Fetch(LoopbackServer server)
    {
        using var download = new VerifiedDownload(TimeSpan.Zero);
        return await download.FetchAsync(server.Address, "my data #1.csv", Checksum, CancellationToken.None);
    }
}
