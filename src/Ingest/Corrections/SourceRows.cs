using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Corrections;

/// <summary>The finished table of an ingest stage, whose rows can be named for a correction.</summary>
internal sealed class SourceRows(string stage, Table table, IReadOnlyList<string> key, Table applied)
{
    private readonly HashSet<(string? File, string? Line)> _withCorrectedKey =
    [
        .. Enumerable
            .Range(0, applied.RowCount)
            .Where(row => key.Contains(applied["column"].Text(row)))
            .Select(row => (applied["file"].Text(row), applied["line"].Text(row))),
    ];

    public string Stage { get; } = stage;

    public Table Table { get; } = table;

    public IReadOnlyList<string> Key { get; } = key;

    /// <summary>The rows that share their key with another.</summary>
    private HashSet<int> Repeated
    {
        get
        {
            if (field is null)
            {
                var comparer = new RowKey(Table, Key);
                var seen = new HashSet<int>(comparer);
                field = Enumerable.Range(0, Table.RowCount).Where(row => !seen.Add(row)).ToHashSet(comparer);
            }

            return field;
        }
    }

    /// <returns>Null if the stage is no source.</returns>
    public static SourceRows? Of(string stage, Func<string, Table?> read)
    {
        if (read(IngestKind.IdentityTable) is not { } identity || read(CorrectionRecords.AppliedTable) is not { } applied)
        {
            return null;
        }

        var key = identity.Where(row => identity["role"].Text(row) == "key").Texts("column");
        return new SourceRows(stage, read(StageOutput.Main)!, [.. key.OfType<string>()], applied);
    }

    public string? FileOf(int row) => Table[Table.FileColumn].Text(row);

    public int LineOf(int row) => (int)((NumberColumn)Table[Table.LineColumn]).Values[row];

    /// <summary>The rows on the given lines.</summary>
    public ILookup<(string File, int Line), int> At(IEnumerable<(string File, int Line)> places)
    {
        var wanted = places.ToHashSet();
        return Enumerable
            .Range(0, Table.RowCount)
            .Where(row => wanted.Contains((FileOf(row)!, LineOf(row))))
            .ToLookup(row => (FileOf(row)!, LineOf(row)));
    }

    /// <summary>The column with this name, however it is spaced or capitalised.</summary>
    public Column? ColumnNamed(string? name)
    {
        if (name is null)
        {
            return null;
        }

        if (Table.Has(name))
        {
            return Table[name];
        }

        return Table.WithoutPlaces().Columns.FirstOrDefault(column => Header.Fold(column.Name) == Header.Fold(name));
    }

    /// <summary>
    /// The row's key, with its place if that is repeated; its place alone if the raw file does not have that key.
    /// </summary>
    public string NameOf(int row)
    {
        var hasSeveralFiles = Table[Table.FileColumn] is TextColumn { Levels.Count: > 1 };
        var place = RowNames.ByPlace(hasSeveralFiles ? FileOf(row) : null, LineOf(row));
        var name = RowNames.ByCells([.. Key.Select(column => (column, Table[column].Text(row)))]);
        if (name is null || _withCorrectedKey.Contains((FileOf(row), $"{LineOf(row)}")))
        {
            return place;
        }

        return Repeated.Contains(row) ? $"{name}; {place}" : name;
    }
}
