using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// The log likelihood of a model's values and its gradient: linear predictors, then any non-linear mean, then the family, and
/// back. It holds working memory, so each chain takes a <see cref="Copy"/>.
/// </summary>
internal sealed class ModelLikelihood
{
    private readonly Structure _model;
    private readonly LikelihoodKernel _family;
    private readonly ColumnProgram? _mean;
    private readonly double[][] _familyColumns;
    private readonly LaneScratch _lanes;
    private readonly double[] _derivatives;

    public ModelLikelihood(ModelDesign design, RowLayout rows, ValueLayout values)
        : this(new Structure(design, design.Formula.Location, design.Predictors, rows, values), null) { }

    private ModelLikelihood(Structure model, LikelihoodKernel? family)
    {
        _family = family ?? model.Rows.Response.NewKernel();
        var positions = model.Rows.Observations.Positions;
        var lanes = model.Rows.AtLanes.RowCount;
        _model = model;
        _lanes = new LaneScratch(new double[lanes], new double[lanes], new double[Lanes.Padded(model.CellCount)]);
        _derivatives = new double[positions];
        _familyColumns = [.. Enumerable.Range(0, model.FamilyColumnCount).Select(_ => new double[positions])];
        _mean = model.Inner.Length > 0 ? new ColumnProgram(model.MeanAndDerivatives, positions, model.MeanColumns) : null;
    }

    /// <summary>
    /// Hands the family another expression than the location, and leaves some group effects out of the predictors.
    /// </summary>
    public static ModelLikelihood OfPart(
        ModelDesign design,
        RowLayout rows,
        ValueLayout values,
        Expression part,
        IReadOnlyList<GroupColumn> leftOut
    )
    {
        var predictors = design.Predictors.Select(predictor =>
            predictor with
            {
                GroupColumns = [.. predictor.GroupColumns.Except(leftOut)],
            }
        );
        return new ModelLikelihood(new Structure(design, part, [.. predictors], rows, values), null);
    }

    /// <param name="family">Stands in for the family's own likelihood.</param>
    public ModelLikelihood Copy(LikelihoodKernel? family = null) => new(_model, family);

    /// <summary>Overwrites the gradient. The result is NaN or infinite where the values give an impossible mean.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Evaluate(ReadOnlySpan<double> values, Span<double> gradient)
    {
        FillFamilyColumns(values);
        var logLikelihood = EvaluateFamily();
        PullBack(values, gradient);
        return logLikelihood;
    }

    /// <summary>After <see cref="Location"/>, the log likelihood. The location is replaced by the derivative by it.</summary>
    public double EvaluateFamily() => _family(_familyColumns);

    /// <summary>After <see cref="EvaluateFamily"/>, overwrites the gradient by the values.</summary>
    [MethodImpl(Lanes.Hot)]
    public void PullBack(ReadOnlySpan<double> values, Span<double> gradient)
    {
        gradient.Clear();
        foreach (var (link, index, column) in _model.Constants)
        {
            gradient[index] = TensorPrimitives.Sum<double>(_familyColumns[column]) * link.Slope(values[index]);
        }

        foreach (var (kernel, column) in _model.Direct)
        {
            kernel.PullBack(_familyColumns[column], _lanes, gradient);
        }

        for (var i = 0; i < _model.Inner.Length; i++)
        {
            TensorPrimitives.Multiply(_mean!.Output(i + 1), _familyColumns[0], _derivatives);
            _model.Inner[i].Kernel.PullBack(_derivatives, _lanes, gradient);
        }
    }

    /// <summary>What the family would be given as its location at each position; valid until the next call.</summary>
    public double[] Location(ReadOnlySpan<double> values)
    {
        FillFamilyColumns(values);
        return _familyColumns[0];
    }

    [MethodImpl(Lanes.Hot)]
    private void FillFamilyColumns(ReadOnlySpan<double> values)
    {
        foreach (var (kernel, column) in _model.Direct)
        {
            kernel.Evaluate(values, _lanes, _familyColumns[column]);
        }

        if (_mean is not null)
        {
            foreach (var (kernel, name) in _model.Inner)
            {
                kernel.Evaluate(values, _lanes, _mean.Input(name));
            }

            _mean.Run();
            _mean.Output(0).CopyTo(_familyColumns[0]);
        }

        foreach (var (link, index, column) in _model.Constants)
        {
            _familyColumns[column].AsSpan().Fill(link.Of(values[index]));
        }
    }

    /// <summary>What all copies share.</summary>
    private sealed class Structure
    {
        public Structure(
            ModelDesign design,
            Expression location,
            IReadOnlyList<LinearPredictor> predictors,
            RowLayout rows,
            ValueLayout values
        )
        {
            var formula = design.Formula;
            var isInner = predictors.ToLookup(predictor =>
                location is not Variable && formula.ParameterOf(predictor.Name) is null
            );
            var parameters = design.Family.Parameters.ToList();
            Rows = rows;
            FamilyColumnCount = design.HasPredictorForEachCategory ? predictors.Count : 1 + parameters.Count;
            Direct =
            [
                .. isInner[false]
                    .Select((predictor, place) => (new WholePredictor(predictor, rows, values), ColumnOf(predictor, place))),
            ];
            Inner = [.. isInner[true].Select(predictor => (new WholePredictor(predictor, rows, values), predictor.Name))];
            var kernels = Direct.Select(direct => direct.Kernel).Concat(Inner.Select(inner => inner.Kernel));
            CellCount = kernels.Select(kernel => kernel.CellCount).DefaultIfEmpty().Max();
            MeanAndDerivatives = [location, .. Inner.Select(predictor => location.Derivative(predictor.Name))];
            MeanColumns = formula.LocationColumns.ToDictionary(name => name, rows.AtPositions.Numbers);
            Constants =
            [
                .. design.Constants.Select(constant =>
                    (constant.Link, values.IndexOf(constant.Name), 1 + parameters.IndexOf(constant))
                ),
            ];

            int ColumnOf(LinearPredictor predictor, int place) =>
                design.HasPredictorForEachCategory ? place
                : formula.ParameterOf(predictor.Name) is { } parameter ? 1 + parameters.IndexOf(parameter)
                : 0;
        }

        public RowLayout Rows { get; }

        public int FamilyColumnCount { get; }

        /// <summary>The most cells that any predictor needs as working memory.</summary>
        public int CellCount { get; }

        /// <summary>The predictors that the family reads as they are.</summary>
        public (WholePredictor Kernel, int Column)[] Direct { get; }

        /// <summary>The predictors that pass through the mean's expression.</summary>
        public (WholePredictor Kernel, string Name)[] Inner { get; }

        public Expression[] MeanAndDerivatives { get; }

        public Dictionary<string, double[]> MeanColumns { get; }

        /// <summary>Each parameter without a formula: its place among the values, and the column that repeats it.</summary>
        public (Link Link, int Index, int Column)[] Constants { get; }
    }
}
