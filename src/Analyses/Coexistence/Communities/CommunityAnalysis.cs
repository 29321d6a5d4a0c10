using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Analyses.Coexistence.Communities;

/// <summary>The part of a <c>coexistence</c> stage that takes its species all together: which ones, and where it can.</summary>
internal sealed class CommunityAnalysis
{
    // Every subset is visited in every draw, so each further species doubles the work.
    private const int MostSpecies = 20;
    private const string Key = "community";

    private readonly CoexistenceDesign _design;
    private readonly List<AnnualPlant> _members;
    private readonly int _draws;
    private readonly int _years;

    public CommunityAnalysis(IStagePlanner stage, CoexistenceDesign design)
    {
        var settings = stage.Settings;
        var declared = design.Plants.Select(plant => plant.Name).ToList();
        var listed = settings.Texts(Key);
        _design = design;
        _draws = settings.Integer("community_draws", 1000, min: 1, max: 20_000);
        _years = settings.Integer("years", 50, min: 1, max: 500);
        IReadOnlyList<string> usual = declared.Count > 2 ? declared : [];
        var chosen = settings.Has(Key) ? listed : usual;
        _members = [.. design.Plants.Where(plant => chosen.Contains(plant.Name))];
        if (listed.Except(declared).FirstOrDefault() is { } unknown)
        {
            settings.Reject(Key, $"\"{unknown}\" is not a declared species. {Spelling.Suggest(unknown, declared)}");
        }
        else if (listed.Count > 0 && _members.Count is < 2 or > MostSpecies)
        {
            settings.Reject(Key, $"List from 2 to {MostSpecies} species, or none to analyse only pairs.");
        }

        if (_members.Count is > 0 and <= MostSpecies)
        {
            stage.Gives(CommunityTables.Names);
        }
    }

    /// <param name="informed">The pairings whose α rest on data.</param>
    public void AddTo(StageOutput output, List<FecundityFit> fits, List<Pairing> informed, IStageRun run)
    {
        if (_members.Count > MostSpecies)
        {
            output.Report(NotAnalysed($"A community may have {MostSpecies} species, but there are {_members.Count}."));
        }

        if (_members.Count is 0 or > MostSpecies)
        {
            return;
        }

        var tables = new CommunityTables(output, _years);
        var uninformed = _design
            .Pairings.Except(informed)
            .Where(pairing => _members.Contains(pairing.First) && _members.Contains(pairing.Second))
            .ToLookup(pairing => pairing.Environment, pairing => $"{pairing.First.Name} and {pairing.Second.Name}");
        foreach (var pairs in uninformed)
        {
            output.Report(NotAnalysed($"In the environment {pairs.Key}, the plots say nothing of {Wording.FirstFew(pairs)}."));
        }

        var usable = fits.Where(fit => _members.Contains(fit.Plant) && !uninformed.Contains(fit.Environment));
        foreach (var together in usable.GroupBy(fit => (fit.Environment, fit.Function.Name)))
        {
            tables.Add(new FittedCommunity([.. together], _draws, _years, run), run.Work);
        }

        tables.Finish();
    }

    private static Finding NotAnalysed(string reason) =>
        new(Severity.Warning, "community not analysed", $"{reason} List fewer species under {Key} to analyse them together.");
}
