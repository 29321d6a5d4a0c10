using Quadrat.Core.Tables;

namespace Quadrat.Reports.Tests.Liquid;

public sealed class TemplateTests
{
    private readonly ReportBench _bench = new ReportBench()
        .Result("lambda.all", 0.98765)
        .Result("huge", 3e40)
        .Result("tiny", 2e-40)
        .Result("lost", double.NaN)
        .Table(
            "plants",
            new TableBuilder("name", "year", "size")
                .Add("b_1", 2020, 2.5)
                .Add("a", 2021, null)
                .Add("c", 2020, 0.5)
                .Add(null, 2022, 10.0)
                .Build()
        );

    [Theory]
    [InlineData("{{ results['lambda.all'] }}", "0.988")]
    [InlineData("{{ results['lambda.all'] | minus: 1 | percent: 1 }}", "−1.2%")]
    [InlineData("{{ results['huge'] | times: results['tiny'] }}", "6")]
    [InlineData("{{ results['huge'] }}", "3.00 × 10⁴⁰")]
    [InlineData("{% if results['tiny'] > 1.5e-40 and results['huge'] >= results['tiny'] %}yes{% endif %}", "yes")]
    [InlineData("{{ results['lost'] | plus: 1 | fixed: 2 }}", "undefined")]
    [InlineData("{% if results['lost'] or results['lost'] < 1 or results['lost'] != nil %}yes{% else %}no{% endif %}", "no")]
    [InlineData("{{ 1 | divided_by: 4 }} {{ 1 | divided_by: 0 }}", "0.250 ∞")]
    [InlineData("{{ 1 | plural: 'row' }}, {{ 1200 | plural: 'census', 'censuses' }}", "1 row, 1,200 censuses")]
    [InlineData("{% if results contains 'absent' %}yes{% else %}no{% endif %}", "no")]
    [InlineData("{% capture key %}lambda.{{ 'all' }}{% endcapture %}{{ results[key] | fixed: 1 }}", "1.0")]
    public void Numbers_keep_double_precision(string template, string expected) => Assert.Equal(expected, _bench.Text(template));

    [Theory]
    [InlineData("where: 'year', 2020 | map: 'name' | list", "b_1 and c")]
    [InlineData("where: 'year', '2021' | map: 'name' | join: '+'", "a")]
    [InlineData("where: 'size', '<', 3 | size", "2")]
    [InlineData("where: 'size' | sum: 'size'", "13")]
    [InlineData("reject: 'year', years | map: 'year'", "2020, 2020")]
    [InlineData("sort: 'size' | map: 'year'", "2020, 2020, 2022, 2021")]
    [InlineData("sort: 'year', 'size' | reverse | head: 3 | map: 'size'", "10, undefined, 2.50")]
    [InlineData("map: 'name' | compact | sort_natural | slice: 1, 2 | list", "b_1 and c")]
    [InlineData("map: 'year' | uniq | max", "2022")]
    [InlineData("with: 'site', 'x' | concat: tables['plants'] | size", "8")]
    [InlineData("head: 1 | map: 'name' | label: labels: 'b_1=*Bee*' | first", "*Bee*")]
    public void Tables_are_lists_of_rows(string filters, string expected) =>
        Assert.Equal(
            expected,
            _bench.Text($"{{% assign years = '2021,2022' | split: ',' %}}{{{{ tables['plants'] | {filters} }}}}")
        );

    [Fact]
    public void A_line_of_tags_leaves_no_blank_line() =>
        Assert.Equal(
            "- 2020\n- 2021",
            _bench.Text(
                """
                {% for row in tables["plants"] limit: 2 %}
                  {% if row.name %}
                - {{ row.year }}
                  {% endif %}
                {% endfor %}
                """
            )
        );

    [Fact]
    public void A_table_joins_intervals_and_links_the_rows_that_it_leaves_out()
    {
        const string Template =
            "{{ tables['plants'] | table: columns: 'name, size [size year]:1', headers: 'Name, Size', limit: 2, name: 'p' }}";

        Assert.StartsWith(
            "| Name | Size |\n| --- | ---: |\n| b_1 | 2.5 (2.5 to 2020.0) |\n| a | – |\n\nThe first 2 of 4 rows.",
            _bench.Text(Template)
        );
        Assert.Equal("name,year,size\nb_1,2020,2.5\na,2021,\nc,2020,0.5\n,2022,10\n", _bench.Build(Template)["tables/p.csv"]);
    }

    [Fact]
    public void A_pivot_is_a_matrix() =>
        Assert.Contains(
            "| name | 2020 | 2021 |\n| --- | ---: | ---: |\n| b_1 | 2.5 | – |",
            _bench.Text("{{ tables['plants'] | head: 3 | pivot: 'name', 'year', 'size' | table }}")
        );

    [Theory]
    [InlineData("{{ results['lambda.al'] }}", 3, "There is no result \"lambda.al\". Did you mean \"lambda.all\"?")]
    [InlineData("{% if tables['plant'] %}{% endif %}", 3, "Did you mean \"plants\"?")]
    [InlineData(
        "{% for row in tables['plants'] %}\n{{ row.sise }}\n{% endfor %}",
        4,
        "There is no column \"sise\". Did you mean \"size\"?"
    )]
    [InlineData("{{ tables['plants']\n | figure: x: 'year',\n y: 'sise' }}", 5, "Did you mean \"size\"?")]
    [InlineData("{{ tables['plants'] | figure: x: 'year', y: 'size',\n colour: 'name' }}", 4, "Did you mean \"color\"?")]
    [InlineData("{{ tables['plants'] | figure: x: 'year', y: 'size', mark: 'pont' }}", 3, "Did you mean \"point\"?")]
    [InlineData("{{ tables['plants'] | figure: x: 'year', y: 'size', lower: 'name' }}", 3, "must hold numbers")]
    [InlineData("{{ tables['plants'] | table: headers: 'a, b' }}", 3, "2 entries for 3 columns")]
    [InlineData("{{ tables['plants'] | where: 'yeer', 1 }}", 3, "Did you mean \"year\"?")]
    [InlineData("{{ 1 | percnt }}", 3, "Did you mean \"percent\"?")]
    [InlineData("{{ result['huge'] }}", 3, "Did you mean \"results\"?")]
    [InlineData("{{ 'ten' | fixed }}", 3, "A number is needed")]
    [InlineData("{{ 'now' | date: '%Y' }}", 3, "cannot read the clock")]
    [InlineData("{% iff true %}", 3, "iff")]
    public void A_mistake_is_named_by_line_with_the_nearest_name(string template, int line, string advice)
    {
        var message = _bench.Mistake($"{{% assign a = 1 %}}\nText.\n{template}");

        Assert.StartsWith($"pipelines/study/report.md line {line}: ", message);
        Assert.Contains(advice, message);
    }

    [Theory]
    [InlineData("{% include '../../secret' %}")]
    [InlineData("{% render 'other' %}")]
    [InlineData("{% for i in (1..3000) %}{% for j in (1..3000) %}x{% endfor %}{% endfor %}")]
    public void A_template_reads_no_files_and_cannot_run_away(string template) =>
        Assert.StartsWith("pipelines/study/report.md", _bench.Mistake(template));
}
