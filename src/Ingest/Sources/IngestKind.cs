using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Corrections;

namespace Quadrat.Ingest.Sources;

/// <summary>Reads raw files into one typed table.</summary>
public sealed class IngestKind : IStageKind
{
    internal const string KindName = "ingest";

    private const string CorrectionsTable = "corrections";

    public string Name => KindName;

    public bool PreparesData => true;

    public StageAction Plan(IStagePlanner stage)
    {
        var source = Source.Read(stage.Settings);
        var files = new SourceFiles(stage);
        var keyCheck = new KeyCheck(source, stage.Settings);
        var corrections = new CorrectionFile(stage, source);
        var identity = Identity(source, stage);
        var rowCount = stage.Settings.OptionalText("row_count");
        var parts = files.Chosen.Select(file => PlanFile(stage, file, source, corrections, asPiece: files.TakesAll)).ToList();
        return run =>
        {
            files.RequireAny();
            var read = parts.ConvertAll(part => part(run));
            if (read.Exists(part => part.IsRefused))
            {
                throw new BadDataException([.. files.PassedOver, .. read.SelectMany(part => part.Findings)]);
            }

            var table = read.Count == 0 ? source.Empty() : Table.Stack([.. read.Select(part => part.Table)]);
            var applied = read.Count == 0 ? Corrector.NoneApplied : Table.Stack([.. read.Select(part => part.Applied)]);
            var output = new StageOutput()
                .Add(StageOutput.Main, table)
                .Add("identity", identity, inDatabase: false)
                .Add(CorrectionsTable, applied, inDatabase: applied.RowCount > 0)
                .Report(files.PassedOver)
                .Report(table.RowCount == 0 ? files.Emptiness : [])
                .Report(read.SelectMany(part => part.Findings))
                .Report(keyCheck.Findings(table, corrections.Path))
                .Report(read.Count == 0 ? [] : corrections.Read().Doubts(applied));
            return rowCount is null ? output : output.Result(rowCount, table.RowCount);
        };
    }

    private static Table Identity(Source source, IStagePlanner stage)
    {
        var period = stage.Settings.OptionalText("period");
        source.RequireDeclared(period is null ? [] : [period], stage.Settings, "period");
        var identity = source.Key.Aggregate(new TableBuilder("column", "role"), (rows, name) => rows.Add(name, "key"));
        return (period is null ? identity : identity.Add(period, "period")).Build();
    }

    /// <summary>A lone file is read by the stage itself, which spares storing its table twice.</summary>
    private static Func<IStageRun, Part> PlanFile(
        IStagePlanner stage,
        InputFile file,
        Source source,
        CorrectionFile corrections,
        bool asPiece
    )
    {
        if (!asPiece)
        {
            stage.Use(file);
            return Read;
        }

        var piece = stage.Piece(file.Name, inputs =>
        {
            inputs.Use(file);
            corrections.DeclareOn(inputs);
            return run => Read(run).ToOutput();
        });
        return run => new Part(run.Read(piece), run.Read(piece, CorrectionsTable), run.FindingsOf(piece));

        Part Read(IStageRun run)
        {
            try
            {
                var reading = FileReading.Of(file, source, corrections.Read(), run.Work);
                return new Part(reading.Table, reading.Corrector!.Applied, reading.Findings);
            }
            catch (BadDataException refusal)
            {
                // The stage fails once the other files have had their say.
                return new Part(new Table(), Corrector.NoneApplied, refusal.Findings);
            }
        }
    }

    private sealed record Part(Table Table, Table Applied, IReadOnlyList<Finding> Findings)
    {
        public bool IsRefused => Table.Columns.Count == 0;

        public StageOutput ToOutput() =>
            new StageOutput().Add(StageOutput.Main, Table).Add(CorrectionsTable, Applied).Report(Findings);
    }
}
