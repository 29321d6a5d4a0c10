using Quadrat.Core.Configuration;

namespace Quadrat.Statistics.Expressions;

/// <summary>Reads the arithmetic that a pipeline file gives as a setting.</summary>
public static class ExpressionSettings
{
    /// <summary>Reads a required number or expression. A mistake is recorded at its line, and 1 stands in.</summary>
    public static Expression Expression(this Settings settings, string key, IEnumerable<string>? knownNames = null)
    {
        if (settings.IsNumber(key))
        {
            return settings.Number(key);
        }

        try
        {
            return Expressions.Expression.Parse(settings.Text(key), knownNames);
        }
        catch (ExpressionException mistake)
        {
            settings.Reject(key, mistake.Message);
            return 1;
        }
    }
}
