using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Quadrat.Workflow.Pipelines;

/// <summary>Reads TOML into settings that know their lines.</summary>
public static class TomlFile
{
    private const int LargestBytes = 4 << 20;

    /// <param name="shownAs">The file's name in messages.</param>
    public static Setting Read(string path, string shownAs) =>
        new FileInfo(path).Length > LargestBytes
            ? throw new PipelineException(
                $"{shownAs} is larger than {LargestBytes >> 20} MB. Keep data in data/raw, not in settings."
            )
            : Parse(File.ReadAllText(path), shownAs);

    public static Setting Parse(string text, string shownAs)
    {
        var document = ParseSyntax(text, shownAs);
        var root = Setting.EmptySection(1);
        Fill(root, document.KeyValues);
        foreach (var table in document.Tables)
        {
            var names = Names(table.Name!);
            var section = Setting.EmptySection(LineOf(table));
            var parent = Descend(root, names[..^1], section.Line).Entries!;
            if (table is TableArraySyntax)
            {
                parent.TryAdd(names[^1], new Setting(new List<Setting>(), section.Line));
                parent[names[^1]].Items!.Add(section);
            }
            else if (!parent.TryAdd(names[^1], section))
            {
                section = parent[names[^1]];
            }

            Fill(section, table.Items);
        }

        return root;
    }

    private static DocumentSyntax ParseSyntax(string text, string shownAs)
    {
        try
        {
            var document = SyntaxParser.Parse(text, shownAs, validate: true);
            return document.Diagnostics.FirstOrDefault(problem => problem.Kind == DiagnosticMessageKind.Error) is { } first
                ? throw new PipelineException(
                    $"{shownAs} line {first.Span.Start.Line + 1}, column {first.Span.Start.Column + 1}: This is not valid TOML. {first.Message}"
                )
                : document;
        }
        catch (TomlException problem)
        {
            throw new PipelineException($"{shownAs}: This is not valid TOML. {problem.Message}");
        }
    }

    private static void Fill(Setting section, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var names = Names(pair.Key!);
            var line = LineOf(pair.Key!);
            Descend(section, names[..^1], line).Entries![names[^1]] = Convert(pair.Value!, line);
        }
    }

    private static Setting Descend(Setting section, string[] names, int line)
    {
        foreach (var name in names)
        {
            section.Entries!.TryAdd(name, Setting.EmptySection(line));
            section = section.Entries[name].Items?[^1] ?? section.Entries[name];
        }

        return section;
    }

    private static Setting Convert(ValueSyntax value, int line)
    {
        if (value is InlineTableSyntax inline)
        {
            var section = Setting.EmptySection(line);
            Fill(section, inline.Items.Select(item => item.KeyValue!));
            return section;
        }

        return new Setting(
            value switch
            {
                ArraySyntax array => array.Items.Select(item => Convert(item.Value!, LineOf(item.Value!))).ToList(),
                StringValueSyntax text => text.Value!.ReplaceLineEndings("\n"),
                IntegerValueSyntax whole => whole.Value,
                FloatValueSyntax real => real.Value,
                BooleanValueSyntax flag => flag.Value,
                _ => ((DateTimeValueSyntax)value).Token!.Text!,
            },
            line
        );
    }

    private static string[] Names(KeySyntax key) =>
        [
            .. key
                .DotKeys.Select(dotted => dotted.Key)
                .Prepend(key.Key)
                .Select(part => part is BareKeySyntax bare ? bare.Key!.Text! : ((StringValueSyntax)part!).Value!),
        ];

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;
}
