using MathNet.Numerics.Statistics;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Invasion;

/// <summary>
/// Summarises one scenario, so that its cells can be let go. Every table starts with the scenario's own columns.
/// </summary>
internal sealed class InvasionTables(GridDesign design, Table scenario, GridRun run)
{
    public Table Share()
    {
        var shares = run.Shares();
        return Labelled(
            new TableBuilder("share", "share_se", "replicates")
                .Add(shares.Mean(), shares.StandardDeviation() / Math.Sqrt(shares.Length), shares.Length)
                .Build()
        );
    }

    public Table Terms()
    {
        var table = new TableBuilder(
            "pathway",
            "term",
            "invader",
            "resident",
            "delta",
            "delta_lower",
            "delta_median",
            "delta_upper",
            "positive"
        );
        foreach (var (p, pathway) in design.Model.Pathways.Index())
        {
            foreach (var (t, term) in design.Decomposition.Terms.Index())
            {
                double[] deltas = [.. run.Deltas[p][t]];
                table.Add(
                    pathway.Name,
                    term,
                    run.InvaderTerms[p][t],
                    run.ResidentTerms[p][t],
                    deltas.Average(),
                    Quantile(0.25),
                    Quantile(0.5),
                    Quantile(0.75),
                    deltas.Average(delta => delta > 0 ? 1.0 : 0)
                );

                double Quantile(double p) => ArrayStatistics.QuantileCustomInplace(deltas, p, QuantileDefinition.R7);
            }
        }

        return Labelled(table.Build());
    }

    public Table GrowthByCell() =>
        Table.Stack([.. design.Model.Pathways.Select((pathway, p) => Cells("growth", run.Growth[p], ("pathway", pathway.Name)))]);

    public Table DeltaByCell() =>
        Table.Stack([
            .. from pathway in design.Model.Pathways.Index()
            from term in design.Decomposition.Terms.Index()
            select Cells("delta", run.Deltas[pathway.Index][term.Index], ("pathway", pathway.Item.Name), ("term", term.Item)),
        ]);

    private Table Cells(string name, double[] samples, params (string Column, string Value)[] labels)
    {
        int[] cells = [.. Enumerable.Range(0, design.Grid.Points.Count)];
        return Labelled(
            new Table([
                .. labels.Select(label => new TextColumn(label.Column, cells.Select(_ => label.Value))),
                .. design.Grid.Columns(cells),
                new NumberColumn(name, run.ByCell(samples).ToArray()),
            ])
        );
    }

    /// <summary>Puts the scenario's own columns in front of every row.</summary>
    private Table Labelled(Table table)
    {
        var repeated = scenario.Take(Enumerable.Repeat(0, table.RowCount));
        return new Table([.. repeated.Columns, .. table.Columns]);
    }
}
