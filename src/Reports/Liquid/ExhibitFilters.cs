using Fluid;
using Fluid.Values;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Reports.Figures;
using Quadrat.Reports.Pages;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Liquid;

/// <summary>The <c>table</c>, <c>csv</c>, <c>figure</c>, <c>layer</c> and <c>picture</c> filters.</summary>
internal sealed class ExhibitFilters(Exhibits exhibits)
{
    private const int UsualRowLimit = 40;

    public void AddTo(FilterCollection filters)
    {
        Add("table", (input, arguments) => ReadTable(TableValue.Of(input), arguments));
        Add("figure", (input, arguments) => ReadFigure(TableValue.Of(input), arguments));
        Add("layer", AddLayer);
        Add("picture", ReadPicture);
        filters.AddFilter("csv", (input, arguments, _) =>
            TextValue.Literal(exhibits.Save(arguments.At(0).ToStringValue(), TableValue.Of(input).Table))
        );

        void Add(string name, Func<FluidValue, NamedArguments, FluidValue> read) =>
            filters.AddFilter(name, (input, given, context) =>
            {
                var arguments = new NamedArguments(given, context);
                var value = read(input, arguments);
                arguments.RejectUnknown();
                return value;
            });
    }

    private static AxisSettings ReadAxis(NamedArguments arguments, string axis, string column) =>
        new(
            arguments.Markdown($"{axis}_label") ?? arguments.Labels.Of(column),
            arguments.Choice<ScaleType>($"{axis}_scale") ?? ScaleType.Linear,
            arguments.Number($"{axis}_min"),
            arguments.Number($"{axis}_max"),
            arguments.Numbers($"{axis}_line"),
            arguments.Text("free")?.Contains(axis) ?? false
        );

    private static FillLimits ReadFill(NamedArguments arguments) =>
        new(
            arguments.Number("fill_min"),
            arguments.Number("fill_mid"),
            arguments.Number("fill_max"),
            arguments.Choice<ScaleType>("fill_scale") is ScaleType.Percent ? ScaleType.Percent : ScaleType.Linear
        );

    private TextValue ReadTable(TableValue source, NamedArguments arguments)
    {
        var headerText = arguments.Markdown("headers");
        var headers = headerText?.Split(headerText.Contains('|') ? '|' : ',', StringSplitOptions.TrimEntries) ?? [];
        var shown = (int)Math.Clamp(arguments.Number("limit") ?? UsualRowLimit, 0, source.Table.RowCount);
        var columns = arguments.Texts("columns");
        var labels = arguments.Labels;
        var name = arguments.Text("name");
        var caption = arguments.Markdown("caption");
        if (source.Table.RowCount == 0)
        {
            return TextValue.Literal("");
        }

        var body = new MarkdownTable(source.Table, labels, source.Unreliable).Write(columns, headers, shown);
        return TextValue.Literal(exhibits.Add(source.Table, body, shown, name, caption));
    }

    /// <summary>Shows each row of a script's table of figures.</summary>
    private TextValue ReadPicture(FluidValue input, NamedArguments arguments)
    {
        var source = TableValue.Of(input);
        var prefix = arguments.Text("prefix") ?? "";
        var givenCaption = arguments.Markdown("caption");
        var pictures = Enumerable
            .Range(0, source.Table.RowCount)
            .Select(row =>
            {
                var name = prefix + source.Table["name"].Text(row);
                var caption = givenCaption ?? TextValue.Data(source.Table["caption"].Text(row) ?? "").Markdown;
                return exhibits.AddPicture(
                    source.Table["png"].Text(row) ?? "",
                    name,
                    MarkdownText.OneLine(caption),
                    source.Unreliable
                );
            });
        return TextValue.Literal(string.Concat(pictures));
    }

    private FigureValue ReadFigure(TableValue source, NamedArguments arguments)
    {
        var layer = new LayerReader(source.Table, arguments, null).Read();
        var x = ReadAxis(arguments, "x", layer.X);
        var y = ReadAxis(arguments, "y", layer.Y);
        var figure = new Figure(arguments.Text("name") ?? "figure", [layer], x, y, arguments.Labels)
        {
            Caption = arguments.Markdown("caption") ?? "",
            Legend = arguments.Markdown("legend") ?? "",
            Facets = [.. arguments.Texts("facet").Select(facet => LayerReader.Checked(layer.Data, facet))],
            Columns = (int?)arguments.Number("columns"),
            Aspect = arguments.Number("aspect"),
            Diagonal = arguments.Flag("diagonal"),
            Fill = ReadFill(arguments),
        };
        var data = LayerReader.WithMidpoints(source.Table, arguments);
        return new FigureValue(figure, data, exhibits) { Unreliable = source.Unreliable };
    }

    private FigureValue AddLayer(FluidValue input, NamedArguments arguments)
    {
        if (input is not FigureValue drawn)
        {
            throw new PipelineException("\"layer\" must follow a figure.");
        }

        var data = arguments.Find("data") is { } given ? TableValue.Of(given) : new TableValue(drawn.Source);
        var layer = new LayerReader(data.Table, arguments, drawn.Figure.Layers[0]).Read();
        return new FigureValue(drawn.Figure with { Layers = [.. drawn.Figure.Layers, layer] }, drawn.Source, exhibits)
        {
            Unreliable = drawn.Unreliable || data.Unreliable,
        };
    }

    /// <summary>A figure that may still gain layers. It is drawn and numbered when it is first written.</summary>
    private sealed class FigureValue(Figure figure, Table source, Exhibits exhibits) : TemplateValue
    {
        public Figure Figure => figure;

        public Table Source => source;

        public override string Markdown => field ??= exhibits.Add(figure, Unreliable);
    }
}
