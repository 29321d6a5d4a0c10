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
    public ModelFormula(IReadOnlyList<string> texts, Family family, Link? link = null, FittedConstants? constants = null)
    {
        Texts = texts;
        Constants = constants ?? FittedConstants.None;
        var (left, right) = Sides(texts.Count > 0 ? texts[0] : throw new FormulaException("Give a formula, such as \"y ~ x\"."));
        var others = texts
            .Skip(1)
            .Select(Sides)
            .SelectMany(sides => Split(sides.Left, '+').Select(name => (Name: Name(name, "a predictor"), Terms: sides.Right)))
            .ToList();
        var covariates = new CovariateParser(new ArithmeticParser(Constants, []));
        (Response, Additions) = new ResponseParser(covariates).Parse(left, family);
        others.ForEach(other => Define(other.Name, LinearFormulaParser.Parse(other.Terms, covariates)));

        // A name that the first formula uses is a predictor of the user's own, even if the family has one like it.
        var used = NamesIn(right);
        _parameters = family
            .Parameters.Where(parameter => _predictors.ContainsKey(parameter.Name))
            .Where(parameter => parameter.IsScale || !used.Contains(parameter.Name))
            .ToDictionary(parameter => parameter.Name);
        if (_predictors.Keys.Except(used).Except(_parameters.Keys).FirstOrDefault() is { } unused)
        {
            throw new FormulaException(FormulaAdvice.ForUnusedFormula(unused, family));
        }

        IsNonLinear = _predictors.Count > _parameters.Count;
        if (!IsNonLinear)
        {
            _predictors.Insert(0, MeanName, LinearFormulaParser.Parse(right, covariates));
        }

        if (IsNonLinear && family.HasCategories)
        {
            throw new FormulaException($"A {family.Name} model takes one linear formula.");
        }

        Link = link ?? (IsNonLinear ? Link.Identity : family.Link);
        Family = family.Links.Contains(Link)
            ? family.WithLink(Link)
            : throw new FormulaException(FormulaAdvice.ForLink(Link, family));
        var mean = IsNonLinear ? new ArithmeticParser(Constants, _predictors.Keys).Parse(right) : new Variable(MeanName);
        Location = Link.To(Family.Link, mean);
        RefuseMisfits();
    }

    public IReadOnlyList<string> Texts { get; }

    /// <summary>A family with categories has its parameters only in the design, which knows the categories.</summary>
    public Family Family { get; }

    public Link Link { get; }

    public FittedConstants Constants { get; }

    public Covariate Response { get; }

    public ResponseAdditions Additions { get; }

    /// <summary>1 unless the family is binomial.</summary>
    public Expression Trials => Additions.Trials;

    public bool IsNonLinear { get; }

    public IReadOnlyDictionary<string, LinearFormula> Predictors => _predictors;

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

    private void Define(string name, LinearFormula formula)
    {
        if (!_predictors.TryAdd(name, formula))
        {
            throw new FormulaException($"\"{name}\" has two formulas. Keep one.");
        }
    }

    private void RefuseMisfits()
    {
        var scale = Family.Parameters.FirstOrDefault(parameter => parameter.IsScale)?.Name;
        if (scale is not null && Location.Names().Contains(scale))
        {
            throw new FormulaException($"The mean cannot depend on {scale}. Give the column or predictor another name.");
        }

        if (scale is not null && !Additions.HasSigma && _parameters.ContainsKey(scale))
        {
            throw new FormulaException(
                $"With se() there is no {scale} to give a formula. To have both, write se(…, sigma = TRUE)."
            );
        }

        if (_predictors.Keys.Except(Location.Names()).Except(_parameters.Keys).FirstOrDefault() is { } unused)
        {
            throw new FormulaException(FormulaAdvice.ForUnusedFormula(unused, Family));
        }

        if (QuotedText.TestsIn([Location]).Any())
        {
            throw new FormulaException(
                "A non-linear mean cannot test a text. Put the factor in a predictor's formula: \"a ~ 0 + site\"."
            );
        }

        var nested = Covariates.SelectMany(covariate => covariate.Value.Names()).FirstOrDefault(_predictors.ContainsKey);
        if (IsNonLinear && nested is not null)
        {
            throw new FormulaException($"\"{nested}\" has a formula, so only the first formula can use it.");
        }

        if (Family.HasCategories && Response.Column is null)
        {
            throw new FormulaException($"The response of a {Family.Name} model is one column, without arithmetic.");
        }
    }
}
