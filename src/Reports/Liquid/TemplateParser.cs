using System.Text.RegularExpressions;
using Fluid;
using Fluid.Ast;
using Fluid.Values;
using Parlot.Fluent;
using Quadrat.Core.Problems;

namespace Quadrat.Reports.Liquid;

/// <summary>Liquid whose expressions know their line, keep numbers as doubles, and tell the author's text from data.</summary>
internal sealed partial class TemplateParser : FluidParser
{
    private TemplateSource _source = new("", "");

    public TemplateParser()
    {
        // Liquid has no 1e-5.
        var scientific = Parsers
            .Terms.Pattern(letter => char.IsAsciiDigit(letter) || letter is '.' or 'e' or '-')
            .When((_, text) => text.Span.Contains('e') && double.TryParse(text.Span, out var _))
            .Then<Expression>(text => new LiteralExpression(new Quantity(double.Parse(text.Span))));
        Primary.Parser = scientific.Or(Primary.Parser!).Then<Expression>((read, primary) => Locate(Literal(primary), read));
        FilterExpression.Parser = FilterExpression.Parser!.Then<Expression>((read, chain) => Locate(chain, read));
        foreach (var (symbol, holds) in RowFilters.Comparisons)
        {
            RegisteredOperators[symbol] = (left, right) => new Comparison(left, right, holds);
        }
    }

    public IFluidTemplate Parse(string file, string text)
    {
        // A line of nothing but tags leaves no blank line, which would end a paragraph or a table.
        // Its line break moves inside the last tag, so that line numbers hold.
        _source = new TemplateSource(file, TagLine().Replace(text.ReplaceLineEndings("\n"), "$1\n%}"));
        if (this.TryParse(_source.Text, out var template, out var error))
        {
            return template;
        }

        var place = ErrorPlace().Match(error);
        var mistake = place.Success
            ? new PipelineMistake(file, $"{error[..place.Index].TrimEnd('.')}.", int.Parse(place.Groups[1].Value))
            : new PipelineMistake(file, error);
        throw new PipelineException(mistake);
    }

    private LocatedExpression Locate(Expression expression, ParseContext read) =>
        new(expression, _source, read.Scanner.Cursor.Offset);

    private static Expression Literal(Expression expression) =>
        expression is LiteralExpression { Value: StringValue text }
            ? new LiteralExpression(TextValue.Literal(text.ToStringValue()))
            : expression;

    [GeneratedRegex(@"^[ \t]*((?:\{%(?:(?!%\}).)*%\}[ \t]*)*\{%(?:(?!%\}).)*)(?<!-)%\}[ \t]*\n", RegexOptions.Multiline)]
    private static partial Regex TagLine();

    [GeneratedRegex(@" at \((\d+):\d+\)")]
    private static partial Regex ErrorPlace();

    /// <summary>An operator such as &lt; that compares as the filter <c>where</c> does.</summary>
    private sealed class Comparison(Expression left, Expression right, Func<FluidValue, FluidValue, bool> holds) : Expression
    {
        public override async ValueTask<FluidValue> EvaluateAsync(TemplateContext context)
        {
            var first = await left.EvaluateAsync(context);
            var second = await right.EvaluateAsync(context);
            return left is LocatedExpression located ? located.Guard(Compare) : Compare();

            FluidValue Compare() => BooleanValue.Create(holds(first, second));
        }
    }
}
