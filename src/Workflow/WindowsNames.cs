namespace Quadrat.Workflow;

/// <summary>Names that Windows keeps for devices. No file or folder can have one, whatever its extension.</summary>
public static class WindowsNames
{
    public static bool IsReserved(string name)
    {
        var upper = name.ToUpperInvariant();
        var isPort = upper is [_, _, _, >= '1' and <= '9'] && upper[..3] is "COM" or "LPT";
        return isPort || upper is "CON" or "PRN" or "AUX" or "NUL";
    }

    public static string Problem(string name) => $"Windows cannot have a file or folder called \"{name}\". Choose another name.";
}
