using Quadrat.Core.Tables;

namespace Quadrat.Core.Stages;

/// <summary>The part of a table that a stage sees. Its key hashes that part alone, so other edits leave it cached.</summary>
public delegate Table TableView(Table whole);

/// <summary>The views that many kinds need.</summary>
public static class TableViews
{
    /// <summary>The named columns with the rows sorted, so that neither other columns nor row order matter.</summary>
    public static TableView Canonical(params IReadOnlyList<string> columns) => whole => whole.Select(columns).OrderBy(columns);

    /// <summary>Every column but the file and line, with the rows sorted.</summary>
    public static Table CanonicalWhole(Table whole) => Canonical([.. whole.WithoutPlaces().ColumnNames])(whole);
}

/// <summary>A declared table. <paramref name="Output"/> is empty for the stage's main table.</summary>
public sealed record TableInput(string Stage, string Output, TableView? View)
{
    public string Reference => Output.Length == 0 ? Stage : $"{Stage}.{Output}";
}

/// <summary>A declared piece of the same stage.</summary>
public sealed record PieceInput(string Name);

/// <summary>A raw file, or one of a pipeline's own.</summary>
/// <param name="Path">Relative to the workspace with forward slashes: the form for messages and tables.</param>
/// <param name="Name">Relative to the pipeline's raw or pipeline folder: the form that settings use.</param>
/// <param name="FullPath">For opening the file; it must never reach an output.</param>
public sealed record InputFile(string Path, string Name, string FullPath)
{
    /// <summary>Opens the file even while a spreadsheet program holds it.</summary>
    public FileStream OpenRead() => new(FullPath, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
}
