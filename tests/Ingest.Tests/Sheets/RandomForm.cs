using System.Text;
using static Quadrat.Ingest.Tests.Sheets.SavedFiles;

namespace Quadrat.Ingest.Tests.Sheets;

internal sealed record Sighting(string Tag, int Year, DateTime Seen, double? Height, bool IsAlive);

/// <summary>One random way of keeping a census, with the settings that a user would write for it.</summary>
internal sealed class RandomForm(Random random)
{
    private static readonly string[] Tags = ["007", "#12", "piñon 3", "Max", "Sum", "A,1", "12.10", "B;2"];

    private readonly string _format = Pick(random, ",", ";", "\t", "|", " ", "xlsx", "ods");
    private readonly string _packing = Pick(random, "", "", ".gz", ".zip");
    private readonly string _layout = Pick(random, "long", "files", "sheets", "wide", "two rows");
    private readonly string _dates = Pick(random, "yyyy-MM-dd", "dd/MM/yyyy", "M/d/yy", "d.M.yyyy", "d MMM yyyy", "yy-MM-dd");
    private readonly string _times = Pick(random, "HH:mm", "HH:mm:ss", "h:mm tt");
    private readonly string[] _truths = Pick(random, "1 0", "TRUE FALSE", "Y N", "yes no").Split(' ');
    private readonly string _encoding = Pick(random, "utf-8", "utf-16", "iso-8859-1");
    private readonly string _unit = Pick(random, "", "", " cm");
    private readonly bool _hasDecimalComma = random.Next(2) == 0;
    private readonly bool _wantsTimeApart = random.Next(2) == 0;

    public string Settings
    {
        get
        {
            string Header(string name) =>
                _layout switch
                {
                    "wide" => $"{name}_*",
                    "two rows" => $"* {name}",
                    _ => name,
                };
            var from = _layout switch
            {
                "long" => "",
                "files" => ", from = \"file\"",
                "sheets" => ", from = \"sheet\"",
                _ => ", from = \"heading\"",
            };
            return $$"""
                key = ["tag", "year"]
                take = "all"
                {{(_layout == "sheets" ? "sheet = \"*\"" : "")}}
                {{(_dates == "yy-MM-dd" ? "date_order = \"ymd\"" : "")}}
                [stage.census.columns]
                tag = "text"
                year = { type = "integer"{{from}} }
                seen = { type = "datetime", header = "{{Header("seen")}}"{{(HasTimeApart ? ", time_header = \"time\"" : "")}} }
                height = { type = "real", header = "{{Header("height")}}", unit = "cm" }
                alive = { type = "boolean", header = "{{Header("alive")}}" }
                """;
        }
    }

    private bool IsWorkbook => _format.Length > 1;

    private bool IsWide => _layout is "wide" or "two rows";

    private bool HasTimeApart => _wantsTimeApart && !IsWide;

    public static List<Sighting> Census(Random random) =>
        [
            .. from year in Enumerable.Range(2019, 3)
            from tag in Tags.Index()
            let seen = new DateTime(year, 5, 2 + 4 * tag.Index).AddMinutes(random.Next(24 * 60))
            select new Sighting(
                tag.Item,
                year,
                seen,
                random.Next(6) == 0 ? null : random.Next(1, 300_000) / 100.0,
                random.Next(2) == 0
            ),
        ];

    public override string ToString() => $"\"{_format}\"{_packing}, {_layout}, {_dates} {_times}, {_encoding}";

    public List<(string Name, byte[] Bytes)> Save(List<Sighting> census)
    {
        var years = census.GroupBy(row => row.Year).Select(year => Long($"Year {year.Key}", [.. year])).ToArray();
        return _layout switch
        {
            "long" => [File("census", Long("data", census))],
            "files" => [.. years.Select(year => File($"census {year.Name}", year))],
            "sheets" when IsWorkbook => [File("census", years)],
            "sheets" => [("census.zip", Zip(years.Select(year => ($"{year.Name}.csv", Text(year)))))],
            _ => [File("census", Wide(census))],
        };
    }

    private static string Pick(Random random, params string[] choices) => choices[random.Next(choices.Length)];

    private Grid Long(string name, List<Sighting> rows)
    {
        object?[] header = ["Tag", "year", "height", "alive", "seen", .. HasTimeApart ? ["time"] : Array.Empty<object>()];
        var body = rows.ConvertAll(row => (object?[])[row.Tag, _layout == "long" ? row.Year : null, .. Cells(row)]);
        var cluttered = new List<object?[]> { header };
        Sometimes(() => cluttered.Add([.. header.Select(heading => heading is "height" ? "(cm)" : null)]));
        foreach (var block in body.Zip(rows).Chunk(4))
        {
            cluttered.AddRange(block.Select(row => row.First));
            var sum = Math.Round(block.Sum(row => row.Second.Height ?? 0), 2);
            Sometimes(() => cluttered.Add([Pick(random, "# next plot", "* measured late")]));
            if (_unit == "" && _wantsTimeApart)
            {
                cluttered.Add([
                    .. header.Select(heading =>
                        heading is "Tag" ? "Subtotal"
                        : heading is "height" ? (object)sum
                        : null
                    ),
                ]);
            }
        }

        Sometimes(() =>
            cluttered.AddRange([
                [],
                ["Typed from the sheets in May."],
            ])
        );
        Sometimes(() =>
            cluttered.InsertRange(
                0,
                [
                    ["Census of the north slope"],
                    [],
                ]
            )
        );
        return new Grid(name, cluttered);
    }

    private Grid Wide(List<Sighting> census)
    {
        string[] names = ["height", "alive", "seen"];
        var columns = census
            .Select(row => row.Year)
            .Distinct()
            .SelectMany(year => names.Select(name => (Year: year, Name: name)))
            .ToList();
        List<object?[]> header =
            _layout == "wide"
                ?
                [
                    ["tag", .. columns.Select(column => $"{column.Name}_{column.Year}")],
                ]
                :
                [
                    [null, .. columns.Select(column => column.Name == names[0] ? (object)column.Year : null)],
                    ["tag", .. columns.Select(column => column.Name)],
                ];
        var body = census.GroupBy(row => row.Tag).Select(plant => (object?[])[plant.Key, .. plant.SelectMany(Cells)]);
        return new Grid("data", [.. header, .. body]);
    }

    private object?[] Cells(Sighting row)
    {
        object? height = _unit == "" || row.Height is null ? row.Height : $"{Number(row.Height.Value)}{_unit}";
        object alive = IsWorkbook && _truths[0] == "TRUE" ? row.IsAlive : _truths[row.IsAlive ? 0 : 1];
        var isStored = IsWorkbook && _dates == "yyyy-MM-dd";
        object[] seen = (HasTimeApart, isStored) switch
        {
            (true, true) => [row.Seen.Date, row.Seen.TimeOfDay],
            (true, false) => [row.Seen.ToString(_dates), row.Seen.ToString(_times)],
            (false, true) => [row.Seen],
            (false, false) => [row.Seen.ToString($"{_dates} {_times}")],
        };
        return [height, alive, .. seen];
    }

    private void Sometimes(Action add)
    {
        if (random.Next(3) == 0)
        {
            add();
        }
    }

    private string Number(double value) => _hasDecimalComma ? $"{value}".Replace('.', ',') : $"{value}";

    private (string Name, byte[] Bytes) File(string stem, params Grid[] sheets)
    {
        var name = $"{stem}.{(IsWorkbook ? _format : "csv")}";
        var bytes = _format switch
        {
            "xlsx" => Xlsx(sheets),
            "ods" => Ods(sheets),
            _ => Text(sheets[0]),
        };
        return (
            name + _packing,
            _packing switch
            {
                ".gz" => Gzip(bytes),
                ".zip" => Zip((name, bytes)),
                _ => bytes,
            }
        );
    }

    private byte[] Text(Grid sheet)
    {
        string Cell(object? cell)
        {
            var text = cell is double number ? Number(number) : $"{cell}";
            return text.Contains(_format) || (text == "" && _format == " ") ? $"\"{text}\"" : text;
        }

        var encoding = Encoding.GetEncoding(_encoding);
        var lines = sheet.Rows.Select(row => string.Join(_format, row.Select(Cell)));
        return [.. encoding.GetPreamble(), .. encoding.GetBytes(string.Join(Pick(random, "\n", "\r\n"), lines))];
    }
}
