using MathNet.Numerics.Statistics;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Priors;

/// <summary>Gives each term the prior that the user set, or else a vague one in the data's own units.</summary>
internal sealed class ModelPriors(PriorSettings settings, ModelDesign design, Table rows)
{
    private const double ScaleWidth = 2.5;
    private const double NonLinearWidth = 10;

    // The two classes of brms: every coefficient of the mean but its intercept, and the intercept at the mean of the others.
    private const string SlopesKey = "b";
    private const string CentredInterceptKey = "Intercept";

    private readonly HashSet<string> _validKeys = [];
    private readonly List<string> _guessed = [];
    private readonly OrderedDictionary<string, AssignedPrior> _assigned = [];
    private readonly ResponseScale _response = new(design, rows);

    /// <summary>The coefficients of a non-linear mean that were given no prior, whose units no default can know.</summary>
    public IReadOnlyList<string> Guessed => _guessed;

    /// <summary>So far, the priors that the user wrote for single terms, and those of a non-linear mean's coefficients.</summary>
    public IReadOnlyList<AssignedPrior> Assigned => _assigned.Values;

    private ModelFormula Formula => design.Formula;

    /// <summary>A typical value of a predictor without its offset, and the size of a large change in it.</summary>
    public (double Centre, double Unit) ScaleOf(LinearPredictor predictor)
    {
        if (Formula.ParameterOf(predictor.Name) is { } parameter)
        {
            return (WithoutOffset(parameter.Link.Of(StartOf(parameter))), parameter.Unit);
        }

        // The response's mean says nothing of one part of a non-linear mean, nor of the odds of categories.
        if (IsNonLinear(predictor) || design.Categories.Count > 0)
        {
            return (Centre: 0, Unit: 1);
        }

        return (WithoutOffset(Formula.Link.Of(_response.Mean)), _response.UnitOn(Formula.Link));

        double WithoutOffset(double centre) => double.IsFinite(centre) ? centre - predictor.Offset.Over(rows).Average() : 0;
    }

    public bool IsNonLinear(LinearPredictor predictor) => Formula.IsNonLinear && Formula.ParameterOf(predictor.Name) is null;

    /// <summary>Without a distribution, the coefficient takes the default that its block derives from the columns.</summary>
    public TermPrior Coefficient(LinearPredictor predictor, DesignColumn column)
    {
        var isOfMean = !Formula.IsNonLinear && Formula.ParameterOf(predictor.Name) is null;
        var classKey = isOfMean ? ClassKey(column.IsIntercept ? CentredInterceptKey : SlopesKey) : "";
        string[] keys = [column.Name, predictor.Prefix, classKey, "coefficients"];
        var prior = Find(Bounds.None, keys);
        if (classKey == CentredInterceptKey && settings.KeyAmong(keys) == classKey)
        {
            prior = prior with { IsCentred = true };
            Amend(column.Name, assigned => assigned with { Prior = prior, Parts = MeansOf(predictor, sign: 1) });
        }

        if (column.IsIntercept && prior == TermPrior.Unset && Formula.ParameterOf(predictor.Name)?.InterceptPrior is { } usual)
        {
            return new TermPrior(usual, Bounds.None) { IsCentred = true };
        }

        if (IsNonLinear(predictor) && prior.Distribution is null)
        {
            _guessed.Add(column.Name);
            prior = prior with { Distribution = new Prior("normal", 0, NonLinearWidth) };
            _assigned[column.Name] = new AssignedPrior(column.Name, Key: null, prior);
        }

        Amend(column.Name, assigned => assigned with { IsInNonLinearMean = IsNonLinear(predictor) });
        return prior;
    }

    public TermPrior GroupScale(GroupColumn column)
    {
        var predictor = design.Predictors.First(predictor => predictor.GroupColumns.Contains(column));
        return Scale(predictor, column.Column, column.ScaleName, $"sd.{column.Grouping.Name}", "sd");
    }

    public TermPrior SmoothScale(LinearPredictor predictor, Smooth smooth) =>
        Scale(predictor, smooth.Multiplier, smooth.ScaleName, "sds");

    public Prior Correlations(Grouping grouping)
    {
        string[] keys = [$"cor.{grouping.Name}", "cor"];
        var given = Find(Bounds.None, keys);
        if (given.Bounds.Lower > -1 || given.Bounds.Upper < 1)
        {
            throw settings.Mistake(settings.KeyAmong(keys)!, "Correlations take no bounds. Give an lkj prior alone.");
        }

        return given.Distribution ?? new Prior(Prior.Lkj, 1);
    }

    public TermPrior Constant(FamilyParameter parameter)
    {
        var usual = parameter.DefaultPrior;
        if (parameter.IsScale)
        {
            // The last argument of a scale's prior is its width.
            usual = new Prior(usual.Name, [.. usual.Arguments.SkipLast(1), usual.Arguments[^1] * _response.Sd]);
        }

        return OrDefault(Find(parameter.Bounds, parameter.Name), usual, StartOf(parameter));
    }

    /// <summary>As in brms, the key of the centred intercept serves for all the thresholds.</summary>
    public Threshold Threshold(FamilyParameter cut)
    {
        string[] keys = [cut.Name, ClassKey(CentredInterceptKey)];
        var given = Find(Bounds.None, keys);
        var key = settings.KeyAmong(keys);
        if (key == CentredInterceptKey)
        {
            // The prior is of the threshold less the mean of the predictor.
            var predictor = design.Predictors.Single();
            var shift = -predictor.Offset.Over(rows).Average();
            Amend(cut.Name, assigned =>
                assigned with
                {
                    Parts = [(cut.Name, 1), .. MeansOf(predictor, sign: -1)],
                    Shift = shift,
                }
            );
        }

        if (given.Bounds != Bounds.None || given.Start is not null)
        {
            throw settings.Mistake(key!, "Thresholds take no bounds and no start. Give a normal, student_t or cauchy prior.");
        }

        return new Threshold(cut.Name, given.Distribution ?? cut.DefaultPrior, IsCentred: key != cut.Name, cut.Start);
    }

    /// <summary>To be called once every term has been given its prior.</summary>
    public void RefuseUnusedKeys() => settings.RefuseKeysOutside(_validKeys);

    private static TermPrior OrDefault(TermPrior given, Prior distribution, double start) =>
        new(given.Distribution ?? distribution, given.Bounds, given.Start ?? given.Bounds.Nearest(start));

    /// <summary>The scale of effects or weights that multiply a column.</summary>
    private TermPrior Scale(LinearPredictor predictor, DesignColumn column, params string[] keys)
    {
        var size = column.Basis.Over(rows).RootMeanSquare();
        var unit = ScaleOf(predictor).Unit / (size > 0 ? size : 1);
        return OrDefault(Find(Bounds.Positive, keys), new Prior("student_t", 3, 0, ScaleWidth * unit), start: 0.3 * unit);
    }

    private double StartOf(FamilyParameter parameter) => parameter.IsScale ? parameter.Start * _response.Sd : parameter.Start;

    /// <summary>A class's key, or nothing if a term of the model has that name, since the term wins.</summary>
    private string ClassKey(string key) =>
        design.Predictors.Any(predictor => predictor.Columns.Any(column => column.Name == key)) ? "" : key;

    /// <summary>
    /// The user's prior for a term.
    /// The keys run from the term's own name to the widest class; an empty one is skipped.
    /// </summary>
    private TermPrior Find(Bounds possible, params string[] keys)
    {
        string[] named = [.. keys.Where(key => key.Length > 0)];
        _validKeys.UnionWith(named);
        var prior = settings.Find(named, possible);
        if (prior.Distribution is { Name: not Prior.Lkj })
        {
            _assigned[keys[0]] = new AssignedPrior(keys[0], settings.KeyAmong(named), prior);
        }

        return prior;
    }

    /// <summary>A term whose key gives only bounds or a start has no record to amend.</summary>
    private void Amend(string term, Func<AssignedPrior, AssignedPrior> change)
    {
        if (_assigned.TryGetValue(term, out var assigned))
        {
            _assigned[term] = change(assigned);
        }
    }

    /// <summary>The weights by which a predictor's coefficients sum to its mean over the rows, or to minus that.</summary>
    private List<(string Term, double Weight)> MeansOf(LinearPredictor predictor, int sign) =>
        [.. predictor.Columns.Select(column => (column.Name, sign * column.Values(rows).Average()))];
}
