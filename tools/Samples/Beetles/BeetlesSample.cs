using System.Text;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Samples.Beetles;

/// <summary>Five flour-beetle experiments, all from <see cref="BeetleTruth"/>.</summary>
public sealed class BeetlesSample : ISample
{
    internal const ulong Seed = 2017;

    public string Pipeline => "beetles";

    public IReadOnlyDictionary<string, byte[]> Generate()
    {
        var study = new SpreadStudy(new RandomStream(Seed, 1));
        var evolution = new EvolutionDesign(new RandomStream(Seed, 2));
        (string Name, IEnumerable<string> Lines)[] files =
        [
            ("BeetleControl_CompleteData_clean.csv", study.Spread()),
            ("dispersal_experiment_clean.csv", study.DispersalAssay()),
            ("confusedRicker_clean.csv", study.GrowthAssay()),
            ("evolution_expansion.csv", evolution.Expansion()),
            ("evolution_garden.csv", evolution.Garden()),
            .. Enumerable.Range(0, 7).Select(number => ($"competition_generation_{number}.csv", CompetitionDesign.Sheet(number))),
        ];
        return files.ToDictionary(file => file.Name, file => Encoding.UTF8.GetBytes(string.Join('\n', file.Lines) + '\n'));
    }
}
