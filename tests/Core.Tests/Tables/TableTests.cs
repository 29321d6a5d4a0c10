using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Core.Tests.Tables;

public class TableTests
{
    private static readonly Table Plants = new TableBuilder("tag", "year", "size")
        .Add("b", 2001, 2.5)
        .Add("a", 2002, null)
        .Add(null, 2001, -1.0)
        .Add("a", 2001, 4.0)
        .Build();

    [Fact]
    public void Columns_take_the_narrowest_type_of_their_cells() =>
        Assert.Equal([ColumnType.Text, ColumnType.Integer, ColumnType.Real], Plants.Columns.Select(column => column.Type));

    [Fact]
    public void Sorting_puts_missing_first_and_breaks_ties_by_later_columns() =>
        Assert.Equal("tag,year,size\n,2001,-1\na,2001,4\na,2002,\nb,2001,2.5\n", CsvText.Format(Plants.OrderBy("tag", "year")));

    [Fact]
    public void The_canonical_view_is_the_same_for_any_row_order()
    {
        var view = TableViews.Canonical("size", "tag");
        var random = new Random(1);
        Assert.All(Enumerable.Range(0, 20), _ =>
            Assert.Equal(
                CsvText.Format(view(Plants)),
                CsvText.Format(view(Plants.Take(Enumerable.Range(0, 4).OrderBy(_ => random.Next()))))
            )
        );
    }

    [Fact]
    public void Stacking_widens_whole_numbers_to_reals() =>
        Assert.Equal(
            [1, 0.5],
            Table.Stack([new TableBuilder("x").Add(1).Build(), new TableBuilder("x").Add(0.5).Build()]).Numbers("x")
        );

    [Fact]
    public void An_unknown_column_is_answered_with_the_nearest_name() =>
        Assert.Contains("Did you mean \"size\"?", Assert.Throws<PipelineException>(() => Plants["szie"]).Message);

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData(" +cmd", "' +cmd")]
    [InlineData("-x", "'-x")]
    [InlineData("-2.5", "-2.5")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("say \"hi\", twice", "\"say \"\"hi\"\", twice\"")]
    public void Text_stays_text_in_a_spreadsheet(string cell, string written) =>
        Assert.Equal($"note\n{written}\n", CsvText.Format(new TableBuilder("note").Add(cell).Build()));
}
