using Quadrat.Core.Configuration;

namespace Quadrat.Analyses.Spread;

/// <summary>
/// The columns of a census of linear landscapes. A landscape is known by its treatments (<c>by</c>) and its label.
/// </summary>
internal sealed record LandscapeColumns(IReadOnlyList<string> By, string Landscape, string Patch, string Count)
{
    public static LandscapeColumns Read(Settings settings) =>
        new(settings.Texts("by"), Named(settings, "landscape"), Named(settings, "patch"), Named(settings, "count"));

    public IReadOnlyList<string> All => [.. By, Landscape, Patch, Count];

    /// <summary>The column that plays a role; it has the role's own name unless the stage says otherwise.</summary>
    public static string Named(Settings settings, string role) => settings.Text(role, role);
}
