using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Predictions;

/// <summary>A named expression to work out for every draw.</summary>
internal sealed record NamedQuantity(string Name, Expression Value);

/// <summary>The draws of a quantity at one row.</summary>
internal delegate double[] QuantityDraws(NamedQuantity quantity, int row);

/// <summary>What a <c>predict</c> stage works out at each row: its quantities, or their slopes along one column.</summary>
internal sealed class Quantities
{
    private const string MeanName = "mean";
    private const string ProbabilityPrefix = "p.";

    /// <summary>A slope is a central difference over this share of the column's fitted range.</summary>
    private const double StepShare = 1e-5;

    private readonly Settings _stage;
    private readonly Settings _section;
    private readonly NamedQuantity[] _declared;
    private readonly IReadOnlyList<string> _groups;

    public Quantities(Settings stage)
    {
        _stage = stage;
        _section = stage.Section("quantities");
        _declared = [.. _section.Keys.Select(name => new NamedQuantity(name, _section.Expression(name)))];
        _groups = stage.Texts("groups");
        SlopeColumn = stage.OptionalText("slope");
    }

    public string? SlopeColumn { get; }

    /// <summary>Every name that the declared quantities use, some of which may be columns.</summary>
    public IEnumerable<string> NamesUsed => _declared.SelectMany(quantity => quantity.Value.Names());

    /// <summary>Those declared, or else the mean. Unordered categories have no mean, so each gets its probability.</summary>
    public NamedQuantity[] For(FittedModel model)
    {
        if (_declared.Length > 0)
        {
            return _declared;
        }

        var hasMean = model.Family is not Statistics.Families.CategoricalFamily;
        var names = hasMean ? [MeanName] : ProbabilityNames(model);
        return [.. names.Select(name => new NamedQuantity(name, new Variable(name)))];
    }

    public QuantityDraws At(FittedModel model, Table rows)
    {
        if (SlopeColumn is not { } column)
        {
            return new NamedDraws(model, rows, _groups, _section).Of;
        }

        if (model.Covariate(column) is not { } range || !rows.Has(column))
        {
            throw _stage.Mistake(
                "slope",
                $"\"{column}\" must be a numeric predictor of the fit, and a column of data or grid. For a factor, use contrast."
            );
        }

        var step = StepShare * (range.Max > range.Min ? range.Max - range.Min : 1);
        var above = new NamedDraws(model, Shifted(rows, column, step), _groups, _section);
        var below = new NamedDraws(model, Shifted(rows, column, -step), _groups, _section);
        return (quantity, row) => [.. above.Of(quantity, row).Zip(below.Of(quantity, row), (a, b) => (a - b) / (2 * step))];
    }

    private static string[] ProbabilityNames(FittedModel model) => [.. model.Categories.Select(name => ProbabilityPrefix + name)];

    private static Table Shifted(Table rows, string column, double step) =>
        rows.With(new NumberColumn(column, Array.ConvertAll(rows.Numbers(column), value => value + step)));

    /// <summary>What the names in a quantity stand for: the mean, a predictor, a term, a column or a probability.</summary>
    private sealed class NamedDraws(FittedModel model, Table rows, IReadOnlyList<string> groups, Settings section)
    {
        // Quantities of terms alone need no rows, so the model is set up at the rows only when asked.
        private readonly Lazy<Prediction> _prediction = new(() => model.At(rows.Columns.Count > 0 ? rows : OneRow, groups));
        private readonly string[] _probabilities = ProbabilityNames(model);

        private static Table OneRow => new(new NumberColumn("_row", new double[1]));

        private IEnumerable<string> Predictors => model.Design.Predictors.Select(predictor => predictor.Name);

        public double[] Of(NamedQuantity quantity, int row)
        {
            var names = quantity.Value.Names();
            var inputs = names.ToDictionary(name => name, name => Of(name, row) ?? throw Unknown(name, quantity));
            return quantity.Value.Over(inputs, model.DrawCount);
        }

        private PipelineException Unknown(string name, NamedQuantity quantity) =>
            section.Mistake(
                quantity.Name,
                $"\"{name}\" is not the mean, a predictor, a term or a column of numbers. "
                    + Spelling.Suggest(name, [MeanName, .. Predictors, .. rows.ColumnNames, .. model.Terms, .. _probabilities])
            );

        private double[]? Of(string name, int row)
        {
            if (name == MeanName)
            {
                return _prediction.Value.Row(row).Means();
            }

            if (Predictors.Contains(name))
            {
                return _prediction.Value.Predictor(name, row);
            }

            if (model.Has(name))
            {
                return model.Draws(name);
            }

            if (rows.Has(name) && rows[name] is NumberColumn column)
            {
                return [.. Enumerable.Repeat(column.Values[row], model.DrawCount)];
            }

            var category = Array.IndexOf(_probabilities, name);
            return category >= 0 ? Probabilities(category, row) : null;
        }

        private double[] Probabilities(int category, int row)
        {
            var draws = _prediction.Value.Row(row);
            return [.. Enumerable.Range(0, draws.Count).Select(draw => draws.Probability(draw, category))];
        }
    }
}
