using System.Text.RegularExpressions;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.Configuration;

/// <summary>Reads one entry of <c>transitions</c>, which is a transition for each state in its <c>from</c>.</summary>
internal sealed partial class TransitionReader(Settings section, RateReader rates, IReadOnlyList<string> states)
{
    public List<Transition> Read()
    {
        var kind = section.Has("produce") ? TransitionKind.Produce : TransitionKind.Survive;
        var place = new Place(section, kind.Word());
        if (section.Has("survive") == section.Has("produce"))
        {
            place.Reject(
                "Give either survive, the chance of being there a year later, or produce, the number of new individuals."
            );
        }

        var amount = rates.ReadInPlace(section, place.Key);

        // Only a categorical fit can stand for the states that are left out.
        var isLeftToFit = kind == TransitionKind.Survive && !section.Has("to") && amount.Names().Count > 0;
        var to = isLeftToFit ? null : Known("to", section.Text("to"));
        var origins = section.Texts("from").Select(name => Known("from", name)).ToList<string?>();
        if (origins.Count == 0 && !isLeftToFit)
        {
            section.Reject("from", "This key is required. Name the state that the transition leaves.");
        }

        var transition = new Transition(null, to, kind, amount, place)
        {
            Size = section.Has("size") ? ReadSize() : null,
            AgeOnArrival = section.Has("age") ? section.Integer("age", min: 0) : null,
            Deaths = isLeftToFit ? section.Texts("death") : [],
        };
        if (section.Has("ends") && transition.Size is null)
        {
            section.Reject("ends", "This transition gives no size, so it has no ends. Add size, or remove ends.");
        }

        if (isLeftToFit && transition.Size is not null)
        {
            section.Reject("to", "This key is required. Name the state that the transition enters.");
        }

        return [.. origins.DefaultIfEmpty().Select(from => transition with { From = from })];
    }

    [GeneratedRegex(@"^\w+\s*=(?!=)")]
    private static partial Regex NamedArgument();

    private string Known(string key, string state)
    {
        if (!states.Contains(state))
        {
            section.Reject(key, $"\"{state}\" is not a state. {Spelling.Suggest(state, states)}");
        }

        return state;
    }

    private SizeOnArrival ReadSize()
    {
        var place = new Place(section, "size");
        var choice = section.Choice("ends", [.. Enum.GetValues<Ends>().Select(ends => ends.Word())], Ends.Keep.Word());
        var size = new SizeOnArrival(place, null, Ends: Enum.Parse<Ends>(choice, ignoreCase: true));
        var text = section.Find("size")?.Value as string ?? "";
        if (text == "same")
        {
            return size;
        }

        if (CallText.First(text, WrittenDistribution.Known.Keys) is not { } call)
        {
            return size with { Value = rates.ReadInPlace(section, "size") };
        }

        var parameters = WrittenDistribution.Known[call.Name].Parameters;
        var rest = call.ReplacedBy(SizeOnArrival.Draw);
        if (call.Arguments.Count != parameters.Count || call.Arguments.Any(NamedArgument().IsMatch))
        {
            place.Reject(
                $"Write {call.Name}({string.Join(", ", parameters)}), with a number or an expression for each, "
                    + "in that order and without their names."
            );
            return size with { Value = 0 };
        }

        if (CallText.First(rest, WrittenDistribution.Known.Keys) is not null)
        {
            place.Reject("A size takes one distribution. For a mixture, write a transition for each part.");
        }

        Expression[] arguments = [.. call.Arguments.Select(argument => rates.Parse(argument, place))];
        return size with { Value = rates.Parse(rest, place), Distribution = new DistributionCall(call.Name, arguments) };
    }
}
