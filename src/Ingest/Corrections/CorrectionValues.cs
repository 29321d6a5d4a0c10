using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Corrections;

/// <summary>Compares the values in corrections with a file's cells, although a spreadsheet may have respelled either.</summary>
/// <param name="filesOrder">Whether the file puts the month first, if that is known yet.</param>
internal sealed class CorrectionValues(CorrectionList corrections, bool? filesOrder)
{
    private static readonly bool[] BothOrders = [false, true];

    private readonly IReadOnlyList<DeclaredColumn> _columns = corrections.Source.Columns;
    private readonly bool _isYearFirst = corrections.Source.IsYearFirst;

    /// <summary>Whether a date was compared as mere text, for want of the file's order.</summary>
    public bool WaitsForDateOrder { get; private set; }

    /// <summary>The order that the new dates of the corrections table show, if they agree on one.</summary>
    private List<bool> TablesOrders =>
        field ??= [
            .. corrections
                .Items.Where(correction => correction.Column >= 0 && _columns[correction.Column].IsDate)
                .Select(correction => DayIn(correction.New)?.OnlyOrder)
                .OfType<bool>()
                .Distinct(),
        ];

    /// <summary>One form for the spellings of a value, so that a correction outlasts the file being saved another way.</summary>
    public string Comparable(int column, string text) =>
        _columns[column] switch
        {
            var declared when declared.MeansMissing(text) => "",
            { IsNumeric: true } when NumberReader.TryStandard(text.Replace(',', '.'), out var number) => $"{number}",
            { Type: CellType.Boolean } or { IsZeroOrOne: true } when Booleans.Read(text) is { } truth => truth ? "1" : "0",
            { Type: CellType.Time } when TimesOfDay.Read(text) is { } time => TimesOfDay.Write(time),
            { IsDate: true } => ComparableDate(text),
            _ => CellText.Normalise(text),
        };

    public bool HoldsOldValue(Correction correction, string cell)
    {
        if (Comparable(correction.Column, cell) == Comparable(correction.Column, correction.Old))
        {
            return true;
        }

        // A correction that swaps a day and its month would match again, in the other order, once the file is mended.
        var isSwap = DayIn(correction.Old) is { CouldBeEither: true } old && old.DayFirst == DayIn(correction.New)?.MonthFirst;
        bool[] possible = isSwap ? [] : BothOrders;
        IEnumerable<bool> credible = TablesOrders.Count == 1 ? TablesOrders : possible;
        return _columns[correction.Column].IsDate && OrdersThatMatch(correction.Old, cell).Intersect(credible).Any();
    }

    /// <summary>The new value in the standard form, unless it is to be read by the habits of the file.</summary>
    public string NewValue(Correction correction, string cell)
    {
        var column = _columns[correction.Column];
        if (column.IsNumeric)
        {
            return Comparable(correction.Column, correction.New);
        }

        if (!column.IsDate || DayIn(correction.New) is not { Form: DayForm.YearLast } written)
        {
            return correction.New;
        }

        // A spreadsheet respells the old and the new value alike, so the order in which the old one matches is the new one's too.
        bool? oldValuesOrder = OrdersThatMatch(correction.Old, cell) is [var only] ? only : null;
        bool? tablesOrder = TablesOrders.Count == 1 && DayIn(cell)?.Form != DayForm.YearLast ? TablesOrders[0] : null;
        var order = written.OnlyOrder ?? oldValuesOrder ?? tablesOrder;
        var day = order == true ? written.MonthFirst : written.DayFirst;
        var timeOfDay = correction.New[DateReader.DayPart(correction.New).Length..];
        return order is null || day is null ? correction.New : $"{day:yyyy-MM-dd}{timeOfDay}";
    }

    private WrittenDay? DayIn(string text) => WrittenDay.Read(DateReader.DayPart(text), _isYearFirst);

    private List<bool> OrdersThatMatch(string old, string cell) =>
        [.. BothOrders.Where(order => AsDate(old, order) is { } date && date == AsDate(cell, filesOrder))];

    private string ComparableDate(string text)
    {
        var date = AsDate(text, filesOrder);
        WaitsForDateOrder |= date is null && filesOrder is null && DayIn(text) is { CouldBeEither: true };
        return date is null ? CellText.Normalise(text) : $"{date:O}";
    }

    private DateTime? AsDate(string text, bool? monthFirst) =>
        new DateReader(new Convention(monthFirst), _isYearFirst).Read(text, out var time, out _) is null ? time : null;
}
