using Quadrat.Core.Problems;

namespace Quadrat.Core.Configuration;

/// <summary>Reads the settings that say how gravely to take a finding.</summary>
public static class SeveritySettings
{
    /// <summary>
    /// How gravely to take something: <c>"error"</c>, <c>"warning"</c>, <c>"note"</c>, or null for <c>"allowed"</c>.
    /// </summary>
    public static Severity? Gravity(this Settings settings, string key, Severity? fallback)
    {
        if (!settings.Has(key))
        {
            return fallback;
        }

        return settings.Choice(key, ["error", "warning", "note", "allowed"]) switch
        {
            "error" => Severity.Error,
            "warning" => Severity.Warning,
            "note" => Severity.Note,
            _ => null,
        };
    }

    /// <summary>For what cannot be let pass in silence: <c>"error"</c> or <c>"warning"</c>.</summary>
    public static Severity ErrorOrWarning(this Settings settings, string key, Severity fallback = Severity.Error) =>
        settings.Choice(key, ["error", "warning"], fallback.Word()) == "error" ? Severity.Error : Severity.Warning;
}
