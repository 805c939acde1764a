//! `cutline table`: fields as CSV.

use crate::cli::arguments::Inputs;
use crate::cli::console::Console;
use crate::edit::sheet;
use crate::photo::Photo;

pub(super) fn run(inputs: &Inputs, console: &mut Console) {
    let mark = if console.is_terminal() { "" } else { sheet::BYTE_ORDER_MARK };
    print(&format!("{mark}{}", sheet::header()), console);

    let rows_of = |photo: Photo| sheet::rows(&photo);
    console.each_photo(inputs, rows_of, |console, path, rows| {
        if let Some(rows) = console.attempt(path, rows) {
            print(&rows, console);
        }
    });
}

/// A terminal gets control characters spelled out, and a file gets the CSV as it is.
fn print(rows: &str, console: &mut Console) {
    if console.is_terminal() {
        for row in rows.split_terminator("\r\n") {
            console.line(row);
        }
    } else {
        console.raw(rows.as_bytes());
    }
}
