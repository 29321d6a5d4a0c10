using Quadrat.Core.Configuration;
using Quadrat.Core.Tables;

namespace Quadrat.Transform.VitalRates;

/// <summary>Which columns of a census say who, where, when, and in what condition.</summary>
internal sealed record CensusColumns(IReadOnlyList<string> Individual, string Time)
{
    private static readonly string[] Keys =
    [
        "individual",
        "site",
        "time",
        "alive",
        "size",
        "stage",
        "offspring",
        "recruit",
        "survived",
        "next_size",
        "next_stage",
    ];

    public IReadOnlyList<string> Site { get; init; } = [];

    public string? Alive { get; init; }

    public string? Size { get; init; }

    public string? Stage { get; init; }

    public string? Offspring { get; init; }

    /// <summary>The column that is 1 for a newcomer that is known to be newly born.</summary>
    public string? Recruit { get; init; }

    /// <summary>The column that says whether the row's individual was alive at the census after the row's own.</summary>
    public string? Survived { get; init; }

    public string? NextSize { get; init; }

    public string? NextStage { get; init; }

    /// <summary>The columns that are true only of the census at which they were recorded.</summary>
    public IEnumerable<string> Observations =>
        new[] { Time, Alive, Size, Stage, Offspring, Recruit, Survived, NextSize, NextStage }.OfType<string>();

    public static CensusColumns Read(Settings settings)
    {
        var columns = new CensusColumns(settings.Texts("individual"), settings.Text("time"))
        {
            Site = settings.Texts("site"),
            Alive = settings.OptionalText("alive"),
            Size = settings.OptionalText("size"),
            Stage = settings.OptionalText("stage"),
            Offspring = settings.OptionalText("offspring"),
            Recruit = settings.OptionalText("recruit"),
            Survived = settings.OptionalText("survived"),
            NextSize = settings.OptionalText("next_size"),
            NextStage = settings.OptionalText("next_stage"),
        };
        if (columns.Individual.Count == 0)
        {
            settings.Reject("individual", "Name the columns that identify an individual, such as [\"plot\", \"tag\"].");
        }

        if (columns is { NextSize: not null, Size: null })
        {
            settings.Reject("next_size", "Name the column of this census's size too, in size.");
        }

        if (columns is { NextStage: not null, Stage: null })
        {
            settings.Reject("next_stage", "Name the column of this census's stage too, in stage.");
        }

        return columns;
    }

    /// <summary>Returns the table if it has every column that the settings name, with numbers where they are needed.</summary>
    public static Table Require(Table table, Settings settings)
    {
        foreach (var key in Keys)
        {
            settings.RequireColumns(key, table, settings.Texts(key));
            var mayHoldText = key is "individual" or "site" or "stage" or "next_stage";
            if (!mayHoldText && settings.OptionalText(key) is { } name && table[name] is TextColumn { Levels: [var text, ..] })
            {
                throw settings.Mistake(key, $"{name} must hold numbers, but holds text such as \"{text}\". {Cure(key, name)}");
            }
        }

        return table;
    }

    private static string Cure(string key, string name) =>
        key switch
        {
            "time" => $"For dates, select CAST(strftime('%Y', {name}) AS INTEGER) AS year in sql.",
            "alive" or "survived" or "recruit" => $"Turn it into 0 and 1 in sql, as in {name} = 'yes' AS {key}.",
            _ => "Declare it as a number where it is read.",
        };
}
