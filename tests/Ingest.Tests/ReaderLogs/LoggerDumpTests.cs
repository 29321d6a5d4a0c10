using System.Text;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Ingest.ReaderLogs;
using Quadrat.Support;

namespace Quadrat.Ingest.Tests.ReaderLogs;

public sealed class LoggerDumpTests : TemporaryFolder
{
    private const string Read1 = "06200004BF 01/02/24 23:59:59";
    private const string Read2 = "06200004C0 01/03/24 00:00:01";

    [Theory]
    [InlineData($"F1\r{Read1}\r{Read2}\r", "utf-8")]
    [InlineData($"\uFEFFF1\r\n{Read1}\r\n\r\n{Read2}", "utf-16")]
    [InlineData($"\n F1 \n{Read1}\nF1\n06200004C0\t1/3/2024  0:00:01\n\u001A", "utf-8")]
    [InlineData($"F1\r{Read1}\r{Read2}\r\0\0\0\0", "utf-8")]
    [InlineData("F1\n06200004BF 2024-01-02 23:59:59\n06200004C0 2024-01-03T00:00:01", "utf-8")]
    public void Line_ends_encodings_and_padding_do_not_matter(string text, string encoding)
    {
        var reading = Read(Encoding.GetEncoding(encoding).GetBytes(text));

        Assert.Empty(reading.Findings);
        Assert.Equal(
            ["06200004BFF1", "06200004C0F1"],
            reading.Reads.Texts("tag").Zip(reading.Reads.Texts("reader"), string.Concat)
        );
        Assert.Equal([1_704_239_999, 1_704_240_001], reading.Reads.Numbers("time"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("F1\n\n")]
    public void A_dump_may_have_no_reads(string text) => Assert.Equal(0, Read(Encoding.UTF8.GetBytes(text)).Reads.RowCount);

    [Theory]
    [InlineData("06200004BF 13/02/24 10:00:00", "not a day of the calendar as MM/DD/YY")]
    [InlineData("06200004BF 02/29/23 10:00:00", "not a day of the calendar")]
    [InlineData("06200004BF 01/02/24 24:00:00", "impossible time")]
    [InlineData("06200004BF 01/02/24 10:00:0", "not a read of the form")]
    [InlineData("06200004BF 01/02/24 10:00:00 PM", "not a read of the form")]
    [InlineData("0620ÿ004BF 01/02/24 10:00:00", "has a tag that is not")]
    public void A_bad_line_is_named(string line, string complaint)
    {
        var finding = Assert.Single(Read(Encoding.Latin1.GetBytes($"F1\r{Read1}\r{line}\r{Read2}")).Findings);
        Assert.Equal(3, finding.Line);
        Assert.Contains(complaint, finding.Message);
    }

    [Fact]
    public void A_file_that_is_no_dump_is_refused()
    {
        Assert.Contains(
            "reader's name",
            Assert.Throws<BadDataException>(() => Read(Encoding.UTF8.GetBytes($"{Read1}\r{Read2}"))).Message
        );
        Assert.Contains(
            "limit",
            Assert.Throws<BadDataException>(() => Read(Encoding.UTF8.GetBytes(new string('x', 2 << 20)))).Message
        );
        Assert.Contains(Read("tag,time\nX,noon\n"u8.ToArray()).Findings, finding => finding.Severity == Severity.Error);
    }

    [Fact]
    public void Damaged_dumps_are_read_or_refused_and_every_lost_line_is_reported()
    {
        var random = new Random(1);
        var intact = Encoding.UTF8.GetBytes($"F1\r{string.Concat(Enumerable.Repeat($"{Read1}\r{Read2}\r", 4))}");
        var marks = "0123456789/: \r\n\t\0-+"u8.ToArray();
        var read = 0;
        for (var attempt = 0; attempt < 1000; attempt++)
        {
            var bytes = intact.ToList();
            for (var edits = random.Next(1, 8); edits > 0; edits--)
            {
                var (place, letter) = (
                    random.Next(bytes.Count),
                    random.Next(4) == 0 ? (byte)random.Next(256) : marks[random.Next(marks.Length)]
                );
                bytes.RemoveRange(place, Math.Min(random.Next(3), bytes.Count - place));
                bytes.InsertRange(place, Enumerable.Repeat(letter, random.Next(20) == 0 ? 100 : random.Next(3)));
            }

            try
            {
                var reading = Read([.. bytes]);
                Assert.Equal(
                    reading.UnreadableLines,
                    reading.Findings.Count(finding => finding.Rule == LoggerDump.UnreadableLine)
                );
                Assert.All(reading.Reads.Numbers("time"), time => Assert.InRange(time, -2.3e9, 3.3e10));
                Assert.All(reading.Reads.Texts("tag"), tag => Assert.InRange(tag?.Length ?? 0, 1, LoggerDump.LongestName));
                read++;
            }
            catch (BadDataException refusal)
            {
                Assert.Equal("dump.txt", Assert.Single(refusal.Findings).File);
            }
        }

        Assert.InRange(read, 500, 999);
    }

    private LogReading Read(byte[] bytes)
    {
        Write("dump.txt", bytes);
        return new LoggerDump(monthFirst: true, null, Severity.Warning).Read(
            new InputFile("dump.txt", "dump.txt", PathOf("dump.txt")),
            Work.Serial
        );
    }
}
