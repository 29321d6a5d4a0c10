using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Coexistence;

/// <summary>The quantiles of each species' λ, vital rate and α, under each density function and in each environment.</summary>
internal static class ParameterTable
{
    public const string Name = "parameters";

    public static void AddTo(StageOutput output, CoexistenceDesign design, IEnumerable<FecundityFit> fits)
    {
        var table = new TableBuilder(["species", "model", "environment", "parameter", "neighbour", .. Quantiles.ColumnNames]);
        foreach (var fit in fits)
        {
            var rivals = design.Plants.Except([fit.Plant]).ToList();
            var others = design.OtherNeighbours;
            Add(PlantPosterior.Lambda, null, fit.Lambda);
            Add("vital_rate", null, fit.Own.Rates);
            Add(PlantPosterior.OwnAlpha, fit.Plant.Name, fit.Alpha(fit.Plant.Column));
            foreach (var rival in rivals)
            {
                Add(PlantPosterior.RivalAlpha, rival.Name, fit.Alpha(rival.Column), isOneOfSeveral: rivals.Count > 1);
            }

            foreach (var column in others)
            {
                Add("alpha_ik", column, fit.Alpha(column), isOneOfSeveral: others.Count > 1);
            }

            void Add(string parameter, string? neighbour, IEnumerable<double> draws, bool isOneOfSeveral = false)
            {
                var quantiles = new Quantiles(draws);
                table.Add([fit.Plant.Name, fit.Function.Name, fit.Environment, parameter, neighbour, .. quantiles.Cells]);
                var key = $"median.{fit.Plant.Name}.{fit.Function.Name}.{fit.Environment}.{parameter}";
                output.Result(isOneOfSeveral ? $"{key}.{neighbour}" : key, quantiles.Median, quantiles.StandardDeviation);
            }
        }

        output.Add(Name, table.Build());
    }
}
