namespace Quadrat.Cli.Tests.Cluster;

internal static class EventSystemInPieces
{
    public const string Toml = "";
}
