using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Mutualism;

/// <summary>Reads a network's species and guilds, naming every faulty row at once.</summary>
internal sealed class SpeciesTable
{
    private readonly List<Finding> _faults = [];

    /// <summary>The values that a column may hold.</summary>
    private enum Bound
    {
        None,
        NotNegative,
        Positive,
    }

    /// <summary>The columns that a sweep can vary.</summary>
    public static IReadOnlyList<string> Traits { get; } =
    ["growth_rate", "resource_need", "niche_mean", "niche_width", "matching_mean", "matching_width", "benefit"];

    public static IReadOnlyList<Species> Read(Table species, Table guilds)
    {
        var reader = new SpeciesTable();
        var known = reader.Names(guilds, "guild").Select((name, row) => reader.ReadGuild(name, guilds, row)).ToList();
        var read = reader
            .Names(species, "species")
            .Select((name, row) => reader.ReadSpecies(name, species, row, known))
            .OfType<Species>()
            .ToList();
        BadDataException.ThrowIfAny(reader._faults);
        return read;
    }

    private Guild ReadGuild(string name, Table table, int row)
    {
        var optimum = Number(table, row, "optimum");
        var final =
            table.Has("final_optimum") && !table["final_optimum"].IsMissing(row) ? Number(table, row, "final_optimum") : optimum;
        return new Guild(
            name,
            optimum,
            final,
            Number(table, row, "width", Bound.Positive),
            Number(table, row, "resources", Bound.Positive)
        );
    }

    private Species? ReadSpecies(string name, Table table, int row, List<Guild> guilds)
    {
        var growthRate = Number(table, row, "growth_rate", Bound.Positive);
        var need = Number(table, row, "resource_need", Bound.Positive);
        var niche = new Trait(Number(table, row, "niche_mean"), Number(table, row, "niche_width", Bound.Positive));
        var matching = new Trait(Number(table, row, "matching_mean"), Number(table, row, "matching_width", Bound.Positive));
        var benefit = Number(table, row, "benefit", Bound.NotNegative);
        var guildName = table["guild"].Text(row) ?? "";
        if (guilds.Find(guild => guild.Name.Equals(guildName, StringComparison.OrdinalIgnoreCase)) is { } guild)
        {
            return new Species(name, guild, table["role"].Text(row) ?? "", growthRate, need, niche, matching, benefit);
        }

        var advice = Spelling.Suggest(guildName, guilds.Select(known => known.Name));
        Fault("Unknown guild", $"\"{guildName}\" is not in the table of guilds. {advice}", table, row, "guild");
        return null;
    }

    private string[] Names(Table table, string column)
    {
        string[] names = [.. table.Texts(column).Select(name => name ?? "")];
        if (names.Length == 0)
        {
            _faults.Add(new Finding(Severity.Error, "Empty table", $"No {column} is listed. Add a row."));
        }

        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (row, name) in names.Index())
        {
            if (name.Length > 0 && seen.Add(name))
            {
                continue;
            }

            var problem = name.Length == 0 ? "The name is missing." : $"\"{name}\" is listed twice.";
            Fault("Repeated or missing name", $"{problem} Give each {column} one row and a name of its own.", table, row, column);
        }

        return names;
    }

    private double Number(Table table, int row, string column, Bound bound = Bound.None)
    {
        var value = table.Numbers(column)[row];
        var problem = bound switch
        {
            _ when !double.IsFinite(value) => "A number is needed here.",
            Bound.Positive when value <= 0 => $"{value} is not above zero. Give a positive value.",
            Bound.NotNegative when value < 0 => $"{value} is negative. Give zero or more.",
            _ => null,
        };
        if (problem is not null)
        {
            Fault("Impossible value", problem, table, row, column);
        }

        return value;
    }

    private void Fault(string rule, string message, Table table, int row, string column) =>
        _faults.Add(Finding.AtRow(Severity.Error, rule, message, table, row, column));
}
