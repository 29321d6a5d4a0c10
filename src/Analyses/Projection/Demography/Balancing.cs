using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// The lots in which the solvers count each class. A million seeds beside one plant would cost them their accuracy, so each state
/// and age gets a lot that makes its flows in and out about equal (Osborne's balancing). D⁻¹KD has the eigenvalues of K.
/// </summary>
internal sealed class Balancing
{
    private const int Sweeps = 6;
    private const double LargestLot = 1e6;

    private readonly double[][] _lots;
    private readonly double[][] _room;

    public Balancing(Kernel<double> kernel)
    {
        var moves = kernel.Moves.Where(move => move.From != move.To).ToLookup(move => move.Scenario);
        _lots = [.. kernel.Scenarios.Select((_, scenario) => Balance([.. moves[scenario]], kernel.Layout.Length))];
        _room = kernel.NewPopulations();
    }

    public double[] InLots(double[] individuals, int scenario) =>
        [.. individuals.Zip(_lots[scenario], (count, lot) => count / lot)];

    public double[] InIndividuals(double[] lots, int scenario) => [.. lots.Zip(_lots[scenario], (count, lot) => count * lot)];

    /// <summary>The product with D⁻¹KD.</summary>
    public Action<double[][], double[][]> Forward(Kernel<double> kernel) =>
        (now, next) =>
        {
            for (var scenario = 0; scenario < now.Length; scenario++)
            {
                TensorPrimitives.Multiply<double>(now[scenario], _lots[scenario], _room[scenario]);
            }

            kernel.Project(_room, next);
            for (var scenario = 0; scenario < now.Length; scenario++)
            {
                TensorPrimitives.Divide<double>(next[scenario], _lots[scenario], next[scenario]);
            }
        };

    /// <summary>The product with its transpose.</summary>
    public Action<double[][], double[][]> Backward(Kernel<double> kernel) =>
        (next, now) =>
        {
            for (var scenario = 0; scenario < now.Length; scenario++)
            {
                TensorPrimitives.Divide<double>(next[scenario], _lots[scenario], _room[scenario]);
            }

            kernel.ProjectBack(_room, now);
            for (var scenario = 0; scenario < now.Length; scenario++)
            {
                TensorPrimitives.Multiply<double>(now[scenario], _lots[scenario], now[scenario]);
            }
        };

    /// <summary>While it works, a block's lot stands at the block's first class.</summary>
    private static double[] Balance(Move<double>[] moves, int length)
    {
        var lots = new double[length];
        Array.Fill(lots, 1);
        var amounts = Array.ConvertAll(moves, move => TensorPrimitives.Sum<double>(move.Amounts) / move.Amounts.Length);
        var blocks = moves.DistinctBy(move => move.To).ToList();
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (var block in blocks)
            {
                var inflow = 0.0;
                var outflow = 0.0;
                for (var i = 0; i < moves.Length; i++)
                {
                    inflow += moves[i].To == block.To ? amounts[i] * lots[moves[i].From] : 0;
                    outflow += moves[i].From == block.To ? amounts[i] / lots[moves[i].To] : 0;
                }

                // A lot of d divides the inflow by d and multiplies the outflow by d, so they are equal at this root.
                lots[block.To] =
                    inflow > 0 && outflow > 0 ? Math.Clamp(Math.Sqrt(inflow / outflow), 1 / LargestLot, LargestLot) : 1;
            }
        }

        blocks.ForEach(block => lots.AsSpan(block.To, block.ToBins).Fill(lots[block.To]));
        return lots;
    }
}
