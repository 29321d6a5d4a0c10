using System.Runtime.InteropServices;

namespace Quadrat.Transform.Visits;

/// <summary>One read of a known or unknown tag, packed into 18 bytes because all of a study's reads are held at once.</summary>
/// <param name="Time">Seconds since 1970.</param>
/// <param name="Reader">The reader's place among all readers in name order.</param>
/// <param name="Reward">NaN where the log has none.</param>
/// <param name="Origin">The line, counted through all the logs one after another.</param>
[StructLayout(LayoutKind.Sequential, Pack = 2)]
internal readonly record struct TagRead(double Time, ushort Reader, float Reward, int Origin) : IComparable<TagRead>
{
    public bool Repeats(TagRead other) => Time == other.Time && Reader == other.Reader && Reward.Equals(other.Reward);

    public int CompareTo(TagRead other) =>
        Time != other.Time
            ? Time.CompareTo(other.Time)
            : (Reader, Reward, Origin).CompareTo((other.Reader, other.Reward, other.Origin));
}
