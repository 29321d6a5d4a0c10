using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.Terms;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// The kernel of each year, built when the year is first drawn. Its matrices are kept for the next time, until they would take
/// too much memory; those of later years are then built afresh each time.
/// </summary>
internal sealed class YearKernels(ClassLayout layout, IReadOnlyList<Route[]> scenarios, IReadOnlyList<RateValues> years)
{
    private const long MostBytes = 200 << 20;

    private readonly Kernel<float>?[] _kernels = new Kernel<float>?[years.Count];
    private readonly bool[] _isKept = new bool[years.Count];
    private long _bytes;

    public void Project(int year, float[][] now, float[][] next)
    {
        var kernel = _kernels[year] ?? new Kernel<float>(layout, scenarios, years[year]);
        kernel.Project(now, next);
        if (_kernels[year] is null)
        {
            _kernels[year] = kernel;
            _bytes += OwnValues(year).Sum(values => values.MatrixBytes);
            _isKept[year] = _bytes <= MostBytes;
        }

        if (!_isKept[year])
        {
            OwnValues(year).ForEach(values => values.ReleaseMatrices());
        }
    }

    /// <summary>A year's values and those that they vary, short of the typical year, which all share.</summary>
    private List<RateValues> OwnValues(int year)
    {
        RateValues?[] candidates = [years[year], years[year].Varied];
        return [.. candidates.OfType<RateValues>().Where(values => values != values.Typical)];
    }
}
