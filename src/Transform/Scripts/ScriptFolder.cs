using Quadrat.Core.Configuration;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Transform.Scripts;

/// <summary>
/// The temporary folder in which a script runs. <c>work/</c> holds only its declared files, so that it cannot come to rest by
/// accident on one that is not in its cache key. <c>given/</c> holds what the runner loads, and <c>taken/</c> what it saves.
/// </summary>
internal sealed class ScriptFolder : IDisposable
{
    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory("quadrat-script-");

    public ScriptFolder(ScriptSettings script, IStageRun run)
    {
        Work = _root.CreateSubdirectory("work").FullName;
        Outputs = _root.CreateSubdirectory("taken").FullName;
        Runner = Path.Combine(_root.FullName, script.Language!.Runner);
        try
        {
            CopyFiles(script);
            WriteGiven(script, run);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Work { get; }

    public string Outputs { get; }

    public string Runner { get; }

    public void Dispose()
    {
        try
        {
            _root.Delete(recursive: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // A script may leave files that cannot be removed. Its result still stands.
        }
    }

    private void CopyFiles(ScriptSettings script)
    {
        using (var runner = File.Create(Runner))
        using (var embedded = typeof(ScriptFolder).Assembly.GetManifestResourceStream(script.Language!.Runner)!)
        {
            embedded.CopyTo(runner);
        }

        foreach (var file in script.OtherFiles.Append(script.File))
        {
            var copy = Path.Combine(Work, file.Name);
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file.FullPath, copy, overwrite: true);
        }
    }

    /// <summary>The index has a row for each thing that the runner is told. Row n's table, if it has one, is n.csv.</summary>
    private void WriteGiven(ScriptSettings script, IStageRun run)
    {
        // R takes seeds only up to the largest 32-bit integer.
        List<(string Role, string Name, Table? Table)> entries =
        [
            ("script", script.File.Name, null),
            ("seed", $"{run.Seed % int.MaxValue}", null),
            .. script.Tables.Select(name => ("table", name, (Table?)null)),
            .. script.Results.Select(name => ("result", name, (Table?)null)),
            .. script.Figures.Select(figure => ("figure", figure.Name, (Table?)null)),
            .. script.Inputs.Select(input => ("input", input.Name, (Table?)run.Read(input.Table))),
            .. script.Parameters.Select(Parameter),
        ];
        var given = _root.CreateSubdirectory("given").FullName;
        var index = new TableBuilder("role", "name");
        foreach (var (row, (role, name, table)) in entries.Index())
        {
            index.Add(role, name);
            if (table is not null)
            {
                TypedCsv.Write(table, Path.Combine(given, $"{row + 1}.csv"));
            }
        }

        TypedCsv.Write(index.Build(), Path.Combine(given, "index.csv"));
    }

    private static (string Role, string Name, Table? Table) Parameter((string Name, Setting Value) parameter)
    {
        var cells = (parameter.Value.Items ?? [parameter.Value]).ConvertAll(object? (item) => item.Value);
        var column = Column.FromCells(cells is [_, ..] && cells.TrueForAll(cell => cell is bool) ? "flag" : "value", cells);
        return (parameter.Value.Items is null ? "parameter" : "list", parameter.Name, new Table(column));
    }
}
