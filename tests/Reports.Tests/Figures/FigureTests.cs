using System.Xml.Linq;
using Quadrat.Core.Tables;
using Quadrat.Reports.Figures;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Tests.Figures;

public sealed class FigureTests
{
    private static readonly Table Counts = new TableBuilder("site", "kind", "count")
        .Add("a", "x", 2.0)
        .Add("a", "y", 3.0)
        .Add("a", "z", -1.0)
        .Add("b", "x", 100.0)
        .Add("c", "x", null)
        .Build();

    [Fact]
    public void The_same_request_gives_the_same_bytes() =>
        Assert.Equal(Gallery.Bench().Build(Gallery.Template), Gallery.Bench().Build(Gallery.Template));

    [Fact]
    public void Stacks_grow_from_zero_in_both_directions() =>
        Assert.Equal(
            [new(0, 2), new(2, 5), new Extent(0, -1)],
            Draw(new Layer(Counts, Mark.Bar, "site", "count") { Color = "kind", Stack = true })
                .Panels[0]
                .Traces.Select(trace => trace.Data[0].Box!.Up)
        );

    [Fact]
    public void Points_on_a_category_stand_side_by_side_from_the_top_down()
    {
        var places = Draw(new Layer(Counts, Mark.Point, "count", "site") { Color = "kind" })
            .Panels[0]
            .Traces.Select(trace => trace.Data[0].Point)
            .ToList();

        Assert.Equal([2, 3, -1], places.Select(place => place.X));
        Assert.Equal([1, 0, -1], places.Select(place => Math.Sign(place.Y)));
    }

    [Fact]
    public void A_panel_with_nothing_to_draw_is_left_out() =>
        Assert.Equal(
            ["a", "b"],
            Draw(new Layer(Counts, Mark.Point, "kind", "count"), "site").Panels.Select(panel => panel.Facet.Title)
        );

    [Fact]
    public void An_empty_table_gives_no_figure_and_no_table() =>
        Assert.Equal(
            "",
            new ReportBench()
                .Table("t", Counts.Take([]))
                .Text("{{ tables.t | figure: x: 'site', y: 'count' }}{{ tables.t | table: caption: 'Nothing.' }}")
        );

    [Fact]
    public void A_level_keeps_its_look_throughout_a_report()
    {
        var palette = new Palette();
        var first = palette.Assign(["a", "b", "c"]);
        var second = palette.Assign(["d", "c"]);

        Assert.Equal(first["c"], second["c"]);
        Assert.NotEqual(second["d"].Color, second["c"].Color);
        Assert.Equal(3, first.Values.Select(look => look.Pattern).Distinct().Count());
    }

    [Fact]
    public void A_point_is_drawn_where_its_ticks_are_on_a_log_axis()
    {
        var report = new ReportBench()
            .Table(
                "t",
                new TableBuilder("x", "y", "note").Add(1, 1.0, "").Add(10, 2.0, "").Add(1000, 3.0, "").Add(0, 2.0, "").Build()
            )
            .Build("{{ tables.t | figure: name: 'f', mark: 'point', x: 'x', y: 'y', x_scale: 'log' }}");
        var shapes = XDocument.Parse(report["figures/f.svg"]).Descendants().ToLookup(element => element.Name.LocalName);

        Assert.Equal(
            new[] { "1", "10", "1000" }.Select(label =>
                (string?)shapes["text"].Single(text => text.Value == label).Attribute("x")
            ),
            shapes["circle"].Select(circle => (string?)circle.Attribute("cx"))
        );
        Assert.Equal("x,y\n1,1\n10,2\n1000,3\n0,2\n", report["tables/f.csv"]);
        Assert.Contains("1 row is not drawn", report["report.md"]);
    }

    [Fact]
    public void Any_numbers_give_a_well_formed_figure()
    {
        double[] awkward =
        [
            0,
            1,
            -1,
            2020,
            1 + 1e-13,
            1e-310,
            1e-9,
            1e15,
            1e308,
            -1e308,
            double.NaN,
            double.PositiveInfinity,
            double.NegativeInfinity,
        ];
        string[] scales = ["linear", "log", "percent", "category"];
        var random = new Random(2);
        for (var trial = 0; trial < 300; trial++)
        {
            var rows = random.Next(1, 5);
            var table = new Table(
                "x y low high z".Split(' ').Select(name => new NumberColumn(name, random.GetItems(awkward, rows)))
            );
            var template = $$$"""
                {{ tables.t | figure: mark: '{{{Enum.GetNames<Mark>()[trial % 9].ToLowerInvariant()}}}',
                   x: 'x', y: 'y', lower: 'low', upper: 'high', fill: 'z', text: 'z', size: 'z', color: 'z',
                   x_scale: '{{{scales[random.Next(4)]}}}', y_scale: '{{{scales[random.Next(4)]}}}' }}
                """;

            var svg = new ReportBench().Table("t", table).Build(template).GetValueOrDefault("figures/figure.svg", "<svg/>");

            Assert.DoesNotContain(XDocument.Parse(svg).Descendants().Attributes(), value =>
                value.Value.Contains("NaN") || value.Value.Contains("Infinity")
            );
        }
    }

    private static Plot Draw(Layer layer, params string[] facets)
    {
        var axis = new AxisSettings("", ScaleType.Linear, null, null, [], Free: false);
        return new Plot(new Figure("f", [layer], axis, axis, new LevelNames()) { Facets = facets }, new Palette());
    }
}
