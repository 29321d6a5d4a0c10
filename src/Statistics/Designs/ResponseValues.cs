using Quadrat.Core.Tables;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Families;

namespace Quadrat.Statistics.Designs;

/// <summary>Reads the left side of a model's first formula from a table's rows.</summary>
public static class ResponseValues
{
    /// <summary>
    /// A column that multiplies the rows' weights, by which a refit leaves a row out but keeps the model as it was.
    /// </summary>
    internal const string RefitWeightColumn = "_refit_weight";

    private const double Left = -1;
    private const double Right = 1;
    private const double Interval = 2;

    private static readonly Dictionary<string, double> Truths = new(StringComparer.OrdinalIgnoreCase)
    {
        ["true"] = 1,
        ["t"] = 1,
        ["yes"] = 1,
        ["y"] = 1,
        ["1"] = 1,
        ["false"] = 0,
        ["f"] = 0,
        ["no"] = 0,
        ["n"] = 0,
        ["0"] = 0,
    };

    /// <summary>As in brms, a flag that is true marks a row as censored on the right.</summary>
    private static readonly Dictionary<string, double> Censorings = new(Truths, StringComparer.OrdinalIgnoreCase)
    {
        ["left"] = Left,
        ["-1"] = Left,
        ["none"] = 0,
        ["right"] = Right,
        ["interval"] = Interval,
        ["2"] = Interval,
    };

    /// <summary>
    /// The response as the family reads it: for categories their index, and 1 or 0 for yes or no. NaN for other text.
    /// </summary>
    public static double[] Response(this ModelDesign design, Table rows) =>
        design.Categories.Count > 0
            ? [.. rows.Texts(design.Formula.Response.Label).IndexesIn(design.Categories).Select(index => (double)index)]
            : Coded(design.Formula.Response.Value, rows, Truths);

    /// <summary>Each row's response with its weight and any censoring.</summary>
    public static Observation[] Observed(this ModelDesign design, Table rows)
    {
        var additions = design.Formula.Additions;
        var weight = rows.Has(RefitWeightColumn) ? additions.Weights * new Variable(RefitWeightColumn) : additions.Weights;
        var weights = weight.Over(rows);
        var codes = design.CensoringCodes(rows);
        var ends = additions.IntervalEnd.Over(rows);
        return [.. design.Response(rows).Select((value, row) => new Observation(value, weights[row], Censored(value, row)))];

        ResponseRange? Censored(double value, int row) =>
            codes[row] switch
            {
                Left => new ResponseRange(double.NegativeInfinity, value),
                Right => new ResponseRange(value, double.PositiveInfinity),
                Interval => new ResponseRange(value, ends[row]),
                _ => null,
            };
    }

    /// <summary>−1 for left, 0 for none, 1 for right and 2 for an interval; NaN for anything else.</summary>
    internal static double[] CensoringCodes(this ModelDesign design, Table rows) =>
        Array.ConvertAll(Coded(design.Formula.Additions.Censoring, rows, Censorings), code =>
            code is Left or 0 or Right or Interval ? code : double.NaN
        );

    /// <summary>The responses that each row could have had. Both bounds of a truncation are among them.</summary>
    internal static ResponseRange[] Limits(this ModelDesign design, Table rows)
    {
        var additions = design.Formula.Additions;
        var ranges = additions
            .Lower.Over(rows)
            .Zip(additions.Upper.Over(rows), (lower, upper) => new ResponseRange(design.Family.JustBelow(lower), upper));
        return [.. ranges];
    }

    private static double[] Coded(Expression value, Table rows, Dictionary<string, double> codes) =>
        value is Variable(var name) && rows.Has(name) && rows[name] is TextColumn
            ? Array.ConvertAll(rows.Texts(name), text => codes.GetValueOrDefault(text ?? "", double.NaN))
            : value.Over(rows);
}
