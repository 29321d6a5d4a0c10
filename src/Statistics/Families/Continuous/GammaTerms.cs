using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>
/// A positive parameter with its ln Γ and digamma. A likelihood keeps the last, and works it out again only where it changes.
/// </summary>
internal readonly struct GammaTerms
{
    public readonly Vector512<double> Log;
    public readonly Vector512<double> Value;
    public readonly Vector512<double> LogGamma;
    public readonly Vector512<double> Digamma;

    public GammaTerms(Vector512<double> log)
    {
        Log = log;
        Value = LaneMath.Exp(log);
        LogGamma = LaneFunctions.LogGamma(Value, out Digamma);
    }
}
