using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;

namespace Quadrat.Ingest.Findings;

public static class SeveritySettings
{
    /// <summary>
    /// How gravely to take something: <c>"error"</c>, <c>"warning"</c>, <c>"note"</c>, or null for <c>"allowed"</c>.
    /// </summary>
    public static Severity? Gravity(this Settings settings, string key, Severity? fallback) =>
        !settings.Has(key)
            ? fallback
            : settings.Choice(key, ["error", "warning", "note", "allowed"]) switch
            {
                "error" => Severity.Error,
                "warning" => Severity.Warning,
                "note" => Severity.Note,
                _ => null,
            };
}
