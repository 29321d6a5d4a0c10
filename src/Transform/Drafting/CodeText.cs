using Quadrat.Core.Problems;

namespace Quadrat.Transform.Drafting;

/// <summary>Writes a file's codes into drafted SQL and into messages.</summary>
internal static class CodeText
{
    public static string Literal(string text) => $"'{text.Replace("'", "''")}'";

    /// <summary>SQL that gives each listed code its value, and any other code none.</summary>
    public static string Case(string subject, IEnumerable<(string Code, string Value)> cases)
    {
        var branches = string.Join(' ', cases.Select(one => $"WHEN {Literal(one.Code)} THEN {one.Value}"));
        return branches.Length == 0 ? "NULL" : $"CASE {subject} {branches} END";
    }

    public static string Quoted(IEnumerable<string> codes) => Wording.FirstFew(codes.Select(code => $"\"{code}\""), 6, ", ");
}
