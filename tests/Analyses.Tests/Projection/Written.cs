namespace Quadrat.Analyses.Tests.Projection;

/// <summary>Writes the transitions of a life cycle for a test, as one list.</summary>
internal static class Written
{
    public static string Survive(string from, string to, object chance, string more = "") =>
        Step(from, to, "survive", chance, more);

    public static string Produce(string from, string to, object number, string more = "") =>
        Step(from, to, "produce", number, more);

    public static string Transitions(params IEnumerable<string> steps) => $"\ntransitions = [\n{string.Join(",\n", steps)}\n]\n";

    public static string Size(string size, string ends = "keep") => $"size = \"{size}\", ends = \"{ends}\"";

    private static string Step(string from, string to, string key, object amount, string more) =>
        $"{{ from = \"{from}\", to = \"{to}\", {key} = \"{amount}\"{(more == "" ? "" : ", ")}{more} }}";
}
