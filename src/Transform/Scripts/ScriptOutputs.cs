using System.Text.Json;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Transform.Scripts;

/// <summary>
/// Takes back what a script gave. Its runner saves each table as a JSON list of columns, and each figure as a PNG.
/// </summary>
internal sealed class ScriptOutputs(ScriptSettings script, string folder)
{
    public const string FiguresTable = "figures";
    public const string PrintedTable = "printed";

    private const int MostFigureBytes = 5 << 20;
    private const int MostWarnings = 50;

    private static ReadOnlySpan<byte> PngSignature => [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];

    public StageOutput Collect(IReadOnlyList<string> printed)
    {
        var output = new StageOutput();
        foreach (var name in script.Tables)
        {
            var table = ReadTable(Given($"table-{name}.json", "table", name));
            output.Add(name, table);
            if (name == script.Tables[0])
            {
                output.Add(StageOutput.Main, table, inDatabase: false);
            }
        }

        foreach (var (index, key) in script.Results.Index())
        {
            var result = ReadTable(Given($"result-{index + 1}.json", "result", key));
            output.Result(key, result.Numbers("value")[0], result.Numbers("sd")[0]);
        }

        var figures = new TableBuilder("name", "caption", "png");
        foreach (var (name, caption) in script.Figures)
        {
            figures.Add(name, caption, ReadFigure(name));
        }

        return output
            .Add(FiguresTable, figures.Build(), inDatabase: false)
            .Add(PrintedTable, new Table(new TextColumn("line", printed)), inDatabase: false)
            .Report(Warnings());
    }

    private IEnumerable<Finding> Warnings()
    {
        var path = Path.Combine(folder, "warnings.json");
        var messages = File.Exists(path) ? ReadTable(path).Texts("message").OfType<string>() : [];
        return messages
            .Distinct()
            .Take(MostWarnings)
            .Select(message => new Finding(Severity.Warning, "warning from a script", message, script.File.Path));
    }

    private string Given(string file, string what, string name)
    {
        var path = Path.Combine(folder, file);
        return File.Exists(path)
            ? path
            : throw Failure(
                $"ended without giving the {what} \"{name}\". Call give_{what}(\"{name}\", …), or take it out of {what}s."
            );
    }

    /// <summary>A PNG holds only pixels, so unlike an SVG it cannot bring a script or a link into the report.</summary>
    private string ReadFigure(string name)
    {
        var path = Given($"figure-{name}.png", "figure", name);
        if (new FileInfo(path).Length > MostFigureBytes)
        {
            throw Failure($"gave a figure \"{name}\" of more than {MostFigureBytes >> 20} MB. Make it smaller.");
        }

        var bytes = File.ReadAllBytes(path);
        return bytes.AsSpan().StartsWith(PngSignature)
            ? Convert.ToBase64String(bytes)
            : throw Failure($"gave a figure \"{name}\" that is not a PNG image. Save it as PNG.");
    }

    private Table ReadTable(string path)
    {
        try
        {
            using var stream = File.OpenRead(path);
            using var json = JsonDocument.Parse(stream);
            return new Table(json.RootElement.EnumerateArray().Select(ReadColumn));
        }
        catch (Exception failure) when (failure is JsonException or ArgumentException or PipelineException)
        {
            throw Failure(
                $"gave a {Path.GetFileNameWithoutExtension(path).Replace('-', ' ')} that cannot be read. {failure.Message}"
            );
        }
    }

    private static Column ReadColumn(JsonElement column)
    {
        var name = column.GetProperty("name").GetString()!;
        var type = column.GetProperty("type").GetString();
        var cells = column.GetProperty("cells").EnumerateArray();
        return type == "text"
            ? new TextColumn(name, cells.Select(cell => cell.GetString()))
            : new NumberColumn(name, cells.Select(ReadNumber).ToArray(), isInteger: type == "integer");
    }

    /// <summary>JSON has no infinity, so the runners write it as text.</summary>
    private static double ReadNumber(JsonElement cell) =>
        cell.ValueKind switch
        {
            JsonValueKind.Number => cell.GetDouble(),
            JsonValueKind.String => cell.ValueEquals("-Inf") ? double.NegativeInfinity : double.PositiveInfinity,
            _ => double.NaN,
        };

    private QuadratException Failure(string what) => new($"{script.File.Path} {what}");
}
