namespace Quadrat.Workflow;

/// <summary>Names that Windows keeps for devices. No file or folder can have one, whatever its extension.</summary>
public static class WindowsNames
{
    private const string DevicePrefix = @"\\.\";

    public static bool IsReserved(string name)
    {
        var upper = name.ToUpperInvariant();
        var isPort = upper.Length == 4 && (upper[..3] is "COM" or "LPT") && (upper[3] is >= '1' and <= '9');
        return isPort || upper is "CON" or "PRN" or "AUX" or "NUL";
    }

    /// <summary>Refuses a path that Windows would open as a device, since reading one can wait for ever.</summary>
    /// <param name="fullPath">As Windows resolves it, which turns <c>aux.csv</c> into <c>\\.\aux</c>.</param>
    internal static void RefuseDevice(string fullPath)
    {
        if (fullPath.StartsWith(DevicePrefix, StringComparison.Ordinal) && IsReserved(fullPath[DevicePrefix.Length..]))
        {
            throw new IOException(Problem(fullPath[DevicePrefix.Length..]));
        }
    }

    public static string Problem(string name) => $"Windows cannot have a file or folder called \"{name}\". Choose another name.";
}
