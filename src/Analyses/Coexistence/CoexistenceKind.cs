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
            var informed = InformedMeetings(design, inputs, models, run);
            var severity = informed.Count > 0 ? Severity.Warning : Severity.Error;
            output.Report(design.Meetings.Except(informed).Select(meeting => NotAnalysed(meeting, severity)));
            output.Report(Mismatches(fits));
            output.Report(fits.SelectMany(fit => fit.Findings).Distinct());

            var sides = informed.SelectMany(meeting => Sides(meeting, fits)).ToList();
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

    /// <summary>The meetings in which each species' plots vary in the numbers of both.</summary>
    private static List<Meeting> InformedMeetings(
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
        return [.. design.Meetings.Where(meeting => Informs(meeting.First, meeting) && Informs(meeting.Second, meeting))];

        bool Informs(AnnualPlant plant, Meeting meeting) =>
            varying[plant][meeting.Environment].IsSupersetOf([meeting.First, meeting.Second]);
    }

    /// <summary>The two species under each combination of density functions.</summary>
    private static IEnumerable<(string Environment, PlantPosterior First, PlantPosterior Second)> Sides(
        Meeting meeting,
        List<FecundityFit> fits
    )
    {
        var firsts = Posteriors(meeting.First, meeting.Second);
        var seconds = Posteriors(meeting.Second, meeting.First);
        return firsts.SelectMany(_ => seconds, (first, second) => (meeting.Environment, first, second));

        List<PlantPosterior> Posteriors(AnnualPlant plant, AnnualPlant rival) =>
            [.. fits.Where(fit => fit.Plant == plant && fit.Environment == meeting.Environment).Select(fit => fit.Facing(rival))];
    }

    private static Finding NotAnalysed(Meeting meeting, Severity severity) =>
        new(
            severity,
            "pair not analysed",
            $"In the environment {meeting.Environment}, the plots of {meeting.First.Name} and {meeting.Second.Name} "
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
