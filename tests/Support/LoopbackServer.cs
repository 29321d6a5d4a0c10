using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Quadrat.Support;

/// <summary>A web server on the loopback address that answers each request as the test scripts it, faults included.</summary>
public sealed class LoopbackServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private int _requests;

    /// <param name="answer">The raw response, from the request's number (counted from 1) and path.</param>
    public LoopbackServer(Func<int, string, byte[]> answer)
    {
        _listener.Start();
        Address = $"http://{_listener.LocalEndpoint}";
        _ = Task.Run(async () =>
        {
            while (true)
            {
                using var client = await _listener.AcceptTcpClientAsync();
                using var reader = new StreamReader(client.GetStream());
                var path = (await reader.ReadLineAsync())!.Split(' ')[1];
                while (await reader.ReadLineAsync() is { Length: > 0 })
                {
                    // The headers say nothing that a test needs.
                }

                await client.GetStream().WriteAsync(answer(Interlocked.Increment(ref _requests), Uri.UnescapeDataString(path)));
            }
        });
    }

    public string Address { get; }

    public int Requests => _requests;

    /// <param name="withheld">How many of the promised bytes are never sent.</param>
    public static byte[] Response(int status, byte[] body, int withheld = 0) =>
        [
            .. Encoding.ASCII.GetBytes($"HTTP/1.1 {status} Status\r\nContent-Length: {body.Length}\r\nConnection: close\r\n\r\n"),
            .. body[..^withheld],
        ];

    public void Dispose() => _listener.Dispose();
}
