using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Drafting;

/// <summary>Guesses a column's type from its heading and cells, and its codes and range from a first reading.</summary>
internal static class TypeGuess
{
    /// <summary>The share of cells that must have a type for the others to count as slips.</summary>
    private const double MostCells = 0.9;

    private const int MostCodes = 12;
    private const int FewestRowsForCodes = 20;

    private static readonly double[] MissingCodes = [-99999, -9999, -999.9, -999, -99.9, -99, 999, 999.9, 9999, 99999];

    /// <summary>These are codes only in a size or a count, which cannot be negative.</summary>
    private static readonly double[] SmallMissingCodes = [-9, -1];

    public static void FromCells(DraftColumn column, DraftHints hints)
    {
        var cells = column.Cells.Where(cell => !CellShapes.IsMissingNumber(cell.Key)).ToDictionary();
        var isAskedAsNumber = hints.Numbers.Any(column.IsCalled);
        var isTime = hints.Time is { } time && column.IsCalled(time);
        var numbers = Share(cells, cell => CellShapes.IsNumber(cell) || UnitAfterNumber(cell) is not null);
        if (cells.Count == 0)
        {
            column.Reason = "The column is empty.";
        }
        else if (hints.Labels.Any(column.IsCalled) || (!isAskedAsNumber && !isTime && IsIdentifier(column, cells)))
        {
            column.Reason = numbers > 0.5 ? "These look like labels, so they stay text." : null;
        }
        else if (IsBoolean(cells))
        {
            column.Type = CellType.Boolean;
        }
        else if (numbers >= MostCells || (numbers >= 0.5 && (isAskedAsNumber || IsMeasured(column, cells))))
        {
            column.Type = CellType.Real;
            column.Unit ??= cells.Keys.Select(UnitAfterNumber).OfType<string>().Distinct().ToList() is [var unit] ? unit : null;
        }
        else if (Share(cells, CellShapes.IsTime) >= MostCells)
        {
            column.Type = CellType.Time;
        }
        else if (Share(cells, CellShapes.IsDate) >= 0.75)
        {
            column.Type = cells.Keys.Any(cell => cell.Contains(':') && !cell.EndsWith("00:00:00"))
                ? CellType.DateTime
                : CellType.Date;
        }
        else if (Share(cells, DateReader.LikeADate.IsMatch) >= MostCells)
        {
            column.Doubts.Add(
                $"Cells such as {CellText.Quote(cells.Keys.First())} stay text: they are dates with no year, "
                    + "or labels such as 6-7 that a spreadsheet took for dates."
            );
        }
    }

    public static void FromValues(DraftColumn column, Column values, DraftHints hints)
    {
        if (column.From is null && column.Type == CellType.Real)
        {
            double[] numbers = [.. ((NumberColumn)values).Values.ToArray().Where(double.IsFinite)];
            var isSizeOrCount = Names.IsMeasure(column.Heading) || hints.Numbers.Any(column.IsCalled);
            RefineNumbers(column, numbers, CodesAmong(numbers, isSizeOrCount));
        }
        else if (
            column is { From: null, Type: CellType.Text }
            && !Names.IsIdentifier(column.Heading)
            && !Names.IsPeriod(column.Heading)
        )
        {
            ListCodes(column, (TextColumn)values);
        }
    }

    private static double Share(Dictionary<string, int> cells, Func<string, bool> fits) =>
        cells.Where(cell => fits(cell.Key)).Sum(cell => cell.Value) / Math.Max(1.0, cells.Values.Sum());

    private static string? UnitAfterNumber(string cell) =>
        MeasurementRules.Form.Match(cell).Groups["unit"].Value is var unit
        && Names.IsUnit(unit)
        && (unit.Length > 1 || unit == "%" || cell.Contains(' '))
            ? unit
            : null;

    private static bool IsIdentifier(DraftColumn column, Dictionary<string, int> cells)
    {
        var hasFractions = cells.Keys.Any(cell => CellShapes.IsNumber(cell) && cell.AsSpan().ContainsAny('.', ','));
        var isCalledSo = Names.IsIdentifier(column.Heading) && !Names.IsPeriod(column.Heading) && column.Unit is null;
        var isMeasure = Names.IsMeasure(column.Heading) || column.Unit is not null || hasFractions;
        return isCalledSo || (!isMeasure && cells.Keys.Any(CellShapes.DigitsToKeep.IsMatch));
    }

    /// <summary>A column of nothing but F may well mean female.</summary>
    private static bool IsBoolean(Dictionary<string, int> cells) =>
        cells.Keys.All(cell => Booleans.Read(cell) is not null)
        && cells.Keys.Any(cell => !char.IsDigit(cell[0]))
        && (cells.Keys.Any(cell => cell.Length > 1) || cells.Keys.DistinctBy(cell => Booleans.Read(cell)).Count() == 2);

    private static bool IsMeasured(DraftColumn column, Dictionary<string, int> cells) =>
        Names.IsMeasure(column.Heading)
        || column.Unit is not null
        || cells.Keys.All(cell => CellShapes.IsNumber(cell) || cell[0] is '<' or '>');

    private static List<double> CodesAmong(double[] numbers, bool isSizeOrCount)
    {
        var others = numbers.Except(MissingCodes).ToList();
        var codes = MissingCodes.Intersect(numbers).Where(code => others.Count > 0 && IsFarBeyond(code, others)).ToList();
        var negatives = others.FindAll(number => number < 0);
        if (isSizeOrCount && others.Count > MostCodes && negatives.TrueForAll(SmallMissingCodes.Contains))
        {
            codes.AddRange(negatives);
        }

        return codes;
    }

    private static void RefineNumbers(DraftColumn column, double[] numbers, List<double> codes)
    {
        if (codes.Count > 0)
        {
            column.Missing = codes.ConvertAll(code => $"{code}");
            column.Doubts.Add($"{string.Join(" and ", column.Missing)} is far from the other values, and is read as missing.");
        }

        var distinct = numbers.Except(codes).Order().ToList();
        var isMeasure = Names.IsMeasure(column.Heading) || column.Unit is not null;
        if (
            distinct.Count > 0
            && !isMeasure
            && distinct.TrueForAll(number => double.IsInteger(number) && Math.Abs(number) < 1e15)
        )
        {
            column.Type = CellType.Integer;
            column.Values = distinct is [0, 1] && numbers.Length >= FewestRowsForCodes ? [0, 1] : null;
        }

        column.Min = Names.IsMeasure(column.Heading) && distinct is [>= 0, ..] && !column.Name.Contains("log") ? 0 : null;
        if (distinct.Count > 0 && column.Values is null)
        {
            column.Reason = $"From {distinct[0]:G6} to {distinct[^1]:G6}.";
        }
    }

    private static bool IsFarBeyond(double code, List<double> others) =>
        code < 0 ? others.Min() > code / 10 : others.Max() < code / 5;

    private static void ListCodes(DraftColumn column, TextColumn values)
    {
        var counts = Enumerable.Range(0, values.Length).Select(values.Text).OfType<string>().CountBy(code => code).ToDictionary();
        var rows = counts.Values.Sum();
        var areFewAndShort = counts.Count is > 1 and <= MostCodes && counts.Keys.All(code => code.Length <= 20);
        var isFreeText = column.Name.Contains("note") || column.Name.Contains("comment") || column.Name.Contains("remark");
        if (!areFewAndShort || isFreeText || rows < Math.Max(FewestRowsForCodes, 4 * counts.Count))
        {
            return;
        }

        column.Values = [.. counts.Keys.Order(StringComparer.Ordinal)];
        column.Reason = "Any other code will be reported.";
        var odd = counts
            .Keys.Where(code => counts[code] < 0.005 * rows || counts.Any(other => IsCommonerSpelling(other, code)))
            .ToList();
        if (odd.Count > 0)
        {
            column.Doubts.Add($"These rare codes may be slips: {Wording.FirstFew(odd.Select(CellText.Quote), 5, ", ")}.");
        }

        bool IsCommonerSpelling(KeyValuePair<string, int> other, string code) =>
            other.Value > counts[code] && other.Key.Equals(code, StringComparison.OrdinalIgnoreCase);
    }
}
