namespace Quadrat.Cli.Tests.Cluster;

internal static class EventSystemInPieces
{
    public const string Toml = """
        [stage.outbreak]
        kind = "gillespie"
        states = { S = 99, I = 1 }
        until = 10
        replicates = 300
        replicates_per_piece = 100
        events.infection = { rate = "0.02 * S * I", change = { S = -1, I = 1 } }
        events.recovery = { rate = "I", change = { I = -1 } }
        """;
}
