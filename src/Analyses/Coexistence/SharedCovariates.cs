using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Coexistence;

/// <summary>One species' fit under one density function, and the number of its plots.</summary>
internal sealed record SpeciesModel(AnnualPlant Plant, DensityFunction Function, FittedModel Model, int PlotCount);

/// <summary>
/// One value of each covariate for every species. Species that compete share their ground, so holding each at the mean of
/// its own plots would mistake a difference in sampling for one in fitness.
/// </summary>
internal sealed class SharedCovariates
{
    public const string TableName = "covariates";

    private const string Key = "at";

    private readonly CoexistenceDesign _design;
    private readonly IReadOnlyList<SpeciesModel> _models;
    private readonly Settings _chosen;
    private readonly OrderedDictionary<string, string> _values = [];

    /// <param name="chosen">The section from <see cref="Declare"/>.</param>
    public SharedCovariates(CoexistenceDesign design, Settings chosen, IReadOnlyList<SpeciesModel> models)
    {
        _design = design;
        _chosen = chosen;
        _models = models;
        var used = models.SelectMany(fit => fit.Model.Columns).Except(design.Neighbours);
        var covariates = used.Where(name => name != design.Environments.Column).ToList();
        if (chosen.Keys.Except(covariates).FirstOrDefault() is { } unknown)
        {
            throw chosen.Mistake(unknown, $"No fit has the covariate \"{unknown}\". {Spelling.Suggest(unknown, covariates)}");
        }

        foreach (var name in covariates)
        {
            _values[name] = chosen.Has(name) ? $"{chosen.Find(name)!.Value}" : Typical(name);
        }
    }

    /// <summary>Reads the values that the user chose.</summary>
    public static Settings Declare(Settings settings)
    {
        var chosen = settings.Section(Key);
        foreach (var name in chosen.Keys.Where(name => !chosen.IsNumber(name)))
        {
            chosen.Text(name);
        }

        return chosen;
    }

    /// <summary>Some like rows, with every column that the model needs besides the neighbours.</summary>
    public IEnumerable<Column> Columns(FittedModel model, string environment, int rows)
    {
        foreach (var name in model.Columns.Except(_design.Neighbours))
        {
            var value = _values.GetValueOrDefault(name, environment);
            yield return model.Levels(name) is null
                ? new NumberColumn(name, Enumerable.Repeat(Number(name, value), rows).ToArray())
                : new TextColumn(name, Enumerable.Repeat(value, rows));
        }
    }

    public void AddTo(StageOutput output)
    {
        var table = new TableBuilder("covariate", "value", "chosen");
        foreach (var (name, value) in _values)
        {
            table.Add(name, value, _chosen.Has(name));
            output.Report(Extrapolations(name, value));
        }

        output.Add(TableName, table.Build());
        if (_design.Environments is { Column: { } column, Names: var environments })
        {
            output.Report(environments.SelectMany(environment => Extrapolations(column, environment)));
            if (environments.Count > 1 && !UsersOf(column).Any())
            {
                var message = $"No fit has a term in \"{column}\", so every environment gets the same outcome. Add one.";
                output.Report(new Finding(Severity.Warning, "environment not fitted", message));
            }
        }
    }

    private IEnumerable<SpeciesModel> UsersOf(string name) => _models.Where(fit => fit.Model.Columns.Contains(name));

    /// <summary>The mean over all species' plots, or the first level that every fit has seen.</summary>
    private string Typical(string name)
    {
        var levels = UsersOf(name).Select(fit => fit.Model.Levels(name)).OfType<IEnumerable<string>>().ToList();
        if (levels.Count > 0)
        {
            return levels.Aggregate(Enumerable.Intersect).FirstOrDefault()
                ?? throw new BadDataException(
                    "no shared level",
                    $"No level of {name} has plots of every species, so the species cannot be compared in one place. "
                        + $"Make it a group effect, (1 | {name}), or leave it out of the formulas."
                );
        }

        var species = UsersOf(name).DistinctBy(fit => fit.Plant).ToList();
        var total = species.Sum(fit => fit.PlotCount * fit.Model.Covariate(name)!.Mean);
        return $"{total / species.Sum(fit => fit.PlotCount):G12}";
    }

    private IEnumerable<Finding> Extrapolations(string name, string value)
    {
        foreach (var fit in UsersOf(name).Where(fit => fit.Model.Levels(name) is null).DistinctBy(fit => fit.Plant))
        {
            var range = fit.Model.Covariate(name)!;
            var number = Number(name, value);
            var rounding = 1e-9 * Math.Abs(number);
            if (number < range.Min - rounding || number > range.Max + rounding)
            {
                yield return new Finding(
                    Severity.Warning,
                    "outside the plots",
                    $"The species are compared at {name} = {number:G4}, but the plots of {fit.Plant.Name} run from "
                        + $"{range.Min:G4} to {range.Max:G4}. Its fecundity there is extrapolated."
                );
            }
        }
    }

    private double Number(string name, string value)
    {
        if (double.TryParse(value, out var number) && double.IsFinite(number))
        {
            return number;
        }

        var message = $"The fits take {name} as a number, and \"{value}\" is not one. Give a finite number.";
        throw _values.ContainsKey(name)
            ? _chosen.Mistake(name, message)
            : _design.Environments.Settings.Mistake(Environments.Key, message);
    }
}
