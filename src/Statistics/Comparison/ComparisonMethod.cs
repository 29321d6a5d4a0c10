using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Diagnostics;

namespace Quadrat.Statistics.Comparison;

/// <summary>The criterion by which a comparison ranks its fits, and the refits which that criterion needs.</summary>
internal sealed class ComparisonMethod
{
    private const string Loo = "loo";
    private const string Waic = "waic";
    private const string Kfold = "kfold";

    private readonly string _criterion;
    private readonly int _maxRefits;

    public ComparisonMethod(Settings settings)
    {
        _criterion = settings.Choice("criterion", [Loo, Waic, Kfold], Loo);
        RefuseWithout(Loo, "max_refits", settings);
        RefuseWithout(Kfold, "folds", settings);
        RefuseWithout(Kfold, "group", settings);
        _maxRefits = settings.Integer("max_refits", 20, min: 0);
        Folds = _criterion == Kfold ? new Folds(settings) : null;
    }

    /// <summary>Null unless the criterion is k-fold cross-validation.</summary>
    public Folds? Folds { get; }

    /// <summary>A row's expected log predictive density by this criterion.</summary>
    public double Elpd(PointwiseFit point) =>
        _criterion switch
        {
            Loo => point.ElpdLoo,
            Waic => point.ElpdWaic,
            _ => point.ElpdKfold,
        };

    /// <summary>Makes the refits that the criterion needs, and says how far the scores can be trusted.</summary>
    /// <param name="folds">The rows of each fold, as <see cref="Folds"/> has split them.</param>
    public IEnumerable<Finding> Complete(CrossValidation validation, int[][]? folds)
    {
        const string OfWaic =
            "Each sways the fit too much for LOO to be trusted there, and WAIC is no surer. "
            + "Set criterion = \"loo\" to refit without each of a few such rows, or \"kfold\" if they are many.";
        const string OfKfold = "That makes its LOOIC and WAIC unsure, but not its k-fold score.";
        Finding?[] findings = _criterion switch
        {
            Loo => [validation.RefitSwayingRows(_maxRefits)],
            Waic => [validation.HighParetoK(Severity.Warning, OfWaic)],
            _ => [.. validation.ScoreFolds(folds!), validation.HighParetoK(Severity.Note, OfKfold)],
        };
        return findings.OfType<Finding>();
    }

    /// <summary>A weight counts a row several times, but the row is left out all at once. Whole groups are meant to be.</summary>
    public IEnumerable<Finding> OfWeights(string stage, double[] weights)
    {
        var leavesOutGroups = Folds is { Group.Count: > 0 };
        if (weights.Max() > 1 && !leavesOutGroups)
        {
            yield return new Finding(
                Severity.Warning,
                "weighted rows",
                $"{stage} leaves out each row with its whole weight (up to {weights.Max():G4}), and not one observation at a "
                    + "time. That counts against the more flexible models. If the weights are numbers of individuals, compare "
                    + "fits of a table that has a row for each individual."
            );
        }
    }

    private void RefuseWithout(string criterion, string key, Settings settings)
    {
        if (_criterion != criterion && settings.Has(key))
        {
            settings.Reject(key, $"This needs criterion = \"{criterion}\".");
        }
    }
}
