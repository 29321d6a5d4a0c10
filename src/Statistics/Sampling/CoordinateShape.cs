using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>
/// The shape of the density along one coordinate, from a quadratic fitted to its gradient over some draws. In standard deviations
/// x from the centre, a slightly skewed density has the gradient −x + skewness × (x² − 1) / 2. Gradients show that far better
/// than the draws' own third moment does.
/// </summary>
internal readonly record struct CoordinateShape(double Centre, double Sd, double Skewness)
{
    /// <summary>If the coordinate explains less of its own gradient, it lies on a ridge with others, which a warp would bend.</summary>
    private const double LeastExplained = 0.8;

    /// <summary>Null if the coordinate is not nearly independent of the others.</summary>
    [MethodImpl(Lanes.Hot)]
    public static CoordinateShape? Of(int coordinate, double[][] positions, double[][] gradients)
    {
        var count = positions.Length;
        var centre = 0.0;
        var meanSlope = 0.0;
        for (var draw = 0; draw < count; draw++)
        {
            centre += positions[draw][coordinate];
            meanSlope += gradients[draw][coordinate];
        }

        centre /= count;
        meanSlope /= count;
        var sums = default(Sums);
        for (var draw = 0; draw < count; draw++)
        {
            sums.Add(positions[draw][coordinate] - centre, gradients[draw][coordinate] - meanSlope);
        }

        // Least squares of the slope g on the distance d and on e, the part of d² that a line in d does not explain.
        var lean = sums.Cubes / sums.Squares;
        var squaresOfE = sums.FourthPowers - sums.Squares * sums.Squares / count - lean * sums.Cubes;
        var byD = sums.SlopeByDistance / sums.Squares;
        var byE = (sums.SlopeBySquare - lean * sums.SlopeByDistance) / squaresOfE;
        var explainedByE = byE * byE * squaresOfE;
        var unexplained = sums.SlopeSquares - byD * sums.SlopeByDistance - explainedByE;
        var precision = byE * lean - byD;
        if (!(precision > 0 && explainedByE > 0 && unexplained < (1 - LeastExplained) * sums.SlopeSquares))
        {
            return null;
        }

        // The estimate is shrunk by the share of it that noise would give.
        var signal = Math.Clamp(1 - unexplained / count / explainedByE, 0, 1);
        var sd = 1 / Math.Sqrt(precision);
        return new CoordinateShape(centre, sd, 2 * signal * byE * sd * sd * sd);
    }

    /// <summary>Sums over the draws, of distances and slopes that are measured from their means.</summary>
    private struct Sums
    {
        public double Squares;
        public double Cubes;
        public double FourthPowers;
        public double SlopeSquares;
        public double SlopeByDistance;
        public double SlopeBySquare;

        [MethodImpl(Lanes.Inline)]
        public void Add(double distance, double slope)
        {
            var square = distance * distance;
            Squares += square;
            Cubes += square * distance;
            FourthPowers += square * square;
            SlopeSquares += slope * slope;
            SlopeByDistance += slope * distance;
            SlopeBySquare += slope * square;
        }
    }
}
