//! Fields as CSV, out and back in, as spreadsheets and people really save it.

use super::{Edit, FrameEdit};
use crate::error::{Fault, Result};
use crate::metadata::{Field, text};
use crate::photo::Photo;
use crate::photo::reading::Fields;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// Tells Excel that the text is UTF-8.
pub(crate) const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// Whether a spreadsheet would run this text, or would once its leading apostrophes were gone.
fn looks_like_formula(cell: &str) -> bool {
    cell.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r']) && cell != "-1"
}

fn line(cells: impl IntoIterator<Item = String>) -> String {
    let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    let guarded = cells.into_iter().map(|cell| if looks_like_formula(&cell) { format!("'{cell}") } else { cell });
    let bytes = writer.write_record(guarded).ok().and_then(|()| writer.into_inner().ok());
    String::from_utf8_lossy(&bytes.unwrap_or_default()).into_owned()
}

pub(crate) fn header() -> String {
    line(["file"].into_iter().chain(Field::all().map(Field::name)).chain(["frame"]).map(str::to_owned))
}

/// One line a frame. A value that could not be read back in, such as half a date, is left out.
pub(crate) fn rows(photo: &Photo) -> String {
    let frames: Vec<&Fields> =
        photo.frames.iter().filter(|frame| !frame.is_companion).map(|frame| &frame.fields).collect();
    let (path, is_burst) = (&photo.path, frames.len() > 1);
    let row = |(index, fields): (usize, &Fields)| {
        let cell = |field: Field| {
            Some(fields.get(field).join("; "))
                .filter(|cell| field.is_text() || field.parse(cell).is_ok())
                .unwrap_or_default()
        };
        let frame = if is_burst { (index + 1).to_string() } else { String::new() };
        line([path.to_string_lossy().into_owned()].into_iter().chain(Field::all().map(cell)).chain([frame]))
    };
    frames.into_iter().enumerate().map(row).collect()
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sheet {
    /// Each file once, in the order of its first row.
    pub files: Vec<(PathBuf, Vec<FrameEdit>)>,
    /// Rows that cannot be used, each with its line number and the reason.
    pub problems: Vec<String>,
    /// Guesses and omissions that the user should know of.
    pub notices: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Column {
    File,
    Frame,
    Field(Field),
    Other,
}

impl Column {
    fn named(heading: &str) -> Self {
        let field = match heading.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase().as_str() {
            "file" | "filename" | "path" | "filepath" | "sourcefile" => return Self::File,
            "frame" => return Self::Frame,
            "description" => Some(Field::Caption),
            "byline" | "artist" | "author" | "photographer" | "creators" => Some(Field::Creator),
            "keyword" => Some(Field::Keywords),
            "rights" | "copyrightnotice" => Some(Field::Copyright),
            other => Field::named(other),
        };
        field.map_or(Self::Other, Self::Field)
    }
}

impl Sheet {
    /// Paths in the sheet are relative to it. `charset` overrules the guess for text that is not Unicode.
    pub(crate) fn read(path: &Path, charset: Option<text::Charset>) -> Result<Self> {
        let mut sheet = Self::default();
        let text = sheet.decode(&std::fs::read(path)?, charset)?;
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let found = [b',', b';', b'\t', b'|']
            .into_iter()
            .filter_map(|separator| find_header(&text, separator).map(|found| (separator, found)));
        let (separator, (skip, headings)) = found.min_by_key(|(_, (skip, _))| *skip).ok_or_else(|| {
            Fault::refused(
                "no header row was found; it needs a “file” column and at least one field, such as “caption”",
            )
        })?;
        let columns: Vec<Column> = headings.iter().map(Column::named).collect();
        for (index, (column, heading)) in columns.iter().zip(&headings).enumerate() {
            match column {
                Column::Other if !heading.trim().is_empty() => {
                    sheet.notices.push(format!("the column “{}” is no field, and is ignored", heading.trim()))
                }
                Column::Other => {}
                _ if columns[..index].contains(column) => {
                    return Err(Fault::refused(format!("two columns are both “{}”", heading.trim())));
                }
                _ => {}
            }
        }
        let mut places = HashMap::new();
        for (line, record) in records(&text, separator).skip(skip + 1) {
            if has_open_quote(&text, &record, separator) {
                return Err(Fault::refused(format!("line {line}: a quotation mark is never closed")));
            }
            if record.iter().all(|cell| cell.trim_matches([' ', '\u{A0}', '\u{1A}']).is_empty()) || record == headings {
                continue;
            }
            let row = parse_row(&columns, &record, crate::platform::folder_of(path));
            if let Err(why) = row.and_then(|(file, edits)| sheet.add(&mut places, file, edits)) {
                sheet.problems.push(format!("line {line}: {why}"));
            }
        }
        Ok(sheet)
    }

    fn decode(&mut self, bytes: &[u8], chosen: Option<text::Charset>) -> Result<String> {
        let unmarked = match bytes {
            [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, ..] => {
                return Err(Fault::refused("this is a workbook; save it as CSV first"));
            }
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                return Err(Fault::refused("UTF-32 is not read; save the sheet as UTF-8"));
            }
            [_, 0, _, 0, ..] => Some((UTF_16LE, 0)),
            [0, _, 0, _, ..] => Some((UTF_16BE, 0)),
            _ => None,
        };
        if let Some(line) = stray_byte_line(bytes).filter(|_| chosen.is_none() && unmarked.is_none()) {
            return Err(Fault::refused(format!("line {line}: the sheet is UTF-8, apart from a stray byte here")));
        }
        let (charset, skip) = Encoding::for_bom(bytes).or(unmarked).unwrap_or_else(|| {
            let legacy = text::legacy_charset(&[bytes, b"\n"].concat(), chosen);
            let guessed = legacy.filter(|_| chosen.is_none());
            self.notices.extend(guessed.map(|charset| {
                format!("the sheet is not Unicode; it was read as {}, which is a guess", charset.name())
            }));
            (legacy.unwrap_or(encoding_rs::UTF_8), 0)
        });
        let text = charset.decode_without_bom_handling_and_without_replacement(&bytes[skip..]);
        Ok(text
            .ok_or_else(|| Fault::refused(format!("the sheet is not valid {}", charset.name())))?
            .replace(BYTE_ORDER_MARK, ""))
    }

    fn add(&mut self, places: &mut HashMap<PathBuf, usize>, file: PathBuf, edits: Vec<FrameEdit>) -> Result<()> {
        let place = *places.entry(file.canonicalize()?).or_insert(self.files.len());
        if place == self.files.len() {
            self.files.push((file, Vec::new()));
        }
        let (file, earlier) = &mut self.files[place];
        let field =
            |edit: &FrameEdit| if let Edit::Set { field, .. } = edit.edit { Some((edit.frame, field)) } else { None };
        if edits.iter().any(|new| earlier.iter().any(|old| field(old) == field(new) && old != new)) {
            return Err(Fault::refused(format!("an earlier row says something else about {}", file.display())));
        }
        earlier.extend(edits);
        Ok(())
    }
}

/// Reading nearly valid UTF-8 as a code page would garble every accent in it.
fn stray_byte_line(bytes: &[u8]) -> Option<usize> {
    let sound = std::str::from_utf8(bytes).err()?.valid_up_to();
    let accents: usize = bytes.utf8_chunks().map(|run| run.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let strays: usize = bytes.utf8_chunks().map(|run| run.invalid().len()).sum();
    (accents >= strays).then(|| 1 + memchr::memchr_iter(b'\n', &bytes[..sound]).count())
}

fn records(text: &str, separator: u8) -> impl Iterator<Item = (u64, csv::StringRecord)> {
    let reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    reader.into_records().map_while(Result::ok).map(|record| {
        // A record's position is that of any blank lines before it.
        let (line, byte) = record.position().map_or((0, 0), |place| (place.line(), place.byte() as usize));
        (line + text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count() as u64, record)
    })
}

/// How many records come before the header, and the header.
fn find_header(text: &str, separator: u8) -> Option<(usize, csv::StringRecord)> {
    let is_header = |record: &csv::StringRecord| {
        let columns: Vec<Column> = record.iter().map(Column::named).collect();
        columns.contains(&Column::File) && columns.iter().any(|column| matches!(column, Column::Field(_)))
    };
    records(text, separator).map(|(_, record)| record).take(50).enumerate().find(|(_, record)| is_header(record))
}

/// An unclosed quotation mark swallows the rows after it into one cell, which the reader does not report.
fn has_open_quote(text: &str, record: &csv::StringRecord, separator: u8) -> bool {
    let rest = record.position().map_or(&[][..], |place| &text.as_bytes()[place.byte() as usize..]);
    let closed = |cell: &str| {
        let quoted = format!("\"{}\"", cell.replace('"', "\"\""));
        let after = memchr::memmem::find(rest, quoted.as_bytes())
            .map(|at| rest[at + quoted.len()..].iter().find(|&&byte| byte != b' '));
        after.is_some_and(|next| next.is_none_or(|&next| next == separator || next == b'\n'))
    };
    record.iter().any(|cell| cell.contains('\n') && !closed(cell))
}

fn parse_row(columns: &[Column], record: &csv::StringRecord, folder: &Path) -> Result<(PathBuf, Vec<FrameEdit>)> {
    if record.iter().skip(columns.len()).any(|cell| !cell.trim().is_empty()) {
        return Err(Fault::refused(
            "there are more cells than columns; put text that holds the separator in quotation marks",
        ));
    }
    let (mut file, mut frame, mut edits) = (None, None, Vec::new());
    for (column, raw) in columns.iter().zip(record) {
        if raw.starts_with(' ') && raw.trim_start().starts_with('"') {
            return Err(Fault::refused("a space stands before a quotation mark; remove it"));
        }
        let cell = raw.trim();
        let cell = cell.strip_prefix('\'').filter(|rest| looks_like_formula(rest) || *rest == "-1").unwrap_or(cell);
        match *column {
            _ if cell.is_empty() => {}
            Column::File => file = Some(cell),
            Column::Frame => {
                let number = cell.trim_end_matches(".0").parse::<usize>().ok().and_then(|number| number.checked_sub(1));
                frame = Some(
                    number.ok_or_else(|| Fault::refused(format!("frame takes a whole number from 1, not “{cell}”")))?,
                );
            }
            Column::Field(_) if ["#NAME?", "#VALUE!", "#REF!", "#N/A", "#DIV/0!"].contains(&cell) => {
                return Err(Fault::refused(format!("a cell holds the spreadsheet's error {cell}")));
            }
            Column::Field(field) => edits.push(Edit::Set { field, values: field.parse(cell)? }),
            Column::Other => {}
        }
    }
    let name = file.ok_or_else(|| Fault::refused("the row names no file"))?;
    let path = [name.to_owned(), name.replace('\\', "/")]
        .into_iter()
        .map(|name| folder.join(name))
        .find(|path| path.is_file());
    let path =
        path.ok_or_else(|| Fault::refused(format!("there is no file “{name}” (paths are relative to the sheet)")))?;
    Ok((path, edits.into_iter().map(|edit| FrameEdit { frame, edit }).collect()))
}
