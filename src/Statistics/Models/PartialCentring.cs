using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// What <see cref="IndependentEffects"/> does, for several effects a level. Given u = T z and a level's evidence, z would have
/// precision I + TᵀHT = C Cᵀ and mean C⁻ᵀa, with a = C⁻¹Tᵀg. So the sampler moves w in z = C⁻ᵀ(a + w). Vectors and matrices hold
/// all the levels at once, as in <see cref="LevelFactors"/>, and a bar marks the gradient by something. It holds working memory.
/// </summary>
internal sealed class PartialCentring
{
    private readonly GroupSlots _slots;
    private readonly GroupEvidence _evidence;
    private readonly int _width;
    private readonly LevelFactors _factors;
    private readonly double[] _levelByLevel;

    // H, H T, and one matrix of working memory, by its rows and by its columns.
    private readonly double[][][] _precisions,
        _weighted,
        _matrix,
        _matrixByColumns;

    // g, a, a + w, z, w̄, and working memory.
    private readonly double[][] _pulls,
        _centres,
        _shifted,
        _z,
        _byW,
        _vector;

    public PartialCentring(GroupSlots slots, GroupEvidence evidence)
    {
        _slots = slots;
        _evidence = evidence;
        _width = slots.Width;
        var levels = slots.Levels.Length;
        _factors = new LevelFactors(_width, levels);
        _levelByLevel = new double[Lanes.Padded(slots.EffectCount)];
        _precisions = LevelFactors.NewMatrix(_width, levels);
        _weighted = LevelFactors.NewMatrix(_width, levels);
        _matrix = LevelFactors.NewMatrix(_width, levels);
        _matrixByColumns = [.. Enumerable.Range(0, _width).Select(column => Array.ConvertAll(_matrix, row => row[column]))];
        _pulls = LevelFactors.NewVector(_width, levels);
        _centres = LevelFactors.NewVector(_width, levels);
        _shifted = LevelFactors.NewVector(_width, levels);
        _z = LevelFactors.NewVector(_width, levels);
        _byW = LevelFactors.NewVector(_width, levels);
        _vector = LevelFactors.NewVector(_width, levels);
        Read(evidence.Precisions, [.. _precisions.SelectMany(row => row)]);
    }

    /// <summary>Writes the effects, and returns the log prior density of w.</summary>
    /// <param name="factor">T, which is lower triangular.</param>
    [MethodImpl(Lanes.Hot)]
    public double Constrain(double[,] factor, ReadOnlySpan<double> w, Span<double> values)
    {
        var logPrior = FindCentres(factor, values);
        Read(w, _shifted);
        for (var i = 0; i < _width; i++)
        {
            Lanes.AddScaled(_centres[i], 1, _shifted[i]);
            _shifted[i].AsSpan().CopyTo(_z[i]);
        }

        _factors.SolveTransposed(_z);
        Multiply(factor, _z, _vector, isTransposed: false);
        Write(_vector, values[_slots.FirstEffect..]);
        foreach (var z in _z)
        {
            logPrior -= 0.5 * Lanes.Dot(z, z);
        }

        return logPrior;
    }

    /// <summary>Writes the gradient by w, and adds to the gradients by T and by the values that g follows.</summary>
    [MethodImpl(Lanes.Hot)]
    public void PullBack(double[,] factor, Span<double> valueGradient, Span<double> byW, double[,] byFactor)
    {
        // w̄ = C⁻¹(Tᵀū − z), and T̄ gains ū zᵀ.
        Read(valueGradient[_slots.FirstEffect..], _vector);
        AddOuterProduct(_vector, _z, byFactor);
        Multiply(factor, _vector, _byW, isTransposed: true);
        for (var i = 0; i < _width; i++)
        {
            Lanes.AddScaled(_z[i], -1, _byW[i]);
        }

        _factors.Solve(_byW);
        Write(_byW, byW);
        PullBackFactors(byFactor);

        // With q = C⁻ᵀw̄, ḡ = T q, and T̄ gains g qᵀ.
        _factors.SolveTransposed(_byW);
        AddOuterProduct(_pulls, _byW, byFactor);
        Multiply(factor, _byW, _vector, isTransposed: false);
        Write(_vector, _levelByLevel);
        _levelByLevel.AsSpan(_slots.EffectCount).Clear();
        _evidence.PullBack(_levelByLevel, valueGradient);
    }

    /// <summary>w = Cᵀ T⁻¹u − a.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Unconstrain(double[,] factor, ReadOnlySpan<double> values, Span<double> w)
    {
        FindCentres(factor, values);
        Read(values[_slots.FirstEffect..], _vector);
        for (var i = 0; i < _width; i++)
        {
            Array.Clear(_z[i]);
            Lanes.AddScaled(_vector[i], 1 / factor[i, i], _z[i]);
            for (var j = 0; j < i; j++)
            {
                Lanes.AddScaled(_z[j], -factor[i, j] / factor[i, i], _z[i]);
            }
        }

        for (var effect = 0; effect < _slots.EffectCount; effect++)
        {
            var (level, i) = Math.DivRem(effect, _width);
            w[effect] = _factors.TransposedProduct(_z, i, level) - _centres[i][level];
        }
    }

    /// <summary>Finds g, C and a, and returns the log Jacobian of the map from w to z.</summary>
    [MethodImpl(Lanes.Hot)]
    private double FindCentres(double[,] factor, ReadOnlySpan<double> values)
    {
        for (var i = 0; i < _width; i++)
        {
            Multiply(factor, _precisions[i], _weighted[i], isTransposed: true);
        }

        for (var i = 0; i < _width; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                _factors.Entries[i][j].AsSpan().Fill(i == j ? 1 : 0);
                for (var k = i; k < _width; k++)
                {
                    Lanes.AddScaled(_weighted[k][j], factor[k, i], _factors.Entries[i][j]);
                }
            }
        }

        var logJacobian = _factors.Factorise();
        _evidence.FindPulls(values, _levelByLevel);
        Read(_levelByLevel, _pulls);
        Multiply(factor, _pulls, _centres, isTransposed: true);
        _factors.Solve(_centres);
        return logJacobian;
    }

    /// <summary>Through C, T̄ gains H T C⁻ᵀ S C⁻¹, where S mirrors the lower half of −(I + (a + w) w̄ᵀ + w̄ aᵀ).</summary>
    [MethodImpl(Lanes.Hot)]
    private void PullBackFactors(double[,] byFactor)
    {
        for (var i = 0; i < _width; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                _matrix[i][j].AsSpan().Fill(i == j ? -1 : 0);
                LevelFactors.SubtractProduct(_shifted[i], _byW[j], _matrix[i][j]);
                LevelFactors.SubtractProduct(_byW[i], _centres[j], _matrix[i][j]);
                _matrix[i][j].AsSpan().CopyTo(_matrix[j][i]);
            }
        }

        foreach (var row in _matrix)
        {
            _factors.SolveTransposed(row);
        }

        for (var j = 0; j < _width; j++)
        {
            var column = _matrixByColumns[j];
            _factors.SolveTransposed(column);
            for (var i = j; i < _width; i++)
            {
                for (var k = 0; k < _width; k++)
                {
                    byFactor[i, j] += Lanes.Dot(_weighted[i][k], column[k]);
                }
            }
        }
    }

    /// <summary>result = T x or Tᵀx.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Multiply(double[,] factor, double[][] vector, double[][] result, bool isTransposed)
    {
        foreach (var entry in result)
        {
            entry.AsSpan().Clear();
        }

        for (var i = 0; i < _width; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                Lanes.AddScaled(vector[isTransposed ? i : j], factor[i, j], result[isTransposed ? j : i]);
            }
        }
    }

    /// <summary>Adds the lower half of left × rightᵀ, summed over the levels.</summary>
    [MethodImpl(Lanes.Hot)]
    private void AddOuterProduct(double[][] left, double[][] right, double[,] sum)
    {
        for (var i = 0; i < _width; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                sum[i, j] += Lanes.Dot(left[i], right[j]);
            }
        }
    }

    /// <summary>Deals out numbers that come level by level into a column for each entry.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Read(ReadOnlySpan<double> levelByLevel, double[][] entries)
    {
        for (var i = 0; i < entries.Length; i++)
        {
            var entry = entries[i].AsSpan(0, _slots.Levels.Length);
            for (var level = 0; level < entry.Length; level++)
            {
                entry[level] = levelByLevel[level * entries.Length + i];
            }

            // A step outside the support leaves NaN in the padding.
            entries[i].AsSpan(entry.Length).Clear();
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Write(double[][] entries, Span<double> levelByLevel)
    {
        for (var i = 0; i < entries.Length; i++)
        {
            var entry = entries[i].AsSpan(0, _slots.Levels.Length);
            for (var level = 0; level < entry.Length; level++)
            {
                levelByLevel[level * entries.Length + i] = entry[level];
            }
        }
    }
}
