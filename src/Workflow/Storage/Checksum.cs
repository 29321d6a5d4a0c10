using System.Security.Cryptography;
using System.Text;

namespace Quadrat.Workflow.Storage;

/// <summary>SHA-256 in lower-case hexadecimal.</summary>
public static class Checksum
{
    public static string Of(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string Of(Stream stream) => Convert.ToHexStringLower(SHA256.HashData(stream));

    /// <summary>Each text is preceded by its length, so that no two lists run together the same way.</summary>
    public static string Of(IEnumerable<string> texts) =>
        Of(Encoding.UTF8.GetBytes(string.Concat(texts.Select(text => $"{text.Length}:{text}"))));

    public static string OfFile(string path)
    {
        WindowsNames.RefuseDevice(Path.GetFullPath(path));
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16);
        return Of(stream);
    }
}
