using Quadrat.Analyses.Coexistence.Communities;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Analyses.Coexistence;

/// <summary>Carries every posterior draw of fitted fecundity models through to feasibility domains and outcomes.</summary>
public sealed class CoexistenceKind : IStageKind
{
    public string Name => "coexistence";

    public StageAction Plan(IStagePlanner stage)
    {
        var design = new CoexistenceDesign(stage.Settings);
        var chosenCovariates = SharedCovariates.Declare(stage.Settings);
        var community = new CommunityAnalysis(stage, design);
        var inputs = design.Plants.Select(plant => new SpeciesInputs(stage, design, plant)).ToList();
        stage.Precheck(check => RequirePlots(check, inputs));
        stage.Gives(StageOutput.Main, "averages", "scenarios", "measures", "domains", "sensitivity", "draws");
        stage.Gives(ParameterTable.Name, SharedCovariates.TableName);
        return run =>
        {
            var output = new StageOutput();
            var models = inputs.SelectMany(species => species.Load(run)).ToList();
            var covariates = new SharedCovariates(design, chosenCovariates, models);
            var fits = (
                from model in models
                from environment in design.Environments.Names
                select new FecundityFit(design, model, environment, covariates)
            ).ToList();
            var informed = InformedPairings(design, inputs, models, run);
            var severity = informed.Count > 0 ? Severity.Warning : Severity.Error;
            output.Report(design.Pairings.Except(informed).Select(pairing => NotAnalysed(pairing, severity)));
            output.Report(Mismatches(fits));
            output.Report(fits.SelectMany(fit => fit.Findings).Distinct());

            var sides = informed.SelectMany(pairing => Sides(pairing, fits)).ToList();
            var pairs = run.Work.Map(sides.Count, i => new FittedPair(sides[i].Environment, sides[i].First, sides[i].Second));
            OutcomeTables.AddTo(output, pairs);
            DomainTables.AddTo(output, pairs, run.Work);
            ParameterTable.AddTo(output, design, fits);
            covariates.AddTo(output);
            community.AddTo(output, fits, informed, run);
            return output;
        };
    }

    private static Action<IStageRun> RequirePlots(IInputPlanner check, List<SpeciesInputs> inputs)
    {
        var plots = inputs.ToDictionary(species => species, species => species.DeclarePlots(check));
        return run => BadDataException.ThrowIfAny(inputs.SelectMany(species => species.MissingPlots(run.Read(plots[species]))));
    }

    /// <summary>The pairings in which each species' plots vary in the numbers of both.</summary>
    private static List<Pairing> InformedPairings(
        CoexistenceDesign design,
        List<SpeciesInputs> inputs,
        List<SpeciesModel> models,
        IStageRun run
    )
    {
        var varying = inputs.ToDictionary(
            species => species.Plant,
            species => species.VaryingNeighbours(run, models.Where(model => model.Plant == species.Plant))
        );
        return [.. design.Pairings.Where(pairing => Informs(pairing.First, pairing) && Informs(pairing.Second, pairing))];

        bool Informs(AnnualPlant plant, Pairing pairing) =>
            varying[plant][pairing.Environment].IsSupersetOf([pairing.First, pairing.Second]);
    }

    /// <summary>The two species under each combination of density functions.</summary>
    private static IEnumerable<(string Environment, PlantPosterior First, PlantPosterior Second)> Sides(
        Pairing pairing,
        List<FecundityFit> fits
    )
    {
        var firsts = Posteriors(pairing.First, pairing.Second);
        var seconds = Posteriors(pairing.Second, pairing.First);
        return firsts.SelectMany(_ => seconds, (first, second) => (pairing.Environment, first, second));

        List<PlantPosterior> Posteriors(AnnualPlant plant, AnnualPlant rival) =>
            [.. fits.Where(fit => fit.Plant == plant && fit.Environment == pairing.Environment).Select(fit => fit.Facing(rival))];
    }

    private static Finding NotAnalysed(Pairing pairing, Severity severity) =>
        new(
            severity,
            "pair not analysed",
            $"In the environment {pairing.Environment}, the plots of {pairing.First.Name} and {pairing.Second.Name} "
                + "do not vary in both species' numbers, so an outcome would rest on priors alone."
        );

    private static IEnumerable<Finding> Mismatches(List<FecundityFit> fits) =>
        from fit in fits
        where !fit.AgreesWithFittedMean()
        group fit.Plant.Name by fit.Function.Name into species
        select new Finding(
            Severity.Warning,
            "model differs from its fit",
            $"Under {species.Key}, alpha and vital_rate do not give back the fitted seeds of a crowded plot for "
                + $"{Wording.FirstFew(species.Distinct(), separator: ", ")}, so the outcomes may be wrong. Check both against "
                + "the formula, and list every other count of neighbours under other_neighbours."
        );
}
