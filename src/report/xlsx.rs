//! A report as an Excel workbook, whose cells have types, so that text needs no guard.

use std::io::Write;

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, IgnoreError, Workbook, Worksheet, XlsxError};

use super::sheet::{Cell, Sheet};
use crate::error::{Error, ErrorKind, Result};
use crate::warning::{Position, WarningKind, Warnings};

/// The most characters that Excel allows in a cell.
const LONGEST_TEXT: usize = 32_767;
/// The width, in characters, beyond which a column does not grow to fit its text.
const WIDEST_COLUMN: usize = 50;
/// Room beside a heading for the filter's button.
const BUTTON_WIDTH: usize = 3;

pub fn write(sheet: &impl Sheet, title: &str, out: &mut dyn Write, warnings: &mut Warnings) -> Result<()> {
    let bytes = workbook(sheet, title, warnings).map_err(|error| {
        let message = match error {
            XlsxError::RowColumnLimitError => "the report has more rows than a workbook holds; write CSV".to_owned(),
            other => format!("the workbook cannot be made: {other}"),
        };
        Error::new(ErrorKind::Limit, Position::File, message)
    })?;
    Ok(out.write_all(&bytes)?)
}

fn workbook(sheet: &impl Sheet, title: &str, warnings: &mut Warnings) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // A workbook must have a date. A fixed one keeps its bytes the same from run to run.
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    fill(workbook.add_worksheet().set_name(title)?, sheet, warnings)?;
    workbook.save_to_buffer()
}

fn fill<S: Sheet>(worksheet: &mut Worksheet, sheet: &S, warnings: &mut Warnings) -> Result<(), XlsxError> {
    // The text format keeps `0402` as it is even when someone edits the cell.
    let (bold, literal) = (Format::new().set_bold(), Format::new().set_num_format("@"));
    worksheet.write_row_with_format(0, 0, S::COLUMNS.iter().copied(), &bold)?;
    let mut widths: Vec<_> = S::COLUMNS.iter().map(|heading| heading.len() + BUTTON_WIDTH).collect();
    let mut row = 0;
    for cells in sheet.rows() {
        row += 1;
        for ((cell, width), column) in cells.into_iter().zip(&mut widths).zip(0..) {
            match cell {
                Cell::Empty => {}
                Cell::Number(number) => {
                    *width = (*width).max(number.to_string().len());
                    worksheet.write_number(row, column, number)?;
                }
                Cell::Text(text) if text.is_empty() => {}
                Cell::Text(mut text) => {
                    if let Some((end, _)) = text.char_indices().nth(LONGEST_TEXT) {
                        text.truncate(end);
                        let (heading, row) = (S::COLUMNS[usize::from(column)], row + 1);
                        let subject = format_args!("{heading} in row {row}, beyond {LONGEST_TEXT} characters");
                        warnings.add(WarningKind::Unrepresentable, Position::File, subject);
                    }
                    *width = (*width).max(text.chars().count());
                    worksheet.write_string_with_format(row, column, text, &literal)?;
                }
            }
        }
    }
    let last_column = S::COLUMNS.len() as u16 - 1;
    for (width, column) in widths.into_iter().zip(0..) {
        worksheet.set_column_width(column, (width.min(WIDEST_COLUMN) + 1) as f64)?;
    }
    worksheet.set_freeze_panes(1, 0)?.autofilter(0, 0, row, last_column)?;
    worksheet.ignore_error_range(0, 0, row, last_column, IgnoreError::NumberStoredAsText)?;
    Ok(())
}
