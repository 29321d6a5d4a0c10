using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Posterior;

/// <summary>What a numeric column was in the rows that were fitted.</summary>
public sealed record CovariateRange(double Mean, double Min, double Max);

/// <summary>A fit's <c>model</c> table: all that prediction needs besides the draws.</summary>
internal static class ModelDescription
{
    public static Table Write(ModelDesign design, Table rows)
    {
        var formula = design.Formula;
        var table = new TableBuilder("key", "name", "value")
            .Add("family", "", formula.Family.Name)
            .Add("link", "", formula.Link.Name);
        foreach (var text in formula.Texts)
        {
            table.Add("formula", "", text);
        }

        foreach (var name in formula.Columns)
        {
            if (design.FactorLevels.TryGetValue(name, out var levels))
            {
                foreach (var level in levels)
                {
                    table.Add("level", name, level);
                }
            }

            if (rows[name] is NumberColumn && design.IsReadAsNumber(name))
            {
                var values = rows.Numbers(name).Where(value => !double.IsNaN(value)).DefaultIfEmpty(0).ToList();
                table.Add("mean", name, values.Average()).Add("min", name, values.Min()).Add("max", name, values.Max());
            }
        }

        foreach (var (label, constants) in formula.FittedConstants.Known)
        {
            table.Add("constants", label, string.Join(' ', constants));
        }

        return table.Build();
    }

    public static FittedModel Read(Table model, Table draws)
    {
        var facts = model
            .Texts("key")
            .Zip(model.Texts("name"), model.Texts("value"))
            .ToLookup(fact => (Key: fact.First, Name: fact.Second ?? ""), fact => fact.Third ?? "");
        var constants = NamesWith("constants")
            .ToDictionary(name => name, name => One("constants", name).Split(' ').Select(double.Parse).ToArray());
        var formula = new ModelFormula(
            [.. facts[("formula", "")]],
            Family.Named(One("family")),
            Link.Named(One("link")),
            new FittedConstants(constants)
        );
        var levels = NamesWith("level").ToDictionary(name => name, name => facts[("level", name)].ToArray());
        var ranges = NamesWith("mean").ToDictionary(name => name, RangeOf);
        return new FittedModel(new ModelDesign(formula, levels, ranges.Keys), draws, ranges);

        CovariateRange RangeOf(string name) => new(Number("mean", name), Number("min", name), Number("max", name));

        double Number(string key, string name) => double.Parse(One(key, name));

        string One(string key, string name = "") => facts[(key, name)].Single();

        IEnumerable<string> NamesWith(string key) => facts.Where(fact => fact.Key.Key == key).Select(fact => fact.Key.Name);
    }
}
