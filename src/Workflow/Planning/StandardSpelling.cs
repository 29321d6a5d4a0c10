using Quadrat.Core.Configuration;
using Quadrat.Core.Stages;

namespace Quadrat.Workflow.Planning;

/// <summary>Passes every text of a stage's settings through its kind's <see cref="IStageKind.Respell"/>.</summary>
internal static class StandardSpelling
{
    public static Setting Of(Setting stage, IStageKind kind)
    {
        var respelled = Setting.EmptySection(stage.Line);
        foreach (var (key, setting) in stage.Entries!)
        {
            respelled.Entries![key] = Respell(kind, key, setting);
        }

        return respelled;
    }

    private static Setting Respell(IStageKind kind, string key, Setting setting) =>
        setting.Value switch
        {
            string text => setting with { Value = kind.Respell(key, text) },
            List<Setting> items => setting with { Value = items.ConvertAll(item => Respell(kind, key, item)) },
            _ => setting,
        };
}
