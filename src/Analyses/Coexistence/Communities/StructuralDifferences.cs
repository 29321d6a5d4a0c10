using MathNet.Numerics.LinearAlgebra;

namespace Quadrat.Analyses.Coexistence.Communities;

/// <summary>
/// The niche and fitness differences of Saavedra et al. (2017, Ecological Monographs 87: 470). The vital rates at which all
/// species have a positive equilibrium form a cone, whose edges are the columns of the matrix of α.
/// </summary>
internal static class StructuralDifferences
{
    /// <summary>Ω: the cone's solid angle, as a share of the one that species with no effect on each other would have.</summary>
    public static double Niche(Matrix<double> alphas, Random random)
    {
        var edges = alphas.NormalizeColumns(2);
        var volume = Math.Abs(edges.Determinant());
        if (!(volume > 0))
        {
            return 0;
        }

        var cosines = edges.TransposeThisAndMultiply(edges);
        return edges.ColumnCount switch
        {
            2 => Math.Atan2(volume, cosines[0, 1]) / (Math.PI / 2),

            // The solid angle of a triangle (Van Oosterom and Strackee 1983).
            3 => 2 * Math.Atan2(volume, 1 + cosines[0, 1] + cosines[0, 2] + cosines[1, 2]) / (Math.PI / 2),

            // The chance that rates with a random direction give a positive equilibrium.
            var count => Math.Pow(2, count) * OrthantProbability.Of(edges.Inverse(), random),
        };
    }

    /// <summary>θ: the angle in degrees between the vital rates and the cone's centre.</summary>
    public static double Fitness(Matrix<double> alphas, Vector<double> rates)
    {
        var centre = alphas.NormalizeColumns(2).RowSums();
        var cosine = centre.DotProduct(rates) / (centre.L2Norm() * rates.L2Norm());
        return double.RadiansToDegrees(Math.Acos(Math.Clamp(cosine, -1, 1)));
    }
}
