using Quadrat.Core.Tables;
using Quadrat.Workflow.History;

namespace Quadrat.Workflow.Tests.History;

public class RowDiffTests
{
    [Fact]
    public void Planted_additions_removals_and_revisions_are_found_in_any_order()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 50; trial++)
        {
            var (added, removed, revised) = (random.Next(10), random.Next(10), random.Next(10));
            var before = Enumerable.Range(0, 40).Select(tag => (Tag: tag, Size: (double?)random.Next(3))).ToList();
            var after = before
                .Skip(removed)
                .Select((row, index) => index < revised ? (row.Tag, null) : row)
                .Concat(Enumerable.Range(100, added).Select(tag => (tag, (double?)1)))
                .OrderBy(_ => random.Next());
            var diff = RowDiff.Between(TableOf(before), TableOf(after), ["tag"]);
            Assert.Equal((added, removed, revised), (diff.Added.Count, diff.Removed.Count, diff.Revised.Count));
        }
    }

    [Fact]
    public void Rows_that_share_a_key_are_counted_one_by_one()
    {
        var diff = RowDiff.Between(TableOf([(1, 5), (1, 6), (1, 6)]), TableOf([(1, 7), (1, 6)]), ["tag"]);
        Assert.Equal((0, 1, 1), (diff.Added.Count, diff.Removed.Count, diff.Revised.Count));
    }

    private static Table TableOf(IEnumerable<(int Tag, double? Size)> rows) =>
        rows.Index()
            .Aggregate(new TableBuilder("tag", "size", Table.LineColumn), (table, row) =>
                table.Add($"T{row.Item.Tag}", row.Item.Size, row.Index + 2)
            )
            .Build();
}
