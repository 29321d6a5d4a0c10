using Quadrat.Analyses.Dynamics;
using Quadrat.Core.Configuration;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Likelihood;

namespace Quadrat.Analyses.OneStepAhead;

/// <summary>Differential equations whose counted states come first.</summary>
/// <param name="Hidden">Where each uncounted state starts.</param>
internal sealed record CultureModel(
    string Name,
    IReadOnlyList<string> States,
    Expression[] Slopes,
    Expression[] Hidden,
    IReadOnlyList<FreeParameter> Free
)
{
    private const int MostStates = 20;

    /// <summary>Reads the shared equations, and gives a function that writes out each model's own.</summary>
    public static Func<List<CultureModel>> Read(Settings settings)
    {
        var equations = settings.Section("equations");
        var hidden = settings.Section("hidden");
        var free = settings.Section("free");
        var parameters = settings.Section("parameters");
        var models = settings.Section("models");
        string[] states = [.. equations.Keys.Except(hidden.Keys), .. hidden.Keys];
        string[] names = [.. states, .. parameters.Keys, .. free.Keys, Definitions.Time];
        Definitions.RejectTaken(equations, [.. parameters.Keys, .. free.Keys]);
        Definitions.RejectTaken(free, parameters.Keys);
        if (states.Length > MostStates)
        {
            settings.Reject("equations", $"Give up to {MostStates} equations.");
        }

        var slopes = Array.ConvertAll(states, state => WrittenExpression.Read(equations, state, names));
        var starts = WrittenExpression.ReadAll(hidden, [.. parameters.Keys, .. free.Keys]);
        var shared = WrittenExpression.ReadAll(parameters, names);
        var guesses = free.Keys.Select(name => FreeParameter.Positive(name, free.Number(name, min: 1e-300))).ToList();
        var variants = models.Keys.Select(name => (Name: name, Own: Overrides(models.Section(name)))).ToList();
        if (variants.Count == 0)
        {
            variants.Add(("model", []));
        }

        return () => variants.ConvertAll(variant => Build(variant.Name, new Definitions([.. shared, .. variant.Own])));

        List<KeyValuePair<string, WrittenExpression>> Overrides(Settings model) =>
            [
                .. parameters
                    .Keys.Where(model.Has)
                    .Select(name => KeyValuePair.Create(name, WrittenExpression.Read(model, name, names))),
            ];

        CultureModel Build(string name, Definitions definitions)
        {
            Expression[] own = [.. slopes.Select(definitions.Expand)];
            Expression[] ownStarts = [.. starts.Values.Select(definitions.Expand)];
            var used = own.Concat(ownStarts).SelectMany(expression => expression.Names()).ToHashSet();
            var fitted = guesses.FindAll(guess => used.Contains(guess.Name));
            return fitted.Count > 0
                ? new CultureModel(name, states, own, ownStarts, fitted)
                : throw settings.Mistake("free", $"\"{name}\" has nothing to fit. Give a first guess of each unknown.");
        }
    }
}
