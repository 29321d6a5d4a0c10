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
    private const int DeepestNesting = 32;

    /// <param name="shownAs">The file's name in messages.</param>
    public static Setting Read(string path, string shownAs)
    {
        if (new FileInfo(path).Length > LargestBytes)
        {
            var problem = $"The file is larger than {LargestBytes >> 20} MB. Keep data in data/raw, not in settings.";
            throw new PipelineException(new PipelineMistake(shownAs, problem));
        }

        return Parse(PipelineText.Read(path), shownAs);
    }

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

        RefuseDeepNesting(root, 0, shownAs);
        return root;
    }

    private static DocumentSyntax ParseSyntax(string text, string shownAs)
    {
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, shownAs, validate: true);
        }
        catch (TomlException)
        {
            // The parser lists every other mistake, and throws only at its own limit of depth.
            throw TooDeep(shownAs, FirstDeepLine(text));
        }

        if (document.Diagnostics.FirstOrDefault(problem => problem.Kind == DiagnosticMessageKind.Error) is { } first)
        {
            var start = first.Span.Start;
            var problem = $"This is not valid TOML. {first.Message}";
            throw new PipelineException(new PipelineMistake(shownAs, problem, start.Line + 1, Column: start.Column + 1));
        }

        return document;
    }

    /// <summary>Dotted keys nest without any bracket, so the parser's own limit does not see them.</summary>
    private static void RefuseDeepNesting(Setting setting, int depth, string shownAs)
    {
        if (depth > DeepestNesting)
        {
            throw TooDeep(shownAs, setting.Line);
        }

        foreach (var inner in setting.Items ?? setting.Entries?.Values.AsEnumerable() ?? [])
        {
            RefuseDeepNesting(inner, depth + 1, shownAs);
        }
    }

    private static int? FirstDeepLine(string text)
    {
        var depth = 0;
        var line = 1;
        foreach (var character in text)
        {
            line += character == '\n' ? 1 : 0;
            depth += character is '[' or '{' ? 1 : 0;
            depth -= character is ']' or '}' ? 1 : 0;
            if (depth > DeepestNesting)
            {
                return line;
            }
        }

        return null;
    }

    private static PipelineException TooDeep(string shownAs, int? line)
    {
        var problem = $"Lists and sections are nested more than {DeepestNesting} deep. Look for brackets that are never closed.";
        return new PipelineException(new PipelineMistake(shownAs, problem, line));
    }

    private static void Fill(Setting section, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var names = Names(pair.Key!);
            var line = LineOf(pair.Key!);
            var parent = Descend(section, names[..^1], line);
            parent.Entries![names[^1]] = Convert(pair.Value!, line);
        }
    }

    /// <summary>The section that a dotted name leads to, made on the way where it is absent.</summary>
    private static Setting Descend(Setting section, string[] names, int line)
    {
        foreach (var name in names)
        {
            section.Entries!.TryAdd(name, Setting.EmptySection(line));
            var inner = section.Entries[name];

            // After [[name]], the name means the last section of that list.
            section = inner.Items is null ? inner : inner.Items[^1];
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

    private static string[] Names(KeySyntax key)
    {
        var parts = key.DotKeys.Select(dotted => dotted.Key).Prepend(key.Key);
        return [.. parts.Select(part => part is BareKeySyntax bare ? bare.Key!.Text! : ((StringValueSyntax)part!).Value!)];
    }

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;
}
