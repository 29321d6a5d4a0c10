using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Families;
using static Quadrat.Statistics.Formulas.FormulaText;

namespace Quadrat.Statistics.Formulas;

/// <summary>A model as its user wrote it, before any data is seen: formulas, family and link.</summary>
public sealed class ModelFormula
{
    /// <summary>The name of a linear model's own predictor.</summary>
    public const string MeanName = "mean";

    public const string SigmaName = "sigma";

    private readonly OrderedDictionary<string, LinearFormula> _predictors = [];

    /// <exception cref="FormulaException">The formulas are malformed or do not suit the family.</exception>
    public ModelFormula(IReadOnlyList<string> texts, Family family, Link? link = null)
    {
        (Texts, Family) = (texts, family);
        var (left, right) = Sides(texts.Count > 0 ? texts[0] : throw new FormulaException("Give a formula, such as \"y ~ x\"."));
        (Response, Trials) = ParseResponse(left);
        foreach (var (names, terms) in texts.Skip(1).Select(Sides))
        {
            Split(names, '+').ForEach(name => Define(Name(name, "a predictor"), LinearFormulaParser.Parse(terms)));
        }

        IsNonLinear = _predictors.Keys.Any(name => !IsScale(name));
        if (!IsNonLinear)
        {
            _predictors.Insert(0, MeanName, LinearFormulaParser.Parse(right));
        }

        Link = link ?? (IsNonLinear ? Link.Identity : family.Link);
        Location = Link.To(family.Link, IsNonLinear ? Arithmetic(right) : new Variable(MeanName));
        RefuseMisfits();
    }

    public IReadOnlyList<string> Texts { get; }

    public Family Family { get; }

    public Link Link { get; }

    public Covariate Response { get; }

    /// <summary>1 unless the family is binomial.</summary>
    public Expression Trials { get; }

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
                .Values.SelectMany(formula =>
                    formula.Terms.SelectMany(term => term.Covariates).Select(c => c.Value).Append(formula.Offset)
                )
                .SelectMany(value => value.Names())
                .Union(LocationColumns),
        ];

    public IEnumerable<Covariate> Covariates => _predictors.Values.SelectMany(formula => formula.Covariates).Distinct();

    /// <summary>Every column on the right of a formula.</summary>
    public IReadOnlyList<string> PredictorColumns =>
        [
            .. PopulationColumns
                .Union(Covariates.SelectMany(covariate => covariate.Value.Names()))
                .Union(Groupings.SelectMany(grouping => grouping.Columns)),
        ];

    public IReadOnlyList<string> Columns => [.. Response.Value.Names().Union(Trials.Names()).Union(PredictorColumns)];

    public bool IsScale(string predictor) => predictor == SigmaName && Family.HasScale;

    private (Covariate, Expression) ParseResponse(string text)
    {
        var sections = Split(text, '|');
        var trials = sections is [_, var addition] ? Argument(addition, "trials") : null;
        if (Family.HasTrials ? trials is null : sections.Count > 1)
        {
            throw new FormulaException(
                Family.HasTrials
                    ? $"A binomial response needs its trials: \"{sections[0]} | trials(total) ~ …\"."
                    : $"Only the binomial family takes anything after \"|\" in \"{text}\". Remove it, or change the family."
            );
        }

        return (LinearFormulaParser.CovariateOf(sections[0]), trials is null ? 1 : Arithmetic(trials));
    }

    private void Define(string name, LinearFormula formula)
    {
        if (!_predictors.TryAdd(name, formula))
        {
            throw new FormulaException($"\"{name}\" has two formulas. Keep one.");
        }
    }

    private void RefuseMisfits()
    {
        var unused = _predictors.Keys.Except(Location.Names()).FirstOrDefault(name => !IsScale(name));
        var nested = Covariates.SelectMany(covariate => covariate.Value.Names()).FirstOrDefault(_predictors.ContainsKey);
        var problem =
            unused is not null
                ? $"\"{unused}\" has a formula, but the mean does not use it. Of a family's parameters only sigma takes a formula."
            : Location.Names().Any(IsScale) ? "The mean cannot depend on sigma. Give the column or predictor another name."
            : IsNonLinear && nested is not null ? $"\"{nested}\" has a formula, so only the first formula can use it."
            : Family is CategoricalFamily && (Location is not Variable(MeanName) || Response.Column is null)
                ? "A categorical model takes one linear formula for one column, with the logit link."
            : null;
        if (problem is not null)
        {
            throw new FormulaException(problem);
        }
    }
}
