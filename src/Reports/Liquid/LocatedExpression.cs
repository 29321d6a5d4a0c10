using System.Text.RegularExpressions;
using Fluid;
using Fluid.Ast;
using Fluid.Values;
using Quadrat.Core.Problems;

namespace Quadrat.Reports.Liquid;

/// <summary>The text of a template, and the file by which messages name it.</summary>
internal sealed partial record TemplateSource(string File, string Text)
{
    /// <summary>The variables that the template sets somewhere. One that is not set yet is nil, as usual in Liquid.</summary>
    public IReadOnlyList<string> Variables =>
        field ??= [.. Declaration().Matches(Text).Select(match => match.Groups[1].Value), "continue", "labels"];

    /// <summary>A built-in section may read variables that its caller leaves out.</summary>
    public bool IsBuiltIn => File.EndsWith(".liquid", StringComparison.Ordinal);

    [GeneratedRegex(@"\b(?:assign|capture|for|increment|decrement)\s+([\w-]+)")]
    private static partial Regex Declaration();
}

/// <summary>An expression that puts its file and line on any mistake in it.</summary>
internal sealed class LocatedExpression(Expression expression, TemplateSource source, int end) : Expression
{
    public override ValueTask<FluidValue> EvaluateAsync(TemplateContext context) =>
        Guard(() =>
        {
            CheckNames(context);
            return TemplateValue.Adopt(expression.EvaluateAsync(context).AsTask().GetAwaiter().GetResult());
        });

    public FluidValue Guard(Func<FluidValue> evaluate)
    {
        try
        {
            return evaluate();
        }
        catch (Exception mistake) when (mistake is PipelineException { IsPlaced: false } or FluidException or ArithmeticException)
        {
            throw new PipelineException(new PipelineMistake(source.File, mistake.Message, LineOf(mistake.Message)));
        }
    }

    private void CheckNames(TemplateContext context)
    {
        if (
            expression is MemberExpression { Segments: [IdentifierSegment { Identifier: var name }, ..] }
            && !source.IsBuiltIn
            && !source.Variables.Contains(name)
            && context.GetValue(name).IsNil()
        )
        {
            var known = context.ValueNames.Concat(ReportData.Names).Concat(source.Variables);
            throw new PipelineException($"There is no variable \"{name}\". {Spelling.Suggest(name, known)}");
        }

        for (var filter = expression as FilterExpression; filter is not null; filter = filter.Input as FilterExpression)
        {
            if (!context.Options.Filters.TryGetValue(filter.Name, out _))
            {
                var known = context.Options.Filters.Select(entry => entry.Key);
                throw new PipelineException($"There is no filter \"{filter.Name}\". {Spelling.Suggest(filter.Name, known)}");
            }
        }
    }

    /// <summary>A tag may span lines: this is the line of the name that the message quotes, or else the tag's first.</summary>
    private int LineOf(string message)
    {
        var before = source.Text.AsSpan(0, end);
        var start = Math.Max(0, Math.Max(before.LastIndexOf("{{"), before.LastIndexOf("{%")));
        var quotedAt = message.Split('"') is [_, var name, _, ..] ? before[start..].IndexOf(name) : -1;
        var place = start + Math.Max(0, quotedAt);
        return before[..place].Count('\n') + 1;
    }
}
