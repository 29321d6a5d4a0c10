namespace Quadrat.Analyses.OneStepAhead;

/// <summary>
/// Gives each counted state a residual variance of its own within one least-squares fit. With each variance v_k at its maximum,
/// the log-likelihood is −Σ n_k/2 (ln(2π v_k) + 1). Rescaling every state's residuals to the geometric mean of the variances
/// makes the usual −n/2 (ln(2π SS/n) + 1) equal to that.
/// </summary>
internal sealed class StateVariances
{
    // Relative to the counts. It keeps the logarithm of a perfect fit finite.
    private const double SmallestError = 1e-9;

    private readonly PredictedCount[] _steps;
    private readonly int[] _counts;
    private readonly double[] _floors;

    public StateVariances(Cultures cultures)
    {
        _steps = cultures.Steps;
        _counts = [.. cultures.States.Select((_, state) => _steps.Count(step => step.State == state))];
        var squares = Of(Array.ConvertAll(_steps, step => SmallestError * step.Value));
        _floors = Array.ConvertAll(squares, square => Math.Max(square, 1e-200));
    }

    /// <summary>The number of variances that are estimated.</summary>
    public int Count => _counts.Count(count => count > 0);

    /// <summary>Each state's mean square, from the residual of each step.</summary>
    public double[] Of(double[] residuals)
    {
        var variances = new double[_counts.Length];
        for (var i = 0; i < _steps.Length; i++)
        {
            var state = _steps[i].State;
            variances[state] += residuals[i] * residuals[i] / _counts[state];
        }

        return variances;
    }

    /// <summary>The factor for each step's residual.</summary>
    public double[] Weights(double[] residuals)
    {
        if (Count == 1)
        {
            return Array.ConvertAll(_steps, _ => 1.0);
        }

        double[] variances = [.. Of(residuals).Zip(_floors, Math.Max)];
        var common = Math.Exp(variances.Select((variance, state) => _counts[state] * Math.Log(variance)).Sum() / _steps.Length);
        return Array.ConvertAll(_steps, step => Math.Sqrt(common / variances[step.State]));
    }
}
