using MathNet.Numerics.Statistics;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Priors;

/// <summary>Gives each term the prior that the user set, or else a vague one in the data's own units.</summary>
public sealed class ModelPriors(PriorSettings settings, ModelDesign design, Table rows)
{
    private const double ScaleWidth = 2.5;
    private const double NonLinearWidth = 10;

    private readonly HashSet<string> _validKeys = [];
    private readonly List<string> _guessed = [];
    private readonly double[] _response = design.Response(rows);

    /// <summary>The coefficients of a non-linear mean that were given no prior, whose units no default can know.</summary>
    public IReadOnlyList<string> Guessed => _guessed;

    private ModelFormula Formula => design.Formula;

    private double ResponseSd => _response.StandardDeviation() is > 0 and var sd ? sd : 1;

    /// <summary>A typical value of a predictor without its offset, and the size of a large change in it.</summary>
    public (double Centre, double Unit) ScaleOf(LinearPredictor predictor)
    {
        var (centre, unit) =
            Formula.IsScale(predictor.Name) ? (Math.Log(ResponseSd), 1)
            : IsNonLinear(predictor) || design.Categories.Count > 0 ? (double.NaN, 1)
            : (Formula.Link.FromMean(MeanResponse()).Evaluate(_ => 0), Formula.Link == Link.Identity ? ResponseUnit() : 1);
        return (double.IsFinite(centre) ? centre - predictor.Offset.Over(rows).Average() : 0, unit);
    }

    public bool IsNonLinear(LinearPredictor predictor) => Formula.IsNonLinear && !Formula.IsScale(predictor.Name);

    /// <summary>Without a distribution, the coefficient takes the default that its block derives from the columns.</summary>
    public TermPrior Coefficient(LinearPredictor predictor, DesignColumn column)
    {
        var prior = Find(Bounds.None, column.Name, predictor.Prefix, "coefficients");
        if (prior.Distribution is not null || !IsNonLinear(predictor))
        {
            return prior;
        }

        _guessed.Add(column.Name);
        return prior with { Distribution = new Prior("normal", 0, NonLinearWidth) };
    }

    public TermPrior GroupScale(GroupColumn column)
    {
        var predictor = design.Predictors.First(predictor => predictor.GroupColumns.Contains(column));
        var size = column.Column.Basis.Over(rows).RootMeanSquare();
        var unit = ScaleOf(predictor).Unit / (size > 0 ? size : 1);
        var prior = Find(Bounds.Positive, column.ScaleName, $"sd.{column.Grouping.Name}", "sd");
        return OrDefault(prior, new Prior("student_t", 3, 0, ScaleWidth * unit), start: 0.3 * unit);
    }

    public Prior Correlations(Grouping grouping) =>
        Find(Bounds.None, $"cor.{grouping.Name}", "cor").Distribution ?? new Prior(Prior.Lkj, 1);

    public TermPrior Sigma() =>
        OrDefault(
            Find(Bounds.Positive, ModelFormula.SigmaName),
            new Prior("student_t", 3, 0, ScaleWidth * ResponseSd),
            ResponseSd
        );

    public TermPrior Shape(ShapeParameter shape) =>
        OrDefault(Find(new Bounds(shape.Lower), shape.Name), Prior.Parse(shape.DefaultPrior), shape.Start);

    /// <summary>To be called once every term has been given its prior.</summary>
    public void RefuseUnusedKeys() => settings.RefuseKeysOutside(_validKeys);

    private static TermPrior OrDefault(TermPrior given, Prior distribution, double start) =>
        new(given.Distribution ?? distribution, given.Bounds, given.Start ?? given.Bounds.Nearest(start));

    private double ResponseUnit() => Formula.Family is BinomialFamily ? 0.5 : ResponseSd;

    /// <summary>Half a count is added, so that all zeros or all successes still have a finite link.</summary>
    private double MeanResponse() =>
        Formula.Family.IsDiscrete ? (_response.Sum() + 0.5) / (Formula.Trials.Over(rows).Sum() + 1) : _response.Average();

    private TermPrior Find(Bounds possible, params string[] keys)
    {
        _validKeys.UnionWith(keys.Where(key => key.Length > 0));
        return settings.Find(keys, possible);
    }
}
