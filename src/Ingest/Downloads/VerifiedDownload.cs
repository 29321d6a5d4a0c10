using System.Net;
using System.Net.Http.Headers;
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

    /// <summary>A server that asks for a longer pause than this is not waited for.</summary>
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);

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
                DelayGenerator = attempt => ValueTask.FromResult((attempt.Outcome.Exception as RefusedException)?.RetryAfter),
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
        if (!IsWebAddress(location) && !File.Exists(source))
        {
            throw new QuadratException(
                $"{source} does not exist. Give --from a folder that has one subfolder for each pipeline."
            );
        }

        var bytes = IsWebAddress(location)
            ? await DownloadAsync(source, cancellation)
            : await File.ReadAllBytesAsync(source, cancellation);
        var found = Convert.ToHexStringLower(SHA256.HashData(bytes));
        if (found != sha256)
        {
            throw new QuadratException(
                $"{source} has the wrong checksum ({found[..12]}…, not {sha256[..12]}…), so it is not the published file. "
                    + "Nothing was written."
            );
        }

        return bytes;
    }

    public void Dispose() => _client.Dispose();

    private async Task<byte[]> DownloadAsync(string address, CancellationToken cancellation)
    {
        try
        {
            return await _retrying.ExecuteAsync(token => GetAsync(address, token), cancellation);
        }
        catch (Exception failure) when (failure is HttpRequestException || MayPass(failure))
        {
            throw new QuadratException(
                $"{address} could not be downloaded. {Cause(failure)} Nothing was written. "
                    + "Try again, or copy the files from a folder with --from."
            );
        }
    }

    private async ValueTask<byte[]> GetAsync(string address, CancellationToken cancellation)
    {
        using var response = await _client.GetAsync(address, cancellation);
        if (!response.IsSuccessStatusCode)
        {
            throw new RefusedException(response.StatusCode, PauseAskedFor(response.Headers));
        }

        return await response.Content.ReadAsByteArrayAsync(cancellation);
    }

    /// <summary>Retry-After gives seconds or a date (RFC 9110, section 10.2.3). A date is by the server's clock.</summary>
    private static TimeSpan? PauseAskedFor(HttpResponseHeaders headers)
    {
        var pause = headers.RetryAfter?.Delta ?? headers.RetryAfter?.Date - (headers.Date ?? DateTimeOffset.UtcNow);
        return pause > TimeSpan.Zero ? pause : null;
    }

    private static string Cause(Exception failure) =>
        failure switch
        {
            RefusedException { RetryAfter: { } pause } refused =>
                $"The server answered {(int?)refused.StatusCode} and asked for a pause of {pause.TotalSeconds:0} seconds.",
            RefusedException refused => $"The server answered {(int?)refused.StatusCode} ({refused.StatusCode}).",
            HttpRequestException request => request.HttpRequestError switch
            {
                HttpRequestError.ResponseEnded => "The download was cut short.",
                HttpRequestError.NameResolutionError => "The server's name was not found. Check the network.",
                HttpRequestError.SecureConnectionError => "No secure connection to the server could be made.",
                HttpRequestError.ConfigurationLimitExceeded => $"The file is larger than {LargestBytes >> 30} GB.",
                _ => "The connection to the server failed.",
            },
            _ => "The server took too long to answer.",
        };

    private static bool MayPass(Exception? failure) =>
        failure switch
        {
            RefusedException refused when refused.RetryAfter > LongestPause => false,
            RefusedException { StatusCode: var status } => status
                is >= HttpStatusCode.InternalServerError
                    or HttpStatusCode.TooManyRequests,
            _ => failure is HttpRequestException or TaskCanceledException { InnerException: TimeoutException },
        };

    /// <summary>An answer other than the file.</summary>
    private sealed class RefusedException(HttpStatusCode status, TimeSpan? retryAfter) : HttpRequestException(null, null, status)
    {
        public TimeSpan? RetryAfter => retryAfter;
    }
}
