using Quadrat.Core.Problems;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Sources;

/// <summary>A file's decimal mark and order of dates, as one pass through its cells finds them.</summary>
internal sealed class FileHabits(bool? decimalComma, bool? monthFirst)
{
    /// <summary>Six in ten days of a year show their order, so fewer than one in twenty may well be slips.</summary>
    private const int MostDatesAVote = 20;

    public Convention DecimalComma { get; } = new(decimalComma);

    public Convention MonthFirst { get; } = new(monthFirst);

    public bool NeedSecondReading => DecimalComma.NeedsSecondReading || MonthFirst.NeedsSecondReading;

    /// <summary>The habits for a second pass, in which they no longer change.</summary>
    public FileHabits Settled() => new(DecimalComma.Verdict, MonthFirst.Verdict);

    public void MoveTo(int line)
    {
        DecimalComma.Line = line;
        MonthFirst.Line = line;
    }

    /// <summary>A warning for each habit that rests on so few cells that they could be the mistaken ones.</summary>
    public IEnumerable<Finding> Doubts(string file)
    {
        if (DecimalComma.WeakEvidence(mostDependentsAVote: 1) is [var number, ..])
        {
            var example = DecimalComma.Verdict == true ? "1.234" : "1,234";
            var consequence = $"numbers such as {example} were read as thousands";
            yield return Doubt(DecimalComma, number, "decimal mark", consequence, "decimal = \".\" or \",\"", file);
        }

        if (MonthFirst.WeakEvidence(MostDatesAVote) is [var date, ..])
        {
            var consequence =
                $"dates that could have either order were read with the {(MonthFirst.Verdict == true ? "month" : "day")} first";
            yield return Doubt(MonthFirst, date, "date order", consequence, "date_order = \"dmy\" or \"mdy\"", file);
        }
    }

    private static Finding Doubt(
        Convention convention,
        Witness witness,
        string rule,
        string consequence,
        string setting,
        string file
    )
    {
        var others = convention.VotesFor(convention.Verdict!.Value) - 1;
        var evidence = others == 0 ? "alone shows" : $"and only {others:N0} more {(others == 1 ? "cell" : "cells")} show";
        var message =
            $"{CellText.Quote(witness.Text)} {evidence} the file's {rule}, so {consequence} ({convention.Dependents:N0} in all). "
            + $"If it is a slip, they are all wrong. Set {setting} in the stage.";
        return new Finding(Severity.Warning, rule, message, file, witness.Line);
    }
}
