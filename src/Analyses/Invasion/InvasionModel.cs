using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Invasion;

/// <summary>
/// Variables that fluctuate together: each is an expression of its own share of equally correlated normal noise.
/// </summary>
internal sealed record Fluctuation(
    Settings Source,
    Expression Sd,
    Expression Correlation,
    IReadOnlyList<FluctuatingVariable> Variables
);

/// <summary>A variable of the environment, as an expression of its noise, the axes and the scenario.</summary>
internal sealed record FluctuatingVariable(string Name, Expression Value);

/// <summary>One way for a rare type to enter, with the factors by which it and the residents grow in a generation.</summary>
internal sealed record Pathway(Settings Source, string Name, string Invader, Expression Growth, Expression ResidentGrowth);

/// <summary>A model of invasion in a fluctuating environment, as a pipeline file writes it.</summary>
/// <param name="Source">The stage's settings.</param>
internal sealed record InvasionModel(Settings Source, IReadOnlyList<Fluctuation> Fluctuations, IReadOnlyList<Pathway> Pathways)
{
    /// <summary>In a variable's expression, its random deviate.</summary>
    public const string Noise = "noise";

    /// <summary>Before a variable's name, its value in the following generation.</summary>
    public const string Next = "next_";

    /// <summary>A group of n variables has 2ⁿ terms.</summary>
    public const int MostVariables = 8;

    private const string InvaderGrowth = "growth";

    public IReadOnlyList<string> Variables { get; } =
    [.. Fluctuations.SelectMany(group => group.Variables).Select(variable => variable.Name)];

    public static InvasionModel Read(Settings settings)
    {
        var groups = settings.Section("fluctuations");
        var pathways = settings.Section("pathways");
        var model = new InvasionModel(
            settings,
            [.. groups.Keys.Select(name => ReadFluctuation(groups.Section(name)))],
            [.. pathways.Keys.Select(name => ReadPathway(name, pathways.Section(name)))]
        );
        if (model.Variables.Count is 0 or > MostVariables || model.Variables.Distinct().Count() < model.Variables.Count)
        {
            settings.Reject("fluctuations", $"Give from 1 to {MostVariables} variables, each with a name of its own.");
        }

        if (model.Pathways.Count == 0)
        {
            settings.Reject("pathways", "Give at least one way to invade.");
        }

        return model;
    }

    /// <summary>Names can be checked only once the scenarios' columns are known.</summary>
    public void CheckNames(IReadOnlyList<string> parameters, IReadOnlyList<string> axes)
    {
        RefuseSharedNames(parameters, axes);
        foreach (var group in Fluctuations)
        {
            Check(group.Source, "sd", group.Sd, parameters);
            Check(group.Source, "correlation", group.Correlation, parameters);
            foreach (var variable in group.Variables)
            {
                Check(group.Source, "variables", variable.Value, [.. parameters, .. axes, Noise]);
            }
        }

        string[] known = [.. parameters, .. axes, .. Variables, .. Variables.Select(name => Next + name)];
        foreach (var pathway in Pathways)
        {
            Check(pathway.Source, InvaderGrowth, pathway.Growth, known);
            Check(pathway.Source, "resident_growth", pathway.ResidentGrowth, known);
        }
    }

    /// <summary>
    /// Of two things with one name, one would be ignored. A variable may share the name that it is made from, as in
    /// <c>a = "a * exp(noise)"</c>.
    /// </summary>
    private void RefuseSharedNames(IReadOnlyList<string> parameters, IReadOnlyList<string> axes)
    {
        if (parameters.Intersect(axes).FirstOrDefault() is { } shared)
        {
            throw Source.Mistake("axes", $"\"{shared}\" names both an axis and a column of the scenarios. Rename one of them.");
        }

        if (parameters.Concat(axes).Contains(Noise))
        {
            var key = axes.Contains(Noise) ? "axes" : "scenarios";
            throw Source.Mistake(key, $"\"{Noise}\" already names a variable's random deviate. Choose another name.");
        }
    }

    private static void Check(Settings source, string key, Expression expression, IReadOnlyList<string> known)
    {
        if (expression.Names().Except(known).FirstOrDefault() is { } unknown)
        {
            throw source.Mistake(key, $"\"{unknown}\" is not known here. {Spelling.Suggest(unknown, known)}");
        }
    }

    private static Fluctuation ReadFluctuation(Settings group)
    {
        var variables = group.Section("variables");
        return new Fluctuation(
            group,
            group.Expression("sd"),
            group.Has("correlation") ? group.Expression("correlation") : 0,
            [.. variables.Keys.Select(name => new FluctuatingVariable(name, variables.Expression(name)))]
        );
    }

    private static Pathway ReadPathway(string name, Settings pathway)
    {
        var growth = pathway.Expression(InvaderGrowth);
        var resident = pathway.Has("resident_growth") ? pathway.Expression("resident_growth") : 1;
        return new Pathway(
            pathway,
            name,
            pathway.Text("invader", name),
            growth,
            resident.Substitute(used => used == InvaderGrowth ? growth : null)
        );
    }
}
