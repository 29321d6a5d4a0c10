using Quadrat.Core.Stages;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Sampling;

namespace Quadrat.Statistics.Fitting;

/// <summary>A posterior sampled until it meets its criteria or reaches their bound on draws.</summary>
internal sealed class Fit
{
    private readonly ConvergenceCriteria _criteria;

    public Fit(
        ModelPosterior posterior,
        double[] start,
        SamplerSettings settings,
        ConvergenceCriteria criteria,
        ulong seed,
        Work work
    )
    {
        Posterior = posterior;
        Settings = settings;
        _criteria = criteria;
        Run = new SamplerRun(posterior, start, Terms.Count, settings, seed, work);
        Convergence = Diagnose(work);
        while (Misses.Any() && Run.Length < criteria.MaxDraws)
        {
            // A near miss should not double the cost of a fit that is already long.
            var more = Math.Max(settings.Draws, Run.Length / 2);
            Run.ExtendTo(Math.Min(Run.Length + more, criteria.MaxDraws));
            Convergence = Diagnose(work);
        }
    }

    public ModelPosterior Posterior { get; }

    public SamplerSettings Settings { get; }

    public SamplerRun Run { get; }

    public IReadOnlyList<string> Terms => Posterior.Layout.Terms;

    /// <summary>The draws that hold every value, group effects included, chain after chain.</summary>
    public double[][] WholeDraws => [.. Run.Chains.SelectMany(chain => chain.WholeDraws)];

    /// <summary>For each term.</summary>
    public IReadOnlyList<Convergence> Convergence { get; }

    /// <summary>The worst of each diagnostic over the coefficients and scales.</summary>
    public Convergence Worst =>
        new(
            // Unlike Enumerable.Max, Math.Max passes on a NaN.
            Judged.Select(term => term.Convergence.Rhat).Aggregate(Math.Max),
            Judged.Min(term => term.Convergence.BulkEss),
            Judged.Min(term => term.Convergence.TailEss),
            Mcse: double.NaN
        );

    /// <summary>Each term that misses a criterion, in words, worst mixed first.</summary>
    public IEnumerable<string> Misses =>
        Judged
            .OrderBy(term => term.Convergence.BulkEss)
            .Select(term => _criteria.Miss(term.Convergence) is { } miss ? $"{term.Name} has {miss}" : null)
            .OfType<string>();

    public double DivergentShare => Share(Run.Divergences);

    public double DepthLimitShare => Share(Run.Chains.Sum(chain => chain.AtMaxDepth));

    public bool IsConverged => !Misses.Any() && DivergentShare <= ConvergenceCriteria.MostDivergent;

    private IEnumerable<(string Name, Convergence Convergence)> Judged =>
        Terms.Zip(Convergence).Where(term => Posterior.Layout.RoleOf(term.First) != TermRole.Correlation);

    private double Share(int draws) => (double)draws / (Run.Length * Run.Chains.Count);

    private Convergence[] Diagnose(Work work) => work.Map(Terms.Count, term => Diagnostics.Convergence.Of(Run.Traces(term)));
}
