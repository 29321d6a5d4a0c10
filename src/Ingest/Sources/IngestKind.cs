using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Corrections;
using Quadrat.Ingest.Releases;

namespace Quadrat.Ingest.Sources;

/// <summary>Reads raw files into one typed table.</summary>
public sealed class IngestKind : IStageKind
{
    internal const string KindName = "ingest";
    internal const string IdentityTable = "identity";

    public string Name => KindName;

    public bool PreparesData => true;

    public StageAction Plan(IStagePlanner stage)
    {
        var source = Source.Read(stage.Settings);
        var files = new SourceFiles(stage);
        var keyCheck = new KeyCheck(source, stage.Settings);
        var corrections = new CorrectionFile(stage, source, hasSeveralFiles: files.TakesAll || source.StacksSheets);
        var period = stage.Settings.OptionalText("period");
        source.RequireDeclared(period is null ? [] : [period], stage.Settings, "period");
        var rowCount = stage.Settings.OptionalText("row_count");
        var parts = files.Chosen.Select(file => PlanFile(stage, file, source, corrections, asPiece: files.TakesAll)).ToList();
        var previousFile = files.Previous is null ? null : stage.Consult(files.Previous);
        var previous = previousFile is null ? null : PlanFile(stage, previousFile, source, corrections, asPiece: false);
        stage.Gives(StageOutput.Main, IdentityTable, CorrectionRecords.AppliedTable, ProposedCorrections.TableName);
        return run =>
        {
            files.RequireAny();
            var fromFiles = Join(parts.ConvertAll(part => part(run)), source, files);
            var listed = corrections.Read();
            var (table, findings, records) =
                parts.Count == 0 ? fromFiles : AddedRows.AddTo(fromFiles, listed, keyCheck.ForbidsRepeats);
            var output = new StageOutput()
                .Add(StageOutput.Main, table)
                .Add(IdentityTable, Identity(source, period), inDatabase: false)
                .Add(CorrectionRecords.AppliedTable, records.Applied, inDatabase: records.Applied.RowCount > 0)
                .Add(ProposedCorrections.TableName, records.Proposals, inDatabase: false)
                .Report([.. files.PassedOver, .. corrections.PassedOver])
                .Report(fromFiles.Table.RowCount == 0 ? files.Emptiness : [])
                .Report(findings)
                .Report(keyCheck.Findings(table, corrections.Path))
                .Report(parts.Count == 0 ? [] : listed.Doubts(records));
            if (previous?.Invoke(run) is { } earlier && !IsRefused(earlier))
            {
                output.Report(new LostRows(period, source.Key).Between(files.Previous!, earlier.Table, files.Chosen[0], table));
            }

            return rowCount is null ? output : output.Result(rowCount, table.RowCount);
        };
    }

    private static Table Identity(Source source, string? period)
    {
        var identity = new TableBuilder("column", "role");
        foreach (var name in source.Key)
        {
            identity.Add(name, "key");
        }

        if (period is not null)
        {
            identity.Add(period, "period");
        }

        return identity.Build();
    }

    private static bool IsRefused(FileReading reading) => reading.Table.Columns.Count == 0;

    private static FileReading Join(List<FileReading> readings, Source source, SourceFiles files)
    {
        List<Finding> findings = [.. readings.SelectMany(reading => reading.Findings)];
        if (readings.Exists(IsRefused))
        {
            throw new BadDataException([.. files.PassedOver, .. findings]);
        }

        var table = readings.Count == 0 ? source.Empty() : Table.Stack(readings.ConvertAll(reading => reading.Table));
        return new FileReading(table, findings, CorrectionRecords.Stack(readings.ConvertAll(reading => reading.Records)));
    }

    /// <summary>A lone file is read by the stage itself, which spares storing its table twice.</summary>
    private static Func<IStageRun, FileReading> PlanFile(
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
            return run =>
            {
                var (table, findings, records) = Read(run);
                return records.AddTo(new StageOutput().Add(StageOutput.Main, table)).Report(findings);
            };
        });
        return run => new FileReading(run.Read(piece), [.. run.FindingsOf(piece)], CorrectionRecords.Of(run, piece));

        FileReading Read(IStageRun run)
        {
            try
            {
                return FileReading.Of(file, source, corrections.Read(), run.Work);
            }
            catch (BadDataException refusal)
            {
                // The stage fails once the other files have had their say.
                return new FileReading(new Table(), [.. refusal.Findings], CorrectionRecords.None);
            }
        }
    }
}
