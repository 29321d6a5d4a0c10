using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Tests.Storage;

public class FileFailuresTests
{
    [Theory]
    [InlineData("ENOSPC", 28u, true)]
    [InlineData("ERROR_DISK_FULL", 0x80070070, true)]
    [InlineData("ERROR_HANDLE_DISK_FULL", 0x80070027, true)]
    [InlineData("ENOTEMPTY", 39u, false)]
    [InlineData("EHOSTDOWN", 112u, false)]
    [InlineData("ERROR_INSUFFICIENT_BUFFER", 0x8007007A, false)]
    public void One_systems_code_for_a_full_disk_is_not_read_into_anothers(string name, uint code, bool isFull) =>
        Assert.Equal(isFull, FileFailures.IsDiskFull(new IOException(name, unchecked((int)code))));
}
