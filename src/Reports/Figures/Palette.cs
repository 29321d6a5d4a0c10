using OxyPlot;

namespace Quadrat.Reports.Figures;

/// <summary>A colour with the dash and marker that repeat its meaning, for print and for colour-blind readers.</summary>
internal sealed record Look(OxyColor Color, int Pattern)
{
    private static readonly double[]?[] DashPatterns =
    [
        null,
        [4, 1.6],
        [1, 1.4],
        [5, 1.4, 1, 1.4],
        [2.2, 2.2],
        [8, 2],
        [4, 1.2, 1, 1.2, 1, 1.2],
    ];

    private static readonly ScreenPoint[][] Outlines =
    [
        [new(0, -1.3), new(1.2, 0.9), new(-1.2, 0.9)],
        [new(-0.9, -0.9), new(0.9, -0.9), new(0.9, 0.9), new(-0.9, 0.9)],
        [new(0, -1.3), new(1.3, 0), new(0, 1.3), new(-1.3, 0)],
        [new(0, 1.3), new(1.2, -0.9), new(-1.2, -0.9)],
        [new(1.3, 0), new(-0.9, 1.2), new(-0.9, -1.2)],
        [new(-1.3, 0), new(0.9, 1.2), new(0.9, -1.2)],
    ];

    /// <summary>In line widths; null for a solid line.</summary>
    public double[]? Dashes => DashPatterns[Pattern % DashPatterns.Length];

    public ScreenPoint[]? Outline => Pattern % (Outlines.Length + 1) is > 0 and var shape ? Outlines[shape - 1] : null;

    public MarkerType Marker => Outline is null ? MarkerType.Circle : MarkerType.Custom;

    public OxyColor Faded(double opacity) => OxyColor.FromAColor((byte)(255 * Math.Clamp(opacity, 0, 1)), Color);
}

/// <summary>Gives levels their looks, and remembers them so that a level looks the same throughout a report.</summary>
internal sealed class Palette
{
    public static readonly OxyColor Ink = OxyColor.Parse("#1d2329");
    public static readonly OxyColor Grey = OxyColor.Parse("#56616b");
    public static readonly OxyColor Grid = OxyColor.Parse("#e6e9ec");

    /// <summary>Okabe and Ito's colours without the yellow, which fades on white, then three of Tol's.</summary>
    private static readonly OxyColor[] Colors =
    [
        .. "#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #332288 #999933 #882255 #777777".Split(' ').Select(OxyColor.Parse),
    ];

    private readonly Dictionary<string, int> _given = [];

    public static Look First => LookAt(0);

    public static int Size => Colors.Length;

    public Dictionary<string, Look> Assign(IReadOnlyList<string> levels)
    {
        var slots = levels
            .Where(_given.ContainsKey)
            .DistinctBy(level => _given[level])
            .ToDictionary(level => level, level => _given[level]);
        var free = Enumerable.Range(0, levels.Count).Except(slots.Values);
        foreach (var (level, slot) in levels.Except(slots.Keys).Zip(free).ToList())
        {
            slots[level] = slot;
            if (slot < Size)
            {
                _given.TryAdd(level, slot);
            }
        }

        return slots.ToDictionary(slot => slot.Key, slot => LookAt(slot.Value));
    }

    private static Look LookAt(int slot) => new(Colors[slot % Size], slot);
}
