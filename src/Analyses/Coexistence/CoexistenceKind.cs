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
        return run =>
        {
            var output = new StageOutput();
            var fits = inputs.Values.SelectMany(species => species.Fits(run)).ToList();
            var scenarios = Scenarios(community, inputs, fits, run, output);
            OutcomeTables.AddTo(output, scenarios);
            DomainTables.AddTo(output, scenarios, run.Work);
            return output.Add("parameters", Parameters(community, fits, output));
        };
    }

    private static StageAction RequirePlots(List<(SpeciesInputs Species, TableInput Plots)> inputs) => run =>
        inputs.SelectMany(input => input.Species.MissingPlots(run.Read(input.Plots))).ToList() is [_, ..] missing
            ? throw new BadDataException(missing)
            : new StageOutput();

    private static List<Scenario> Scenarios(
        Community community, Dictionary<AnnualPlant, SpeciesInputs> inputs, List<FecundityFit> fits, IStageRun run,
        StageOutput output)
    {
        var scenarios = new List<Scenario>();
        foreach (var ((first, second), environment) in community.Pairs.SelectMany(_ => community.Environments, (p, e) => (p, e)))
        {
            AnnualPlant[] pair = [first, second];
            if (!pair.All(focal => pair.All(neighbour => inputs[focal].Informs(run, environment, neighbour))))
            {
                output.Report(new Finding(Severity.Warning, "pair not analysed",
                    $"In the environment {environment}, the plots of {first.Name} and {second.Name} do not vary in both species' "
                    + "numbers, so an outcome would rest on priors alone."));
                continue;
            }

            var (firsts, seconds) = (Sides(first, second, environment), Sides(second, first, environment));
            scenarios.AddRange(
                firsts.SelectMany(_ => seconds, (a, b) => new Scenario(environment, a.Draws, b.Draws, a.Weight * b.Weight)));
        }

        return scenarios.Count > 0
            ? scenarios
            : throw new BadDataException([.. output.Findings.Select(f => f with { Severity = Severity.Error })]);

        List<(PlantPosterior Draws, double Weight)> Sides(AnnualPlant plant, AnnualPlant rival, string environment) =>
        [
            .. fits.Where(fit => fit.Plant == plant && fit.Environment == environment)
                .Select(fit => (fit.Facing(rival), inputs[plant].Weight(run, fit.Function, environment))),
        ];
    }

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
