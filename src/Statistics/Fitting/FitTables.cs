using System.Runtime.CompilerServices;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Fitting;

/// <summary>A fit's draws and their summaries as tables.</summary>
/// <param name="mass">The probability inside each interval.</param>
internal sealed class FitTables(Fit fit, double mass)
{
    /// <summary>Enough draws for the interval of a group effect, of which there can be very many.</summary>
    private const int DrawsForEffects = 1000;

    public Table Terms()
    {
        var priors = fit.Posterior.Blocks.SelectMany(block => block.Priors).ToDictionary();
        string[] mixingColumns = ["rhat", "ess_bulk", "ess_tail", "mcse"];
        var table = new TableBuilder(["term", "role", .. DrawSummary.ColumnNames, .. mixingColumns, "prior"]);
        foreach (var (index, term) in fit.Terms.Index())
        {
            var draws = DrawSummary.Of(fit.Run.Traces(index).SelectMany(trace => trace), mass);
            var role = fit.Posterior.Layout.RoleOf(term).Word();
            var mixing = fit.Convergence[index];
            table.Add([term, role, .. draws.Cells, mixing.Rhat, mixing.BulkEss, mixing.TailEss, mixing.Mcse, priors[term]]);
        }

        return table.Build();
    }

    public Table Effects(FittedModel model)
    {
        var table = new TableBuilder("group", "level", "term", "mean", "sd", "lower", "upper");
        var spaced = model.SpacedDraws(DrawsForEffects);
        var chosen = new double[spaced.Length];
        foreach (var (column, level) in fit.Posterior.Layout.Effects)
        {
            Take(model.Column(column.EffectName(level)).Values, spaced, chosen);
            var draws = CentralSummary.Of(chosen, mass);
            table.Add(column.Grouping.Name, level, column.Column.Name, draws.Mean, draws.Sd, draws.Lower, draws.Upper);
        }

        return table.Build();
    }

    public Table Diagnostics(ModelSettings model, ModelRows rows) =>
        new TableBuilder(
            "model",
            "family",
            "formula",
            "rows",
            "rows_dropped",
            "chains",
            "warmup",
            "draws",
            "rhat",
            "ess_bulk",
            "ess_tail",
            "divergences",
            "divergent_share",
            "depth_limit_share",
            "step_size",
            "gradients",
            "interval",
            "converged"
        )
            .Add(
                model.Name,
                model.Formula.Family.Name,
                string.Join("; ", model.Formula.Texts),
                rows.Used.RowCount,
                rows.DroppedCount,
                fit.Settings.Chains,
                fit.Settings.Warmup,
                fit.Run.Length,
                fit.Worst.Rhat,
                fit.Worst.BulkEss,
                fit.Worst.TailEss,
                fit.Run.Divergences,
                fit.DivergentShare,
                fit.DepthLimitShare,
                fit.Run.StepSize,
                fit.Run.Gradients,
                mass,
                fit.IsConverged
            )
            .Build();

    /// <summary>In the layout that R's posterior package reads.</summary>
    public Table Draws()
    {
        var draws = fit.WholeDraws;
        var byValue = Transposed(draws);
        var perChain = draws.Length / fit.Run.Chains.Count;
        return new Table([
            Counter(".chain", draw => draw / perChain),
            Counter(".iteration", draw => draw % perChain),
            Counter(".draw", draw => draw),
            .. fit.Posterior.Layout.Names.Select((name, value) => new NumberColumn(name, byValue[value])),
        ]);

        NumberColumn Counter(string name, Func<int, int> fromZero) =>
            new(name, Enumerable.Range(0, draws.Length).Select(draw => fromZero(draw) + 1.0).ToArray(), isInteger: true);
    }

    [MethodImpl(Lanes.Hot)]
    private static void Take(ReadOnlySpan<double> all, int[] indexes, double[] taken)
    {
        for (var i = 0; i < indexes.Length; i++)
        {
            taken[i] = all[indexes[i]];
        }
    }

    /// <summary>Each value's draws. They are read a few draws at a time, so that what is being read stays in the cache.</summary>
    [MethodImpl(Lanes.Hot)]
    private static Memory<double>[] Transposed(double[][] draws)
    {
        const int DrawsAtATime = 64;
        var cells = GC.AllocateUninitializedArray<double>(draws.Length * draws[0].Length);
        for (var first = 0; first < draws.Length; first += DrawsAtATime)
        {
            var some = draws.AsSpan(first, Math.Min(DrawsAtATime, draws.Length - first));
            for (var value = 0; value < draws[0].Length; value++)
            {
                var target = cells.AsSpan(value * draws.Length + first, some.Length);
                for (var draw = 0; draw < some.Length; draw++)
                {
                    target[draw] = some[draw][value];
                }
            }
        }

        return [.. Enumerable.Range(0, draws[0].Length).Select(value => cells.AsMemory(value * draws.Length, draws.Length))];
    }
}
