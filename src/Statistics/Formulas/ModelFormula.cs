using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Families;
using static Quadrat.Statistics.Formulas.FormulaText;

namespace Quadrat.Statistics.Formulas;

/// <summary>A model as its user wrote it, before any data is seen: formulas, family and link.</summary>
public sealed class ModelFormula
{
    /// <summary>The name of a linear model's own predictor.</summary>
    public const string MeanName = "mean";

    private readonly OrderedDictionary<string, LinearFormula> _predictors = [];
    private readonly Dictionary<string, FamilyParameter> _parameters;

    /// <param name="constants">
    /// What the formula takes from its rows. Without them it serves only to say which columns it reads.
    /// </param>
    /// <exception cref="FormulaException">The formulas are malformed or do not suit the family.</exception>
    internal ModelFormula(IReadOnlyList<string> texts, Family family, Link? link = null, FittedConstants? constants = null)
    {
        if (texts.Count == 0)
        {
            throw new FormulaException("Give a formula, such as \"y ~ x\".");
        }

        Texts = texts;
        FittedConstants = constants ?? FittedConstants.None;
        var (left, right) = Sides(texts[0]);
        var covariates = new CovariateParser(new ArithmeticParser(FittedConstants, []));
        (Response, Additions) = new ResponseParser(covariates).Parse(left, family);
        foreach (var text in texts.Skip(1))
        {
            DefinePredictors(text, covariates);
        }

        // A name that the first formula uses is a predictor of the user's own, even if the family has one like it.
        var used = NamesIn(right);
        _parameters = family
            .Parameters.Where(parameter => _predictors.ContainsKey(parameter.Name))
            .Where(parameter => parameter.IsScale || !used.Contains(parameter.Name))
            .ToDictionary(parameter => parameter.Name);
        FormulaCheck.RefuseUnusedPredictors(this, used, family);

        IsNonLinear = _predictors.Count > _parameters.Count;
        if (IsNonLinear && family.HasCategories)
        {
            throw new FormulaException($"A {family.Name} model takes one linear formula.");
        }

        var mean = IsNonLinear ? NonLinearMean(right) : LinearMean(right, covariates);

        Link = link ?? (IsNonLinear ? Link.Identity : family.Link);
        if (!family.Links.Contains(Link))
        {
            throw new FormulaException(FormulaAdvice.ForLink(Link, family));
        }

        Family = family.WithLink(Link);
        Location = Link.To(Family.Link, mean);
        FormulaCheck.Run(this);
    }

    public IReadOnlyList<string> Texts { get; }

    /// <summary>A family with categories has its parameters only in the design, which knows the categories.</summary>
    public Family Family { get; }

    public Link Link { get; }

    internal FittedConstants FittedConstants { get; }

    public Covariate Response { get; }

    public ResponseAdditions Additions { get; }

    /// <summary>1 unless the family is binomial.</summary>
    public Expression Trials => Additions.Trials;

    public bool IsNonLinear { get; }

    /// <summary>The linear formulas by name: that of a linear mean first, and then the others as they were written.</summary>
    internal IReadOnlyDictionary<string, LinearFormula> Predictors => _predictors;

    /// <summary>The mean on the scale of the family's own link, in terms of predictors and columns.</summary>
    public Expression Location { get; }

    /// <summary>The columns that a non-linear mean reads directly.</summary>
    public IReadOnlyList<string> LocationColumns => [.. Location.Names().Except(_predictors.Keys)];

    public IReadOnlyList<Grouping> Groupings =>
        [.. _predictors.Values.SelectMany(formula => formula.GroupTerms).Select(term => term.Grouping).Distinct()];

    /// <summary>The columns that a prediction without group effects needs.</summary>
    public IReadOnlyList<string> PopulationColumns =>
        [
            .. _predictors
                .Values.SelectMany(formula => formula.PopulationCovariates.Select(c => c.Value).Append(formula.Offset))
                .Concat([Additions.Lower, Additions.Upper])
                .SelectMany(value => value.Names())
                .Union(LocationColumns),
        ];

    public IEnumerable<Covariate> Covariates => _predictors.Values.SelectMany(formula => formula.Covariates).Distinct();

    /// <summary>Every column on which the response's distribution depends, but for its trials.</summary>
    public IReadOnlyList<string> PredictorColumns =>
        [
            .. PopulationColumns
                .Union(Covariates.SelectMany(covariate => covariate.Value.Names()))
                .Union(Groupings.SelectMany(grouping => grouping.Columns))
                .Union(Additions.StandardError?.Names() ?? []),
        ];

    /// <summary>Every column that the model reads.</summary>
    public IReadOnlyList<string> Columns =>
        [.. Response.Value.Names().Union(Additions.Parts.SelectMany(part => part.Names())).Union(PredictorColumns)];

    /// <summary>
    /// The columns without which a row cannot be used. Only a row censored to an interval needs that interval's end.
    /// </summary>
    public IReadOnlyList<string> RequiredColumns =>
        [.. Columns.Except(Additions.IntervalEnd.Names().Except(Response.Value.Names()).Except(PredictorColumns))];

    /// <summary>All that must be numbers: everything but the bare columns that may be factors, labels or codes.</summary>
    internal IEnumerable<Expression> Arithmetic =>
        Covariates
            .Append(Response)
            .Where(covariate => covariate.Column is null)
            .Select(covariate => covariate.Value)
            .Concat(Additions.Parts.Where(part => !ReferenceEquals(part, Additions.Censoring) || part is not Variable))
            .Concat(_predictors.Values.Select(linear => linear.Offset))
            .Concat(LocationColumns.Select(name => new Variable(name)));

    /// <summary>The family's parameter that a predictor gives; null for the mean and its own predictors.</summary>
    public FamilyParameter? ParameterOf(string predictor) => _parameters.GetValueOrDefault(predictor);

    private Variable LinearMean(string text, CovariateParser covariates)
    {
        _predictors.Insert(0, MeanName, LinearFormulaParser.Parse(text, covariates));
        return new Variable(MeanName);
    }

    private Expression NonLinearMean(string text)
    {
        FormulaCheck.RefuseGroupTerms(text, _predictors.Keys);
        return new ArithmeticParser(FittedConstants, _predictors.Keys).Parse(text);
    }

    /// <summary>Reads a formula after the first. One such as <c>a + b ~ 1</c> gives several predictors the same terms.</summary>
    private void DefinePredictors(string text, CovariateParser covariates)
    {
        var (left, right) = Sides(text);
        foreach (var name in Split(left, '+').Select(part => Name(part, "a predictor")))
        {
            if (!_predictors.TryAdd(name, LinearFormulaParser.Parse(right, covariates)))
            {
                throw new FormulaException($"\"{name}\" has two formulas. Keep one.");
            }
        }
    }
}
