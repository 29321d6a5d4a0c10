using static Quadrat.Ingest.Tests.IngestBench;

namespace Quadrat.Ingest.Tests.Sheets;

/// <summary>Saves one census in random combinations of format, layout, spelling and clutter, and reads it back.</summary>
public class RandomFormTests
{
    private const int Trials = 100;

    [Fact]
    public void Every_combination_of_forms_gives_the_same_table()
    {
        var census = RandomForm.Census(new Random(0));
        var expected = census
            .Select(row => $"{row.Tag}|{row.Year}|{row.Seen:yyyy-MM-dd HH:mm:ss}|{row.Height}|{(row.IsAlive ? 1 : 0)}")
            .Order();
        for (var seed = 1; seed <= Trials; seed++)
        {
            var form = new RandomForm(new Random(seed));
            using var bench = New();
            foreach (var (name, bytes) in form.Save(census))
            {
                bench.RawFile(name, bytes);
            }

            var read = bench.Ingest(form.Settings);
            var unexpected = read.Errors.Concat(
                read.Warnings.Where(warning => warning.Rule is not ("row left out" or "code page"))
            );
            Assert.True(!unexpected.Any(), $"Seed {seed}, {form}: {unexpected.FirstOrDefault()}");
            var table = read.Table!.Select("tag", "year", "seen", "height", "alive");
            var rows = Enumerable
                .Range(0, table.RowCount)
                .Select(row => string.Join('|', table.Columns.Select(column => column.Text(row))));
            Assert.True(expected.SequenceEqual(rows.Order()), $"Seed {seed}, {form}:\n{read.Csv}");
        }
    }
}
