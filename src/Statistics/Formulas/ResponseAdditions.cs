using Quadrat.Statistics.Expressions;

namespace Quadrat.Statistics.Formulas;

/// <summary>What follows "|" on the left of the first formula. Each part has a default that changes nothing.</summary>
public sealed record ResponseAdditions
{
    public static ResponseAdditions None { get; } = new();

    public Expression Trials { get; init; } = 1;

    /// <summary>How many times each row counts.</summary>
    public Expression Weights { get; init; } = 1;

    /// <summary>Each row's known standard error, if it has one.</summary>
    public Expression? StandardError { get; init; }

    /// <summary>False where the known standard errors take the place of sigma.</summary>
    public bool HasSigma { get; init; } = true;

    public Expression Censoring { get; init; } = 0;

    /// <summary>The upper end for the rows that are censored to an interval.</summary>
    public Expression IntervalEnd { get; init; } = double.NaN;

    public Expression Lower { get; init; } = double.NegativeInfinity;

    public Expression Upper { get; init; } = double.PositiveInfinity;

    public bool IsCensored => Censoring != None.Censoring;

    public bool IsTruncated => Lower != None.Lower || Upper != None.Upper;

    internal IEnumerable<Expression> Parts => [Trials, Weights, StandardError ?? 0, Censoring, IntervalEnd, Lower, Upper];
}
