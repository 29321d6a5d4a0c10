using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Coexistence;

/// <summary>Carries every posterior draw of fitted fecundity models through to feasibility domains and outcomes.</summary>
public sealed class CoexistenceKind : IStageKind
{
    public string Name => "coexistence";

    public StageAction Plan(IStagePlanner stage)
    {
        var community = new Community(stage.Settings);
        var inputs = community.Plants.ToDictionary(plant => plant, plant => new SpeciesInputs(stage, community, plant));
        stage.Precheck(planner => RequirePlots([.. inputs.Values.Select(species => (species, species.DeclarePlots(planner)))]));
        stage.Gives(StageOutput.Main, "averages", "scenarios", "measures", "domains", "sensitivity", "draws", "parameters");
        return run =>
        {
            var informed = community
                .Meetings.Where(meeting =>
                    inputs[meeting.First].Informs(run, meeting) && inputs[meeting.Second].Informs(run, meeting)
                )
                .ToList();
            var severity = informed.Count > 0 ? Severity.Warning : Severity.Error;
            var output = new StageOutput().Report(community.Meetings.Except(informed).Select(m => NotAnalysed(m, severity)));
            var fits = inputs.Values.SelectMany(species => species.Fits(run)).ToList();
            var scenarios = informed.SelectMany(meeting => Scenarios(meeting, fits)).ToList();
            OutcomeTables.AddTo(output, scenarios);
            DomainTables.AddTo(output, scenarios, run.Work);
            return output.Add("parameters", Parameters(community, fits, output));
        };
    }

    private static Action<IStageRun> RequirePlots(List<(SpeciesInputs Species, TableInput Plots)> inputs) =>
        run => BadDataException.ThrowIfAny(inputs.SelectMany(input => input.Species.MissingPlots(run.Read(input.Plots))));

    private static IEnumerable<FittedPair> Scenarios(Meeting meeting, List<FecundityFit> fits)
    {
        var (firsts, seconds) = (Sides(meeting.First, meeting.Second), Sides(meeting.Second, meeting.First));
        return firsts.SelectMany(_ => seconds, (first, second) => new FittedPair(meeting.Environment, first, second));

        List<PlantPosterior> Sides(AnnualPlant plant, AnnualPlant rival) =>
            [.. fits.Where(fit => fit.Plant == plant && fit.Environment == meeting.Environment).Select(fit => fit.Facing(rival))];
    }

    private static Finding NotAnalysed(Meeting meeting, Severity severity) =>
        new(
            severity,
            "pair not analysed",
            $"In the environment {meeting.Environment}, the plots of {meeting.First.Name} and {meeting.Second.Name} do not vary in "
                + "both species' numbers, so an outcome would rest on priors alone."
        );

    private static Table Parameters(Community community, List<FecundityFit> fits, StageOutput output)
    {
        var table = new TableBuilder(["species", "model", "environment", "parameter", "neighbour", .. Quantiles.ColumnNames]);
        foreach (var fit in fits)
        {
            var rivals = community.Plants.Except([fit.Plant]).ToList();
            var others = community.OtherNeighbours;
            Add(PlantPosterior.Lambda, null, fit.Lambda);
            Add("vital_rate", null, fit.Facing(rivals[0]).Rates);
            Add(PlantPosterior.OwnAlpha, fit.Plant.Name, fit.Alpha(fit.Plant.Column));
            rivals.ForEach(rival => Add(PlantPosterior.RivalAlpha, rival.Name, fit.Alpha(rival.Column), rivals.Count > 1));
            others.ToList().ForEach(column => Add("alpha_ik", column, fit.Alpha(column), others.Count > 1));

            void Add(string parameter, string? neighbour, IEnumerable<double> draws, bool isOneOfSeveral = false)
            {
                var quantiles = new Quantiles(draws);
                table.Add([fit.Plant.Name, fit.Function.Name, fit.Environment, parameter, neighbour, .. quantiles.Cells]);
                var key = $"median.{fit.Plant.Name}.{fit.Function.Name}.{fit.Environment}.{parameter}";
                output.Result(isOneOfSeveral ? $"{key}.{neighbour}" : key, quantiles.Median, quantiles.StandardDeviation);
            }
        }

        return table.Build();
    }
}
