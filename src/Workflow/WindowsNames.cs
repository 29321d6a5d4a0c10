using System.Text.RegularExpressions;

namespace Quadrat.Workflow;

/// <summary>Names that Windows keeps for devices. No file or folder can have one, whatever its extension.</summary>
public static partial class WindowsNames
{
    public static bool IsReserved(string name) => Device().IsMatch(name);

    public static string Problem(string name) => $"Windows cannot have a file or folder called \"{name}\". Choose another name.";

    [GeneratedRegex("^(con|prn|aux|nul|(com|lpt)[1-9])$", RegexOptions.IgnoreCase)]
    private static partial Regex Device();
}
