using System.Text.RegularExpressions;
using Quadrat.Core.Configuration;

namespace Quadrat.Ingest.Cells;

/// <summary>How a column of numbers takes a cell with a unit (12 cm) or a limit of detection (&lt;0.1).</summary>
/// <param name="Factors">What a number is multiplied by, for each unit that may follow it.</param>
/// <param name="BelowLimit">The setting <c>below_limit</c>, or null; likewise <paramref name="AboveLimit"/>.</param>
internal sealed partial record MeasurementRules(
    IReadOnlyDictionary<string, double> Factors,
    string? BelowLimit,
    string? AboveLimit
)
{
    public static MeasurementRules None { get; } = new(new Dictionary<string, double>(), null, null);

    /// <summary>Whether the column's own unit is the percent, so that a workbook's 25% is 25 and not 0.25.</summary>
    public bool IsInPercent => Factors.GetValueOrDefault("%") == 1;

    [GeneratedRegex(
        @"^(?<limit><=?|>=?|≤|≥)?\s*(?<number>[-+\u2212]?[0-9.,' ]*[0-9]([Ee][-+]?[0-9]+)?)\s*(?<unit>[\p{L}%°‰""'/].*)?$"
    )]
    public static partial Regex Form { get; }

    public static MeasurementRules Read(Settings column, string? unit)
    {
        var others = column.Section("other_units");
        var factors = others.Keys.ToDictionary(name => name, name => others.Number(name, min: double.Epsilon));
        if (unit is not null)
        {
            factors[unit] = 1;
        }

        if (unit is "percent" or "per cent")
        {
            factors["%"] = 1;
        }

        return new MeasurementRules(
            factors,
            column.Has("below_limit") ? column.Choice("below_limit", ["half", "limit", "zero", "missing"]) : null,
            column.Has("above_limit") ? column.Choice("above_limit", ["limit", "missing"]) : null
        );
    }

    /// <summary>
    /// Applies the rules to the number in a cell of the <see cref="Form"/>, which becomes NaN if they make it missing.
    /// </summary>
    /// <returns>Null, or why no rule covers the cell.</returns>
    public string? Apply(Match cell, ref double number)
    {
        var unit = cell.Groups["unit"].Value;
        if (unit.Length > 0)
        {
            if (!Factors.TryGetValue(unit, out var factor))
            {
                return $"is not a number. If \"{unit}\" is a unit, give it as the column's unit or among its other_units";
            }

            // Fifteen digits drop the error of the product, so that 3 mm is 0.3 cm exactly.
            number = double.Parse($"{number * factor:G15}");
        }

        if (cell.Groups["limit"].Value is not [var sign, ..])
        {
            return null;
        }

        var isBelow = sign is '<' or '≤';
        var rule = isBelow ? BelowLimit : AboveLimit;
        number = rule switch
        {
            "limit" => number,
            "half" => number / 2,
            "zero" => 0,
            _ => double.NaN,
        };
        var choices = isBelow ? "below_limit = \"half\", \"limit\", \"zero\"" : "above_limit = \"limit\"";
        return rule is null ? $"is not a number. If it is a limit of detection, give the column {choices} or \"missing\"" : null;
    }
}
