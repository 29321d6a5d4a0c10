using Quadrat.Core.Tables;

namespace Quadrat.Workflow.Storage;

/// <summary>
/// Keeps the large table that was stored last for its first reader, usually the next stage or the database, which would
/// otherwise read it straight back. It lets go as soon as memory is wanted for anything else.
/// </summary>
internal sealed class LatestLargeTable
{
    private readonly Lock _gate = new();
    private string? _hash;
    private Table? _table;

    public void Hold(string hash, Table table)
    {
        lock (_gate)
        {
            _hash = hash;
            _table = table;
        }
    }

    /// <summary>Lets go of the table, and gives it if it is the one with this hash.</summary>
    public Table? Take(string hash)
    {
        lock (_gate)
        {
            var wanted = _hash == hash ? _table : null;
            _table = null;
            return wanted;
        }
    }

    /// <returns>Whether a table was let go.</returns>
    public bool ReleaseUnlessIn(IEnumerable<Entry> entries)
    {
        lock (_gate)
        {
            if (_table is null || entries.SelectMany(entry => entry.Tables).Any(table => table.Hash == _hash))
            {
                return false;
            }

            _table = null;
            return true;
        }
    }
}
