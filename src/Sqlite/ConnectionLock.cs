using System.Runtime.InteropServices;
using SQLitePCL;

namespace Quadrat.Sqlite;

/// <summary>Holds a connection's mutex. Every call into SQLite takes it, at far less cost if it is held.</summary>
internal readonly partial struct ConnectionLock : IDisposable
{
    private readonly nint _mutex;

    public ConnectionLock(sqlite3 database)
    {
        _mutex = MutexOf(database.DangerousGetHandle());
        Enter(_mutex);
    }

    public void Dispose() => Leave(_mutex);

    [LibraryImport(ColumnBinder.Library, EntryPoint = "sqlite3_db_mutex")]
    private static partial nint MutexOf(nint database);

    [LibraryImport(ColumnBinder.Library, EntryPoint = "sqlite3_mutex_enter")]
    private static partial void Enter(nint mutex);

    [LibraryImport(ColumnBinder.Library, EntryPoint = "sqlite3_mutex_leave")]
    private static partial void Leave(nint mutex);
}
