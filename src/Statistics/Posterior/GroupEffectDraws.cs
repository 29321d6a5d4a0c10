using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using MathNet.Numerics.LinearAlgebra;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Formulas;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Posterior;

/// <summary>The draws of the group effects that a prediction includes.</summary>
/// <param name="newLevelSeed">Null leaves a level that was not fitted without effects.</param>
internal sealed class GroupEffectDraws(FittedModel model, IReadOnlyList<Grouping> included, ulong? newLevelSeed)
{
    private readonly Dictionary<string, NumberColumn> _newEffects = [];

    public bool Includes(GroupColumn column) => included.Contains(column.Grouping);

    /// <summary>Null stands for zero.</summary>
    public NumberColumn? Of(GroupColumn column, string level)
    {
        var name = column.EffectName(level);
        if (model.Has(name))
        {
            return model.Column(name);
        }

        if (newLevelSeed is { } seed && !_newEffects.ContainsKey(name))
        {
            DrawNewLevel(model.Design.Blocks.First(block => block.Contains(column)), level, seed);
        }

        return _newEffects.GetValueOrDefault(name);
    }

    /// <summary>The stream follows from the level's name, so the level has the same effects among any other rows.</summary>
    private void DrawNewLevel(IReadOnlyList<GroupColumn> block, string level, ulong seed)
    {
        var digest = SHA256.HashData(Encoding.UTF8.GetBytes(block[0].EffectName(level)));
        var random = new RandomStream(seed, BinaryPrimitives.ReadInt64LittleEndian(digest));

        // With L the Cholesky factor of the correlations, L z has those correlations and unit variances.
        var standardised = new List<Vector<double>>();
        for (var draw = 0; draw < model.DrawCount; draw++)
        {
            var independent = CreateVector.Dense(block.Count, _ => random.NextNormal());
            standardised.Add(Correlations(block, draw).Cholesky().Factor * independent);
        }

        foreach (var (k, column) in block.Index())
        {
            var effects = model.Draws(column.ScaleName).Zip(standardised, (scale, z) => scale * z[k]).ToArray();
            _newEffects[column.EffectName(level)] = new NumberColumn(column.EffectName(level), effects);
        }
    }

    private Matrix<double> Correlations(IReadOnlyList<GroupColumn> block, int draw) =>
        CreateMatrix.Dense(block.Count, block.Count, (i, j) =>
            i == j ? 1 : model.Column(block[Math.Min(i, j)].CorrelationName(block[Math.Max(i, j)])).Values[draw]
        );
}
