//! Excel workbooks.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::grid::{Grid, MOST_COLUMNS, Row};
use crate::common::figures::rounded;
use crate::common::problem::Problem;
use crate::files::archive::Archive;
use crate::files::check_count;

const MOST_SHEETS: usize = 200;
const MOST_CELLS: usize = 10_000_000;
/// A workbook stores a text once, however many cells show it.
const MOST_TEXT_BYTES: usize = 64 << 20;

pub fn unsupported() -> Problem {
    let cause = "This is not a kind of table that Windrow reads";
    Problem::with("", cause, "Save it as XLSX with no password, or as CSV, or copy the cells and paste them")
}

/// The sheets that are not hidden or empty.
pub fn read(bytes: &[u8]) -> Result<Vec<Grid>, Problem> {
    let mut archive = Archive::open(bytes)?;
    archive.check_size()?;
    if archive.ending(&["workbook.xml"]).is_empty() {
        return Err(unsupported());
    }
    let damaged = |error| Problem::with("", format!("The workbook is damaged ({error})"), "Save it again, or as CSV");
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().iter();
    let shown = sheets.filter(|sheet| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = shown.map(|sheet| sheet.name.clone()).collect();
    check_count(names.len(), MOST_SHEETS, "sheets")?;
    let (mut grids, mut text_bytes) = (Vec::<Grid>::new(), 0);
    for name in names {
        // Cell by cell, because a range is as large as its farthest cell makes it.
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
        let is_percent: Vec<bool> =
            formats.map(|format| format.is_some_and(|format| scales(&format.format_code))).collect();
        let (mut grid, mut row) = (Grid::default(), Row::default());
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let Some((text, is_exact)) = content(cell.get_value(), is_percent.get(style) == Some(&true)) else {
                continue;
            };
            let (number, column) = ((cell.get_position().0 as usize).saturating_add(1), cell.get_position().1 as usize);
            text_bytes += text.len();
            check_count(text_bytes, MOST_TEXT_BYTES, "bytes of text")?;
            check_count(column.saturating_add(1), MOST_COLUMNS, "columns")?;
            if number != row.number {
                grid.push(std::mem::replace(&mut row, Row { number, ..Row::default() }))?;
            }
            if column < row.cells.len() {
                return Err(Problem::with(
                    format!("row {number}"),
                    "Its cells are out of order",
                    "Save the workbook again",
                ));
            }
            (row.cells.len()..column).for_each(|_| row.cells.push_field(""));
            row.cells.push_field(&text);
            row.exact.extend(is_exact.then_some(column));
        }
        grid.push(row)?;
        grid.name = name;
        grids.extend((!grid.rows.is_empty()).then_some(grid));
        check_count(grids.iter().map(Grid::cells).sum(), MOST_CELLS, "cells")?;
    }
    Ok(grids)
}

/// Whether a number format shows 0.125 as 12.5%. A quoted or escaped percent sign is only a label.
fn scales(format: &str) -> bool {
    format.replace("\\%", "").split('"').step_by(2).any(|code| code.contains('%'))
}

/// A cell as the spreadsheet shows it, and whether it is a true number.
fn content(cell: &DataRef, is_percent: bool) -> Option<(String, bool)> {
    let number = |value: f64| {
        // A formula's result has dust past the 15 digits that a spreadsheet shows.
        let value = format!("{value:.14e}").parse().unwrap_or(value);
        (if is_percent { format!("{}%", rounded(value * 100.0, 9)) } else { value.to_string() }, true)
    };
    Some(match cell {
        DataRef::Empty => return None,
        DataRef::Int(value) => number(*value as f64),
        DataRef::Float(value) => number(*value),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => (text.clone(), false),
        DataRef::SharedString(text) => (String::from(*text), false),
        DataRef::Bool(value) => (value.to_string(), false),
        DataRef::Error(error) => (error.to_string(), false),
        DataRef::DateTime(date) if (0.0..3e6).contains(&date.as_f64()) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            (format!("{year}-{month:02}-{day:02}"), false)
        }
        DataRef::DateTime(_) => ("#DATE".into(), false),
    })
}
