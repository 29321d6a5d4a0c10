using Quadrat.Core.Problems;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sheets;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Rows;

/// <summary>
/// Fetches the text of each declared column for a sheet's current row: from its cell, from two, or from a name.
/// </summary>
/// <param name="fileName">The name of the raw file, or of the one being read in an archive of several.</param>
internal sealed class RowCells(Sheet sheet, Header header, IReadOnlyList<DeclaredColumn> columns, string fileName)
{
    private readonly bool _isPlainText =
        sheet.Separator is not null && columns.All(column => column is { From: null, TimeHeader: null });
    private readonly string?[] _fromNames = new string?[columns.Count];

    public void Fill(RawRow row)
    {
        row.Start(sheet.Line);
        var positions = row.Layout.Positions;
        for (var index = 0; index < positions.Length; index++)
        {
            if (_isPlainText)
            {
                row.Set(index, positions[index] == Header.Absent ? [] : sheet[positions[index]], CellOrigin.Written);
            }
            else
            {
                FillAnyCell(row, index, positions[index]);
            }
        }
    }

    private void FillAnyCell(RawRow row, int index, int position)
    {
        var column = columns[index];
        if (column.From is { } part)
        {
            if (part.Kind == NameKind.Heading)
            {
                row.Set(index, row.Layout.Value, CellOrigin.Stored);
            }
            else
            {
                _fromNames[index] ??= FromName(column, part);
                row.Set(index, _fromNames[index], CellOrigin.Stored);
            }
        }
        else if (position == Header.Absent)
        {
            row.Set(index, [], CellOrigin.Written);
        }
        else if (header.TimePositions[index] != Header.Absent)
        {
            row.Set(index, DateWithTime(column, position, header.TimePositions[index]), CellOrigin.Written);
        }
        else
        {
            var origin = OriginOf(position);
            row.Set(
                index,
                column is { Type: CellType.Text, IsVerbatim: false } ? sheet.Shown(position) : sheet[position],
                origin
            );
        }
    }

    private CellOrigin OriginOf(int position)
    {
        if (!sheet.IsTyped(position))
        {
            return CellOrigin.Written;
        }

        return sheet.IsPercentage(position) ? CellOrigin.Percentage : CellOrigin.Stored;
    }

    private string DateWithTime(DeclaredColumn column, int datePosition, int timePosition)
    {
        var date = DateReader.DayPart(new string(sheet[datePosition]));
        var time = sheet[timePosition];
        if (column.MeansMissing(date) || column.MeansMissing(time))
        {
            return date;
        }

        return TimesOfDay.Read(time) is { } timeOfDay ? $"{date} {TimesOfDay.Write(timeOfDay)}" : $"{date} {time}";
    }

    private string FromName(DeclaredColumn column, NamePart part)
    {
        // A sheet that is exported by itself leaves its name to the file.
        var isSheets = part.Kind == NameKind.Sheet && sheet.Name is not null;
        var path = part.LooksAtFolders ? fileName : Path.GetFileName(fileName);
        var name = isSheets ? TableExtensions.Stem(sheet.Name!) : TableExtensions.AnyStem(path);
        var value = part.In(name) ?? (isSheets ? null : part.In(path));
        if (value is null && !column.IsOptional)
        {
            var message =
                $"The column {column.Name} cannot be told from the name {CellText.Quote(name)}. "
                + $"Rename the {(isSheets ? "sheet" : "file")}, "
                + "or give the column a pattern with brackets around its value, such as \"census_(*)_*\".";
            throw new BadDataException("unreadable name", message, sheet.File.Path);
        }

        return value ?? "";
    }
}
