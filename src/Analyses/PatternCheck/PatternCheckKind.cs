using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.PatternCheck;

/// <summary>Tests fitted formulas against boosted trees on groups of rows, such as years, that neither has seen.</summary>
public sealed class PatternCheckKind : IStageKind
{
    private const string ClassesTable = "classes";

    public string Name => "pattern_check";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var design = new PatternCheckSettings(
            settings,
            settings.Text("hold_out"),
            settings.Texts("predictors"),
            settings.Integer("folds", 5, min: 2)
        );
        var fits = settings.Texts("fits").Distinct().ToList();
        if (fits.Count == 0)
        {
            settings.Reject("fits", "Name the fits to test, such as [\"fit-growth\"].");
        }

        var pieces = fits.ConvertAll(name => stage.Piece(name, inputs => PlanTest(inputs, name)));
        stage.Gives(StageOutput.Main, ClassesTable);
        return run =>
        {
            Table Gathered(string name) => Table.Stack([.. pieces.Select(piece => run.Read(piece, name))]);
            var scores = Gathered(StageOutput.Main);
            var output = new StageOutput()
                .Add(StageOutput.Main, scores)
                .Add(ClassesTable, Gathered(ClassesTable))
                .Report(pieces.SelectMany(run.FindingsOf));
            foreach (var (model, gain, error) in scores.Texts("model").Zip(scores.Numbers("gain"), scores.Numbers("gain_se")))
            {
                output.Result($"pattern_gain.{model}", gain, error);
            }

            return output;
        };

        StageAction PlanTest(IInputPlanner inputs, string name)
        {
            var fit = FittedModelInput.Declare(inputs, name, settings, "fits");
            var fitted = stage.SettingsOf(name)?.OptionalText("data") ?? name;
            var data = inputs.Table(fitted, settings, "fits", TableViews.CanonicalWhole);
            return run => Test(ModelSettings.NameOf(name), fit.Load(run), run.Read(data), design, run.Work);
        }
    }

    private static StageOutput Test(string name, FittedModel model, Table data, PatternCheckSettings design, Work work)
    {
        var formula = model.Design.Formula;
        if (formula.IsNonLinear || formula.Link != formula.Family.Link)
        {
            throw design.Settings.Mistake(
                "fits",
                $"The model {name} has a non-linear mean or another link than its family's, and cannot be tested here."
            );
        }

        if (formula.Additions.IsCensored)
        {
            throw design.Settings.Mistake(
                "fits",
                $"The model {name} has a censored response, so the errors of its forecasts are not known. Take it out of this "
                    + "list. The residual checks in its own section of the report allow for censoring."
            );
        }

        var unknown = design.Predictors.Append(design.HoldOut).FirstOrDefault(column => !data.Has(column));
        if (unknown is not null)
        {
            throw design.Settings.Mistake(
                unknown == design.HoldOut ? "hold_out" : "predictors",
                $"The data of {name} has no column \"{unknown}\". {Spelling.Suggest(unknown, data.ColumnNames)}"
            );
        }

        var needed = formula.Columns.Append(design.HoldOut).Select(column => data[column]).ToList();
        var weights = HeldOutForecasts.WeightsOf(model, data);
        var rows = data.Where(row => weights[row] > 0 && !needed.Exists(column => column.IsMissing(row)));
        var predictors = model.Columns.Union(design.Predictors).ToList();
        var forecasts = new HeldOutForecasts(model, rows, design.HoldOut);
        if (!forecasts.CanLearn(design.Folds))
        {
            var message =
                $"The model {name} was not tested against trees: its rows, or one of its categories, "
                + $"come from too few values of {design.HoldOut}.";
            return Tables(PatternTables.NewScores().Build(), PatternTables.NewClasses().Build())
                .Report(new Finding(Severity.Note, "not tested", message));
        }

        forecasts.Make(predictors, design.Folds, work);
        var tables = new PatternTables(name, rows, forecasts);
        return Tables(tables.Scores(), tables.Classes(predictors));
    }

    private static StageOutput Tables(Table scores, Table classes) =>
        new StageOutput().Add(StageOutput.Main, scores).Add(ClassesTable, classes);

    /// <summary>The settings that the tests of all the fits share.</summary>
    private sealed record PatternCheckSettings(Settings Settings, string HoldOut, IReadOnlyList<string> Predictors, int Folds);
}
