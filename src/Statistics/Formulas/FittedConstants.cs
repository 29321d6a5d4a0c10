using Quadrat.Core.Tables;

namespace Quadrat.Statistics.Formulas;

/// <summary>
/// What a formula learns from the rows that it is fitted to, such as the mean behind <c>scale(x)</c> or the basis of a smooth.
/// It is stored with the fit, so that a prediction at other rows uses the same columns.
/// </summary>
internal sealed class FittedConstants
{
    private const string Pi = "pi";

    private readonly OrderedDictionary<string, double[]> _known;
    private readonly Table? _rows;

    /// <summary>Constants that were stored.</summary>
    public FittedConstants(IEnumerable<KeyValuePair<string, double[]>> stored) => _known = new(stored);

    /// <summary>Constants to be learned from these rows as the formula asks for them.</summary>
    public FittedConstants(Table rows)
    {
        _known = [];
        _rows = rows;
    }

    /// <summary>For reading a formula before there are any rows.</summary>
    public static FittedConstants None => new(new Dictionary<string, double[]>());

    /// <summary>By the text of the part of the formula that they belong to.</summary>
    public IReadOnlyDictionary<string, double[]> Known => _known;

    /// <summary>Whether the rows have a column named pi, which then wins over the number, as in R.</summary>
    public bool HasColumnPi => Of(Pi, rows => [rows.Has(Pi) ? 1 : 0]) is [1];

    /// <summary>What the names of a table's columns settle, without its rows.</summary>
    public static FittedConstants OfColumns(Table table) =>
        new(new Dictionary<string, double[]> { [Pi] = [table.Has(Pi) ? 1 : 0] });

    /// <summary>Null if they were not stored and there are no rows to learn them from.</summary>
    public double[]? Of(string label, Func<Table, double[]> learn)
    {
        if (_rows is not null && !_known.ContainsKey(label))
        {
            _known[label] = learn(_rows);
        }

        return _known.GetValueOrDefault(label);
    }
}
