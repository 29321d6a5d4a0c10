using MathNet.Numerics.Statistics;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;

namespace Quadrat.Statistics.Priors;

/// <summary>
/// The centre and spread of what the formula of the mean describes, from which default priors take their units.
/// </summary>
internal sealed class ResponseScale
{
    public ResponseScale(ModelDesign design, Table rows)
    {
        var family = design.Family;
        var modelled = design
            .Response(rows)
            .Select(family.AsModelled)
            .Zip(design.Formula.Trials.Over(rows), (value, trials) => (Value: value, Trials: trials))
            .Where(row => double.IsFinite(row.Value))
            .ToList();
        var values = modelled.ConvertAll(row => row.Value);

        // Half a count is added, so that all zeros or all successes still have a finite link.
        Mean = family.IsDiscrete ? (values.Sum() + 0.5) / (modelled.Sum(row => row.Trials) + 1) : values.Mean();
        var sd = values.StandardDeviation();
        Sd = sd > 0 ? sd : 1;
        IsProportion = family.Link == Link.Logit;
    }

    public double Mean { get; }

    public double Sd { get; }

    private bool IsProportion { get; }

    /// <summary>The size of a large change in the mean on a link's scale.</summary>
    public double UnitOn(Link link)
    {
        if (link == Link.Identity)
        {
            return IsProportion ? 0.5 : Sd;
        }

        return link == Link.Inverse && Math.Abs(Mean) > 0 ? 1 / Math.Abs(Mean) : 1;
    }
}
