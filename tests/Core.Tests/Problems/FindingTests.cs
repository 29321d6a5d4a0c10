using Quadrat.Core.Problems;

namespace Quadrat.Core.Tests.Problems;

public class FindingTests
{
    private static readonly Finding Placed = new(Severity.Error, "allowed", "\"2\" is not 0 or 1.", "census.csv", 8712, "alive");

    [Fact]
    public void A_finding_reads_as_where_then_what() =>
        Assert.Equal("census.csv line 8712, alive: \"2\" is not 0 or 1.", $"{Placed}");

    [Fact]
    public void Findings_survive_being_stored_as_a_table()
    {
        Finding[] findings = [Placed, new(Severity.Unreliable, "convergence", "R-hat is 1.2.")];
        Assert.Equal(findings, Finding.FromTable(Finding.ToTable(findings)));
    }

    [Theory]
    [InlineData("fromula", "Did you mean \"formula\"?")]
    [InlineData("FAMILY", "Did you mean \"family\"?")]
    [InlineData("colour", "Choose from: formula, family.")]
    public void A_suggestion_is_the_nearest_name_or_else_all_of_them(string typed, string suggestion) =>
        Assert.Equal(suggestion, Spelling.Suggest(typed, ["formula", "family"]));
}
