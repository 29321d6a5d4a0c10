using Quadrat.Core.Tables;

namespace Quadrat.Reports.Tests.Figures;

/// <summary>A report with every mark and scale, and with labels that are awkward to fit.</summary>
internal static class Gallery
{
    public const string Template = """
        {% assign labels = "open=Open ground; woody=Under *Acacia acuminata* trees; rho=ρ~w~ =" %}
        Every kind of figure.

        {{ tables["curves"] | figure: name: "lines", x: "size", y: "mean", lower: "lower", upper: "upper", color: "habitat",
             facet: "rate", x_label: "Size (ln cm³)", y_label: "Annual probability", legend: "Habitat", caption: "Bands."
           | layer: data: tables["points"], mark: "point", y: "seen", size: "count" }}
        {{ tables["curves"] | figure: name: "grid", mark: "step", x: "size", y: "mean, upper", facet: "habitat,
             rate", y_scale: "percent" }}
        {{ tables["curves"] | figure: name: "log", x: "size", y: "mean", color: "habitat", dash: "rate",
             y_scale: "log", y_line: 0.5 }}
        {{ tables["curves"] | where: "rate", "growth" | figure: name: "area", mark: "area", x: "size",
             y: "mean", color: "habitat" }}
        {{ tables["estimates"] | figure: name: "dodged", mark: "point", x: "scenario", y: "mean", lower: "lower", upper: "upper",
             color: "habitat", y_line: 1, y_label: "Stochastic growth rate λ~S~ (per year)" }}
        {{ tables["estimates"] | figure: name: "sideways", mark: "point", y: "scenario", x: "mean",
             lower: "lower", upper: "upper",
             facet: "habitat", x_line: 1 }}
        {{ tables["estimates"] | figure: name: "bars", mark: "bar", x: "year", y: "mean", lower: "lower",
             upper: "upper", color: "habitat" }}
        {{ tables["estimates"] | figure: name: "stacked", mark: "bar", y: "scenario", x: "mean", color: "habitat", stack: true }}
        {{ tables["estimates"] | figure: name: "matrix", mark: "heat", x: "scenario", y: "habitat", fill: "mean", text: "mean" }}
        {{ tables["estimates"] | where: "habitat", "open" | figure: name: "named", mark: "point", x: "lower",
             y: "upper", diagonal: true
           | layer: mark: "text", text: "scenario" }}
        {{ tables["surface"] | figure: name: "heat", mark: "heat", x: "x", y: "y", fill: "z", fill_mid: 0,
             facet: "rho", aspect: 1 }}
        {{ tables["surface"] | figure: name: "regions", mark: "heat", x: "x", y: "y", fill: "sign", facet: "rho", aspect: 1 }}
        {{ tables["surface"] | figure: name: "ramp", x: "x", y: "z", color: "y", facet: "rho", free: "y" }}
        {{ tables["shapes"] | figure: name: "polygons", mark: "polygon", x: "x", y: "y", color: "shape", aspect: 1 }}

        ## A table

        {{ tables["estimates"] | table: columns: "scenario, habitat, year, mean [lower upper]:3", limit: 5,
             caption: "Estimates." }}
        """;

    private static readonly string[] Habitats = ["open", "woody", "edge"];

    public static ReportBench Bench() =>
        new ReportBench()
            .Table("curves", Curves(40).Build())
            .Table("points", Curves(7).Build())
            .Table("estimates", Estimates())
            .Table("surface", Surface())
            .Table(
                "shapes",
                new TableBuilder("shape", "x", "y")
                    .Add("a", 0, 0)
                    .Add("a", 2e-6, 1e9)
                    .Add("a", 1e-6, 3e9)
                    .Add("b", 1e-6, 0)
                    .Add("b", 3e-6, 2e9)
                    .Add("b", 0, 1e9)
                    .Build()
            );

    private static TableBuilder Curves(int steps)
    {
        var table = new TableBuilder("rate", "habitat", "size", "mean", "lower", "upper", "seen", "count");
        foreach (var (r, rate) in new[] { "survival", "growth", "flowering in the year after a fire" }.Index())
        {
            foreach (
                var (h, habitat, step) in Habitats.SelectMany(
                    (habitat, h) => Enumerable.Range(0, steps + 1).Select(step => (h, habitat, step))
                )
            )
            {
                var size = (15.0 * step / steps) - 2;
                table.Add(rate, habitat, size, Chance(0), Chance(-0.5), Chance(0.5), Chance(Math.Sin(step + h)), 1 + step);

                double Chance(double shift) => 1 / (1 + Math.Exp(2 + r - h - (size / 2) - shift));
            }
        }

        return table;
    }

    private static Table Estimates()
    {
        var table = new TableBuilder("scenario", "habitat", "year", "mean", "lower", "upper");
        string[] scenarios =
        [
            "none",
            "grazed",
            "burnt",
            "grazed and burnt",
            "fenced against rabbits and kangaroos",
            "weeded",
            "all",
        ];
        foreach (
            var (s, scenario, h, habitat) in scenarios.SelectMany(
                (scenario, s) => Habitats.Select((habitat, h) => (s, scenario, h, habitat))
            )
        )
        {
            var mean = 0.98 + (0.02 * Math.Sin(s + (2 * h)));
            table.Add(scenario, habitat, 2010 + s, mean, mean - 0.01, mean + 0.012);
        }

        return table.Build();
    }

    private static Table Surface()
    {
        var table = new TableBuilder("rho", "x", "y", "z", "sign");
        foreach (
            var (rho, cell) in new[] { -0.75, 0, 0.75 }.SelectMany(rho => Enumerable.Range(0, 400).Select(cell => (rho, cell)))
        )
        {
            var (x, y) = (((cell % 20) + 0.5) / 20, ((cell / 20) + 0.5) / 20);
            table.Add(rho, x, y, (x * x) - y + (rho / 4), (x * x) + (rho / 4) > y ? "gain" : "loss");
        }

        return table.Build();
    }
}
