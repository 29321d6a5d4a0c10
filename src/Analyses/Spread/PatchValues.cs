using Quadrat.Analyses.Summaries;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Spread;

/// <summary>Reads a census as an array with a value for each patch.</summary>
internal static class PatchValues
{
    /// <summary>One census's values of a column in patch order.</summary>
    public static double[] ByPatch(this Group census, LandscapeColumns columns, string value)
    {
        var patches = census.Rows.Numbers(columns.Patch);
        var values = census.Rows.Numbers(value);
        Array.Sort(patches, values);
        var hasEveryPatch = patches.Index().All(patch => patch.Item == patch.Index + 1);
        if (!hasEveryPatch || !values.All(number => number >= 0 && double.IsFinite(number)))
        {
            throw new BadDataException(
                "incomplete census",
                $"The census of {census.Label} needs one row a patch, from patch 1 on, each with {value} of 0 or more. "
                    + "Pass the table through a census stage, and list every treatment in \"by\". "
                    + "If only occupied patches are listed, a front stage takes absent_patches = \"empty\"."
            );
        }

        return values;
    }
}
