using System.CommandLine;
using System.Text.Json.Nodes;
using Quadrat.Cli.Output;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Sqlite;

namespace Quadrat.Cli.Commands;

/// <summary><c>quadrat query</c> runs one SELECT on the database.</summary>
internal sealed class QueryCommand : QuadratCommand
{
    private readonly Argument<string> _sql = new("SQL")
    {
        Description = "One SELECT; the table quadrat_tables lists what there is",
    };

    private readonly Option<int?> _rows;
    private readonly Option<int> _seconds;

    public QueryCommand()
        : base(
            "query",
            "Read the database: a table in a terminal, CSV in a pipe",
            "quadrat query \"SELECT name, rows FROM quadrat_tables\""
        )
    {
        Arguments.Add(_sql);
        _rows = AddOption<int?>("--max-rows", $"Stop a query that gives more rows [default: {QueryLimits.UsualRows}]", "N");
        _rows.Validators.Add(given => RequireCounts(given, "--max-rows"));
        _seconds = AddCount("--max-seconds", "Stop a query that takes longer", QueryLimits.UsualSeconds, "SECONDS");
    }

    public override ExitCode Execute(Invocation call)
    {
        var terminal = call.Terminal;
        var database = call.Open().Database;
        var limits = new QueryLimits(call.Get(_rows), call.Get(_seconds), _rows.Name, _seconds.Name);
        var table = database.Query(call.Get(_sql), limits, call.Cancellation);
        if (database.IsEdited)
        {
            terminal.Warn($"{database.ShownAs} is not as the last run left it. \"quadrat run\" puts its tables right.");
        }

        terminal.Answer(
            () => new JsonObject { ["rows"] = table.ToJson() },
            terminal.IsInteractive ? () => terminal.Show(table) : () => terminal.Out.Write(CsvText.Format(table))
        );
        return ExitCode.Done;
    }
}
