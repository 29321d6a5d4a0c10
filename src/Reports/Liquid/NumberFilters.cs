using Fluid;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Liquid;

/// <summary>Arithmetic and formats that keep double precision and carry the mark of an unreliable number along.</summary>
internal static class NumberFilters
{
    public static void AddTo(FilterCollection filters)
    {
        Format("number", (value, digits) => NumberText.Significant(value, Math.Max(1, digits ?? NumberText.UsualDigits)));
        Format("fixed", (value, decimals) => NumberText.Fixed(value, decimals ?? 2));
        Format("percent", (value, decimals) => NumberText.Percent(value, decimals ?? 0));
        Format("probability", (value, _) => NumberText.Probability(value));
        Format("exact", (value, _) => NumberText.Exact(value));
        Arithmetic("plus", (a, b) => a + b);
        Arithmetic("minus", (a, b) => a - b);
        Arithmetic("times", (a, b) => a * b);
        Arithmetic("divided_by", (a, b) => a / b);
        Arithmetic("modulo", (a, b) => a % b);
        Arithmetic("at_least", Math.Max);
        Arithmetic("at_most", Math.Min);
        Arithmetic("abs", (a, _) => Math.Abs(a));
        Arithmetic("floor", (a, _) => Math.Floor(a));
        Arithmetic("ceil", (a, _) => Math.Ceiling(a));
        Arithmetic("exp", (a, _) => Math.Exp(a));
        Arithmetic("round", (a, decimals) => Math.Round(a, Places(decimals) ?? 0, MidpointRounding.AwayFromZero));
        Summary("sum", values => values.Sum());
        Summary("min", values => values.DefaultIfEmpty(double.NaN).Min());
        Summary("max", values => values.DefaultIfEmpty(double.NaN).Max());
        filters.AddFilter("like", (input, arguments, _) => Like(Quantity.Of(input), Quantity.Of(arguments.At(0)).Value));
        filters.AddFilter("plural", (input, arguments, _) => Plural(Quantity.Of(input), arguments));

        void Format(string name, Func<double, int?, string> format) => filters.AddFilter(name, (input, arguments, _) =>
            {
                var number = Quantity.Of(input);
                var places = Places(Quantity.Of(arguments.At(0)).Value);
                return number.Shown(format(number.Value, places));
            });

        void Arithmetic(string name, Func<double, double, double> apply) => filters.AddFilter(name, (input, arguments, _) =>
            {
                var a = Quantity.Of(input);
                var b = Quantity.Of(arguments.At(0));
                return new Quantity(apply(a.Value, b.Value)) { Unreliable = a.Unreliable || b.Unreliable };
            });

        void Summary(string name, Func<IEnumerable<double>, double> apply) =>
            filters.AddFilter(name, (input, arguments, context) =>
            {
                var list = arguments.Count > 0 ? RowFilters.Map(input, arguments, context) : input;
                var cells = list.Enumerate(context).Select(Quantity.Of).Where(cell => !cell.IsNil()).ToList();
                return new Quantity(apply(cells.Select(cell => cell.Value))) { Unreliable = cells.Any(cell => cell.Unreliable) };
            });
    }

    private static int? Places(double count) => double.IsNaN(count) ? null : (int)Math.Clamp(count, 0, 15);

    private static TextValue Like(Quantity number, double model) =>
        number.Shown(NumberText.Significant(number.Value, Math.Max(NumberText.UsualDigits, NumberText.DigitsOf(model))));

    private static TextValue Plural(Quantity count, FilterArguments nouns)
    {
        var many = nouns.Count > 1 ? nouns.At(1) : TextValue.Join([nouns.At(0), TextValue.Literal("s")]);
        var isCount = double.IsInteger(count.Value) && count.Value >= 0;
        var number = count.Shown(isCount ? $"{count.Value:N0}" : NumberText.Significant(count.Value));
        return TextValue.Join([number, TextValue.Literal(" "), count.Value == 1 ? nouns.At(0) : many]);
    }
}
