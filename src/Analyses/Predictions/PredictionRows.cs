using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Predictions;

/// <summary>Where a <c>predict</c> stage predicts, from its <c>data</c> and <c>grid</c>, and which rows it averages.</summary>
internal sealed class PredictionRows
{
    private const int MostListed = 100_000;
    private const int MostAveraged = 5_000_000;

    private readonly string _stage;
    private readonly Settings _settings;
    private readonly Grid _grid;
    private readonly bool _averagesData;
    private readonly IReadOnlyList<string>? _by;
    private readonly TableInput? _data;

    /// <param name="otherColumns">Names that the quantities use, which are read from the fitted table if it has them.</param>
    public PredictionRows(IStagePlanner stage, string fit, IEnumerable<string> otherColumns)
    {
        _stage = stage.Name;
        _settings = stage.Settings;
        _grid = new Grid(_settings, "grid");
        _averagesData = _settings.Flag("average");
        _by =
            _settings.Has("by") ? _settings.Texts("by")
            : _averagesData ? _grid.Columns
            : null;
        if (_settings.Has("data"))
        {
            _data = stage.TableAt("data");
        }
        else if (_averagesData && stage.StageKinds.GetValueOrDefault(fit) == FittedModelInput.Kind)
        {
            var model = new ModelSettings(fit, stage.SettingsOf(fit)!);
            _data = stage.Table(model.Data, _settings, "fit", whole => FittedRows(model, whole, [.. _by!, .. otherColumns]));
        }
    }

    /// <summary>The columns that the user varied on purpose.</summary>
    public IEnumerable<string> ChosenColumns => _by ?? _grid.Columns;

    public bool AreAveraged => _by is not null;

    public (Table Rows, Cells Cells) Read(IStageRun run, FittedModel model, StageOutput output)
    {
        var data = _data is null ? null : run.Read(_data);
        if (_by is null)
        {
            var (listed, listedCount) = _grid.Cross(data, MostListed);
            return (listed, Cells.OneForEach(listed, listedCount));
        }

        var (rows, count) = _grid.Cross(data is null ? null : Complete(data, model, output), MostAveraged);
        if (_by.FirstOrDefault(column => !rows.Has(column)) is { } absent)
        {
            var advice = Spelling.Suggest(absent, rows.ColumnNames);
            throw _settings.Mistake("by", $"Neither data nor grid has \"{absent}\". {advice}");
        }

        return (rows, Cells.Grouped(rows, count, _by));
    }

    private static Table FittedRows(ModelSettings model, Table whole, IReadOnlyList<string> more)
    {
        var missing = ModelRows.MissingColumns(model, model.RequireColumns(whole));
        var columns = more.Where(whole.Has).Union(model.ColumnsIn(whole)).ToList();
        return whole.Select(columns).Where(row => missing[row].Length == 0).OrderBy(columns);
    }

    /// <summary>One row without a predictor would leave its whole average undefined.</summary>
    private Table Complete(Table data, FittedModel model, StageOutput output)
    {
        var needed = new RowKey(data, model.Columns.Except(_grid.Columns).Where(data.Has));
        var complete = data.Where(needed.IsComplete);
        if (complete.RowCount < data.RowCount)
        {
            var message = $"{_stage} averages {complete.RowCount} of {data.RowCount} rows; the others lack a predictor.";
            output.Report(new Finding(complete.RowCount == 0 ? Severity.Warning : Severity.Note, "rows dropped", message));
        }

        return complete;
    }
}
