using System.CommandLine;
using System.Text.Json.Nodes;
using Quadrat.Cli.Output;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Cli.Commands;

internal sealed class QueryCommand : QuadratCommand
{
    private readonly Argument<string> _sql = new("SQL")
    {
        Description = "One SELECT; the table quadrat_tables lists what there is",
    };

    public QueryCommand()
        : base(
            "query",
            "Read the database: a table in a terminal, CSV in a pipe",
            "quadrat query \"SELECT name, rows FROM quadrat_tables\""
        )
    {
        Arguments.Add(_sql);
    }

    public override ExitCode Execute(Invocation call)
    {
        var terminal = call.Terminal;
        var table = call.Open().Database.Query(call.Get(_sql), call.Cancellation);
        terminal.Answer(
            () => new JsonObject { ["rows"] = table.ToJson() },
            terminal.IsInteractive ? () => terminal.Show(table) : () => terminal.Out.Write(CsvText.Format(table))
        );
        return ExitCode.Done;
    }
}
