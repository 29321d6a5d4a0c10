using Quadrat.Analyses.Dynamics;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Gillespie;

/// <summary>How an intervention alters a count. The names are those of the settings.</summary>
internal enum Alteration
{
    /// <summary>The count becomes the value.</summary>
    Set,

    /// <summary>The value is added to the count.</summary>
    Change,

    /// <summary>Each individual stays with the value as its chance.</summary>
    Keep,
}

/// <summary>What an intervention does to one state.</summary>
/// <param name="Value">An expression of the counts just before the intervention, time and series.</param>
internal sealed record Effect(int State, Alteration Alteration, Expression Value, WrittenExpression Source);

/// <summary>An event that happens by a rule and not at a rate, such as a harvest, a dilution or a restocking.</summary>
/// <param name="Times">When it is due, in rising order; null if it happens whenever its condition turns true.</param>
/// <param name="Condition">At set times, whether it goes ahead.</param>
internal sealed record Intervention(string Name, double[]? Times, Expression Condition, IReadOnlyList<Effect> Effects)
{
    public bool IsTriggered => Times is null;
}
