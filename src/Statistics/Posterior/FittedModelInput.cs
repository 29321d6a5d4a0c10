using Quadrat.Core.Configuration;
using Quadrat.Core.Stages;

namespace Quadrat.Statistics.Posterior;

/// <summary>A <c>fit</c> stage as another stage's input.</summary>
public sealed record FittedModelInput(TableInput Model, TableInput Draws)
{
    public const string Kind = "fit";
    public const string ModelTable = "model";
    public const string DrawsTable = "draws";

    public string Stage => Model.Stage;

    /// <summary>Declares the fit that a required key names.</summary>
    public static FittedModelInput Declare(IInputPlanner planner, Settings settings, string key) =>
        Declare(planner, settings.Text(key), settings, key);

    /// <summary>Declares a fit by its stage's name; a mistake is reported at the key.</summary>
    public static FittedModelInput Declare(IInputPlanner planner, string stage, Settings settings, string key)
    {
        var kind = (planner as IStagePlanner)?.StageKinds.GetValueOrDefault(stage);
        if (kind is not (null or Kind))
        {
            settings.Reject(key, $"\"{stage}\" is a stage of kind \"{kind}\". Name one of kind \"{Kind}\".");
        }

        var model = planner.Table($"{stage}.{ModelTable}", settings, key);
        var draws = planner.Table($"{stage}.{DrawsTable}", settings, key);
        return new FittedModelInput(model, draws);
    }

    public FittedModel Load(IStageRun run) => ModelDescription.Read(run.Read(Model), run.Read(Draws));
}
