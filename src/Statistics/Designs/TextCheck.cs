using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Designs;

/// <summary>Refuses text where a formula needs numbers, and a test against a text that no row has.</summary>
internal static class TextCheck
{
    /// <exception cref="FormulaException">The formula does not suit the rows.</exception>
    public static void Run(ModelFormula formula, Table rows)
    {
        // A response of successes may be words for yes and no, and one of categories may be any words.
        var mayBeWords = formula.Family.HasCategories || formula.Family is BinomialFamily;
        var numbers = formula
            .Arithmetic.Concat(mayBeWords ? [] : [formula.Response.Value])
            .SelectMany(part => QuotedText.WithoutTests(part, (_, _) => 0).Names())
            .Select(name => rows[name]);
        if (numbers.OfType<TextColumn>().FirstOrDefault(column => column.Levels.Count > 0) is { } text)
        {
            throw new FormulaException($"\"{text.Name}\" must hold numbers here, but holds text such as \"{text.Levels[0]}\".");
        }

        foreach (var (column, tested) in QuotedText.TestsIn(formula.Arithmetic))
        {
            var levels = rows.Levels(column);
            if (!levels.Contains(tested))
            {
                throw new FormulaException(
                    $"No row that is fitted has {column} = \"{tested}\". {Spelling.Suggest(tested, levels)}"
                );
            }
        }
    }
}
