namespace Quadrat.Workflow;

/// <summary>Names that Windows keeps for devices. No file or folder can have one, whatever its extension.</summary>
public static class WindowsNames
{
    public static bool IsReserved(string name)
    {
        var upper = name.ToUpperInvariant();
        var isPort = upper.Length == 4 && (upper[..3] is "COM" or "LPT") && (upper[3] is >= '1' and <= '9');
        return isPort || upper is "CON" or "PRN" or "AUX" or "NUL";
    }

    public static string Problem(string name) => $"Windows cannot have a file or folder called \"{name}\". Choose another name.";
}
