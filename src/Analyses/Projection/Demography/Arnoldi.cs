namespace Quadrat.Analyses.Projection.Demography;

/// <summary>Grows a Krylov space for each scenario, in step, so that they share every product with the kernel.</summary>
internal static class Arnoldi
{
    private const int MostSteps = 800;

    /// <param name="areProductsDear">Whether to look for the answers after every product, and not every so often.</param>
    /// <returns>Each space's answer, or null where it did not converge.</returns>
    public static T?[] Solve<T>(
        Action<double[][], double[][]> multiply,
        IEnumerable<double[]> starts,
        Func<KrylovSpace, T?> answer,
        bool areProductsDear = false
    )
        where T : class
    {
        var spaces = starts.Select(start => new KrylovSpace(start)).ToArray();
        var products = spaces.Select(space => new double[space.Newest.Length]).ToArray();
        var answers = new T?[spaces.Length];
        var open = Enumerable.Range(0, spaces.Length).ToList();
        var nextCheck = 16;
        for (var step = 1; step <= MostSteps && open.Count > 0; step++)
        {
            multiply([.. spaces.Select(space => space.Newest)], products);
            foreach (var index in open)
            {
                spaces[index].Extend(products[index]);
                if (step == nextCheck || areProductsDear || spaces[index].IsComplete)
                {
                    answers[index] = answer(spaces[index]);
                }
            }

            open.RemoveAll(index => answers[index] is not null || spaces[index].IsComplete);
            if (step == nextCheck)
            {
                // Looking for an answer costs more as the space grows, so the looks get further apart.
                nextCheck = Math.Min(MostSteps, step + Math.Max(8, step / 4));
            }
        }

        return answers;
    }
}
