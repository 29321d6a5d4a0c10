using Quadrat.Core.Problems;

namespace Quadrat.Statistics.Formulas;

/// <summary>A mistake in a model's formulas; the stage places it at its line.</summary>
internal sealed class FormulaException(string message) : QuadratException(message, ExitCode.Usage);
