using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Support;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Tests.Storage;

public sealed class StoreTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Random_tables_come_back_as_they_went_in()
    {
        var (store, random) = (new Store(_folder.Workspace), new Random(1));
        foreach (var rows in new[] { 0, 1, 100, 20_000 })
        {
            var table = Enumerable
                .Range(0, rows)
                .Aggregate(new TableBuilder("whole", "real", "text"), (built, _) =>
                    built.Add(
                        random.Next(5) == 0 ? null : random.Next(),
                        random.NextDouble(),
                        random.Next(5) == 0 ? null : $"é\n{random.Next(50)}"
                    )
                )
                .Build();
            table = table.With(table["real"].Named("real", "Height in cm"));
            var read = store.Read(store.Write(new OutputTable("", table, true)));
            Assert.Equal(CsvText.Format(table), CsvText.Format(read));
            Assert.Equal(
                table.Columns.Select(column => (column.Type, column.Description)),
                read.Columns.Select(column => (column.Type, column.Description))
            );
        }
    }

    [Fact]
    public void Every_kind_of_missing_number_has_one_checksum() =>
        Assert.Single(
            new[] { double.NaN, -double.NaN }
                .Select(missing => TableFormat.Write(new Table(new NumberColumn("x", new[] { missing })), Stream.Null))
                .Distinct()
        );

    [Fact]
    public void A_large_table_that_is_altered_after_it_was_written_is_noticed()
    {
        var store = new Store(_folder.Workspace);
        var stored = store.Write(new OutputTable("", new Table(new NumberColumn("x", new double[3_000_000])), true));
        Assert.Equal(3_000_000, store.Read(stored).RowCount);

        var path = Path.Combine(store.Folder, "objects", stored.Hash);
        var (bytes, written) = (File.ReadAllBytes(path), File.GetLastWriteTimeUtc(path));
        bytes[^1] = 1;
        File.WriteAllBytes(path, bytes);
        File.SetLastWriteTimeUtc(path, written.AddSeconds(1));
        Assert.Throws<DamagedStoreException>(() => store.Read(stored));
    }

    [Fact]
    public void Only_the_latest_large_table_stays_in_memory_and_only_for_one_reader()
    {
        var store = new Store(_folder.Workspace);
        var zeros = new double[2_200_000];
        var earlier = store.Write(new OutputTable("", new Table(new NumberColumn("earlier", zeros)), true));
        var table = new Table(new NumberColumn("latest", zeros));
        var latest = store.Write(new OutputTable("", table, true));

        Assert.Same(table, store.Read(latest));
        Assert.NotSame(table, store.Read(latest));

        store.Write(new OutputTable("", table, true));
        Assert.Equal(["earlier"], store.Read(earlier).ColumnNames);
        Assert.NotSame(table, store.Read(latest));
    }

    [Fact]
    public void A_table_that_is_stored_already_is_written_again_only_if_it_is_damaged()
    {
        var store = new Store(_folder.Workspace);
        var output = new OutputTable("", new TableBuilder("x").Add(1).Build(), true);
        var path = Path.Combine(store.Folder, "objects", store.Write(output).Hash);
        File.SetLastWriteTimeUtc(path, DateTime.UnixEpoch);
        store.Write(output);
        Assert.Equal(DateTime.UnixEpoch, File.GetLastWriteTimeUtc(path));

        File.WriteAllBytes(path, new byte[new FileInfo(path).Length]);
        Assert.Equal([1], store.Read(store.Write(output)).Numbers("x"));
        Assert.Single(Directory.GetFiles(Path.GetDirectoryName(path)!));
    }

    [Fact]
    public void A_rename_that_is_refused_for_a_moment_is_tried_again()
    {
        // A folder in the way refuses a rename on every system, as an open file does on Windows.
        var target = Directory.CreateDirectory(_folder.PathOf("target"));
        _folder.Write("source", "new");
        var release = new Thread(() =>
        {
            Thread.Sleep(30);
            target.Delete();
        });
        release.Start();
        AtomicFile.Rename(_folder.PathOf("source"), target.FullName);
        release.Join();
        Assert.Equal("new", _folder.Read("target"));
    }

    [Fact]
    public void A_newer_store_is_refused()
    {
        _folder.Write("data/derived/store/format", "2\n");
        Assert.Contains("has format 2", Assert.Throws<QuadratException>(() => new Store(_folder.Workspace)).Message);
    }

    [Fact]
    public void The_lock_admits_one_holder_at_a_time()
    {
        using (WorkspaceLock.Acquire(_folder.Workspace))
        {
            Assert.Equal(
                ExitCode.InUse,
                Assert.Throws<QuadratException>(() => WorkspaceLock.Acquire(_folder.Workspace)).ExitCode
            );
        }

        WorkspaceLock.Acquire(_folder.Workspace).Dispose();
    }
}
