using System.Net;
using System.Security.Cryptography;
using Polly;
using Polly.Retry;
using Quadrat.Core.Problems;

namespace Quadrat.Ingest.Downloads;

/// <summary>Fetches a file from a web address or a folder, and hands it over only if it has the pinned checksum.</summary>
public sealed class VerifiedDownload(TimeSpan? firstPause = null) : IDisposable
{
    private const int Retries = 3;
    private const int LargestBytes = 1 << 30;

    private readonly HttpClient _client = new()
    {
        Timeout = TimeSpan.FromMinutes(5),
        MaxResponseContentBufferSize = LargestBytes,
    };

    private readonly ResiliencePipeline _retrying = new ResiliencePipelineBuilder()
        .AddRetry(
            new RetryStrategyOptions
            {
                MaxRetryAttempts = Retries,
                Delay = firstPause ?? TimeSpan.FromSeconds(0.5),
                BackoffType = DelayBackoffType.Exponential,
                ShouldHandle = attempt => ValueTask.FromResult(MayPass(attempt.Outcome.Exception)),
            }
        )
        .Build();

    public static bool IsWebAddress(string location) =>
        Uri.TryCreate(location, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https";

    /// <param name="location">The web address or the folder that holds the file.</param>
    public async Task<byte[]> FetchAsync(string location, string name, string sha256, CancellationToken cancellation)
    {
        var source = IsWebAddress(location)
            ? $"{location.TrimEnd('/')}/{string.Join('/', name.Split('/').Select(Uri.EscapeDataString))}"
            : Path.Combine(location, name);
        var bytes =
            IsWebAddress(location) ? await DownloadAsync(source, cancellation)
            : File.Exists(source) ? await File.ReadAllBytesAsync(source, cancellation)
            : throw new QuadratException(
                $"{source} does not exist. Give --from a folder that has one subfolder for each pipeline."
            );
        var found = Convert.ToHexStringLower(SHA256.HashData(bytes));
        return found == sha256
            ? bytes
            : throw new QuadratException(
                $"{source} has the wrong checksum ({found[..12]}…, not {sha256[..12]}…), so it is not the published file. Nothing was written."
            );
    }

    public void Dispose() => _client.Dispose();

    private async Task<byte[]> DownloadAsync(string address, CancellationToken cancellation)
    {
        try
        {
            return await _retrying.ExecuteAsync(async token => await _client.GetByteArrayAsync(address, token), cancellation);
        }
        catch (Exception failure) when (failure is HttpRequestException || MayPass(failure))
        {
            var cause = failure is HttpRequestException { HttpRequestError: HttpRequestError.ResponseEnded }
                ? "The download was cut short."
                : failure.Message;
            throw new QuadratException(
                $"{address} could not be downloaded. {cause} Nothing was written. Try again, or copy the files from a folder with --from."
            );
        }
    }

    private static bool MayPass(Exception? failure) =>
        failure
            is HttpRequestException
            {
                StatusCode: null or >= HttpStatusCode.InternalServerError or HttpStatusCode.TooManyRequests
            }
                or TaskCanceledException { InnerException: TimeoutException };
}
