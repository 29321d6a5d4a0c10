using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>Turns a transition's size into a term: a random quantity, and the expression that makes a size of it.</summary>
internal sealed class ArrivalCompiler(RateScope scope, Transition transition, SizeMesh mesh)
{
    private const string Centre = ".centre";

    private static readonly Variable Draw = new(SizeOnArrival.Draw);
    private static readonly Variable Size = new(LifeCycle.Size);

    private readonly SizeOnArrival _size = transition.Size!;
    private readonly TermGraph _graph = scope.Graph;

    public ArrivalTerm Compile()
    {
        var value = _size.Value!;
        if (_size.Distribution is { } call)
        {
            RateTerm[] arguments = [.. call.Arguments.Select(argument => scope.Of(argument, _size.Place))];
            var mean = WrittenDistribution.Known[call.Name].CentrePosition is { } position ? arguments[position] : null;
            var fitted = mean?.Is(Varies.ByDraw) == true ? mean : null;
            var random = new RandomQuantity(
                call.Name,
                arguments,
                values => ClassSizes.Written(call.Name, arguments, values),
                fitted
            );
            return Transformed(random, value, name => scope.Resolve(name, _size.Place));
        }

        var named = value.Names().Select(name => (Name: name, Rate: FitBehind(name))).Where(fit => fit.Rate is not null).ToList();
        var continuous = named.FindAll(fit => scope.Model.Fits[fit.Rate!.Stage].IsContinuous);
        if (continuous.Count > 1)
        {
            throw _size.Place.Mistake($"A size takes the distribution of one fit, but this names {continuous.Count}.");
        }

        if (continuous.Count == 1)
        {
            return Fitted(continuous[0].Name, continuous[0].Rate!);
        }

        if (value is Variable && named.Count == 1)
        {
            var stage = named[0].Rate!.Stage;
            var family = scope.Model.Fits[stage].Model.Family.Name;
            throw _size.Place.Mistake($"{stage} has the family {family}, but a size needs a continuous one, such as gaussian.");
        }

        return Exact(scope.Of(value, _size.Place));
    }

    /// <summary>
    /// The fit that a name stands for in this scenario. A scenario's expression moves a fit, and does not end it.
    /// </summary>
    private FitRate? FitBehind(string name)
    {
        var original = scope.Model.LifeCycle.Rates.GetValueOrDefault(name);
        return scope.Scenario.Rates.GetValueOrDefault(name) as FitRate ?? original as FitRate;
    }

    private ArrivalTerm Fitted(string name, FitRate rate)
    {
        var use = scope.Compiler.Bind(scope, name, rate);
        var size = SizeFromResponse(use, isWholeSize: _size.Value is Variable || rate.Role == FitRole.Growth);
        var mean = _graph.Shared($"response {use.Term.Id}", () => new FitMeanTerm(use.Term, rate, scope.From, null, null));
        var centre = _graph.Of(size, other => other == Draw.Name ? mean : scope.Resolve(other, _size.Place));
        var inner = new RateScope(scope.Compiler, scope.Scenario, scope.From, transition.To) { SizeFit = (rate, centre) };

        // An elasticity or a scenario that changes the rate moves the whole distribution by as much as it moves its centre.
        var moved = size + (new Variable(name) - new Variable(Centre));
        var whole = _size.Value!.Substitute(other => other == name ? moved : null);
        var random = new RandomQuantity("fit", [use.Term], values => use.Fit.Sizes(use.Term.In(values)), mean);
        return Transformed(random, whole, other => other == Centre ? centre : inner.Resolve(other, _size.Place));
    }

    /// <summary>What the fit's rate is in terms of its response as written.</summary>
    private Expression SizeFromResponse(FitUse use, bool isWholeSize)
    {
        var scale = scope.Model.Scale;
        var rate = use.Rate;
        var natural =
            isWholeSize && !rate.IsGain ? scale.ForSize(rate, use.Fit, mesh, transition.Kind) : scale.Natural(rate, use.Fit);
        scale.Chosen[rate] = natural;
        var size = natural ?? Draw;
        if (rate.IsGain)
        {
            return Size + size;
        }

        // Beyond the data it is a survivor's gain that stays flat. A flat next size would shrink every giant in one year.
        var present = use.SizeInputs.FirstOrDefault(input => input.Value == _graph.Sizes(scope.From));
        var isGrowth = isWholeSize && transition.Kind == TransitionKind.Survive && !size.Names().Contains(Size.Name);
        if (!rate.IsFlatBeyondData || !isGrowth || present is null)
        {
            return size;
        }

        var withinData = Expression.Min(Expression.Max(Size, present.Range.Min), present.Range.Max);
        return size + (Size - withinData);
    }

    private ArrivalTerm Transformed(RandomQuantity random, Expression size, Func<string, RateTerm> resolve)
    {
        var centre = random.Mean is { } mean ? _graph.Of(size, name => name == Draw.Name ? mean : resolve(name)) : null;
        string[] names = [.. size.Names().Except([Draw.Name])];
        var others = Array.ConvertAll(names, name => resolve(name));
        var isLinear = Expression.Subexpressions([size]).OfType<Operation>().All(IsLinearStep);
        if (isLinear)
        {
            // The size is offset + factor × the random quantity, whose distribution then keeps its shape.
            var offset = _graph.Of(size.Substitute(name => name == Draw.Name ? 0.0 : (Expression?)null), resolve);
            var factor = _graph.Of(size.Derivative(Draw.Name), resolve);
            return Create($"linear {random.Name}", [offset, factor, .. random.Inputs], centre, values =>
                ClassSizes.Rescaled(random.In(values), values.Numbers(offset), values.Numbers(factor))
            );
        }

        var transform = SizeTransform.Of(size, names)
            ?? throw _size.Place.Mistake(
                "This size cannot be undone to give its distribution. Use the random part once, within sums, "
                    + "products, powers, exp and log. To bound it, set size_range and ends."
            );
        return Create($"{size} {random.Name}", [.. others, .. random.Inputs], centre, values =>
        {
            var sizeOf = random.In(values);
            var columns = Array.ConvertAll(others, values.Numbers);
            return index =>
                sizeOf(index) is { } drawn ? transform.Apply(drawn, Array.ConvertAll(columns, column => column.At(index))) : null;
        });
    }

    private static bool IsLinearStep(Operation step)
    {
        var isRandom = step.Arguments.Select(argument => argument.Names().Contains(Draw.Name)).ToList();
        return !isRandom.Contains(true)
            || step.Operator switch
            {
                Operator.Add or Operator.Subtract or Operator.Negate => true,
                Operator.Multiply => isRandom.Contains(false),
                Operator.Divide => !isRandom[1],
                _ => false,
            };
    }

    private ArrivalTerm Exact(RateTerm size) => Create("exact", [size], null, values => ClassSizes.Exact(size, mesh, values));

    private ArrivalTerm Create(string kind, RateTerm[] inputs, RateTerm? centre, Func<RateValues, SizeOfClass> sizesIn)
    {
        var terms = string.Join(',', inputs.Select(input => input.Id));
        var key = $"arrival {kind} {terms} {mesh} {_size.Ends} {scope.From.Bins} {scope.From.Ages}";
        return _graph.Shared(key, () =>
            new ArrivalTerm(scope.From, mesh, _size.Ends, inputs, sizesIn)
            {
                FittedCentre = centre,
                IgnoresSpread = kind == "exact" && inputs[0].Is(Varies.ByDraw),
            }
        );
    }

    /// <summary>A written distribution or a fit's response, which a size is then computed from.</summary>
    /// <param name="Mean">Its mean, where it is a fit's.</param>
    private sealed record RandomQuantity(string Name, RateTerm[] Inputs, Func<RateValues, SizeOfClass> In, RateTerm? Mean = null);
}
