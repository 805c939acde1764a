//! Builds files with each maker's kind of note, and reads them back.

mod equipment;
mod focus;
mod layouts;
mod sequences;
mod settings;
mod tables;

use crate::container::build::NewIfd;
use crate::container::{Value, id};
use crate::photo::capture::{self, Capture};
use crate::photo::subject;
use crate::photo::subject::SubjectMark;
use crate::testing::fixtures::{exif_ifd, exif_jpeg, opaque, open};

type Entries<'a> = &'a [(u16, Value)];

/// A big-endian IFD followed by its values, with offsets as if it lay at `at`.
fn table(at: usize, entries: Entries) -> Vec<u8> {
    let mut rows = (entries.len() as u16).to_be_bytes().to_vec();
    let mut values = Vec::new();
    let values_at = at + 2 + 12 * entries.len() + 4;
    for (tag, value) in entries {
        let mut slot = value.bytes.clone();
        if slot.len() > 4 {
            slot = ((values_at + values.len()) as u32).to_be_bytes().to_vec();
            values.extend(&value.bytes);
        }
        slot.resize(4, 0);
        rows.extend([tag.to_be_bytes(), value.kind.0.to_be_bytes()].concat());
        rows.extend((value.count() as u32).to_be_bytes());
        rows.extend(slot);
    }
    [rows, vec![0; 4], values].concat()
}

fn file_with(make: &str, model: &str, exif: NewIfd, note: &[u8]) -> Vec<u8> {
    let exif = exif.with(id::MAKER_NOTE, opaque(note));
    exif_jpeg(NewIfd::default().with_text(id::MAKE, make).with_text(id::MODEL, model).with_child(id::EXIF_IFD, exif))
}

fn file(make: &str, model: &str, header: &[u8], entries: Entries) -> Vec<u8> {
    let entries = [entries, &[(0x7FF0, Value::long(1))]].concat();
    file_with(make, model, exif_ifd(), &[header, &table(header.len(), &entries)].concat())
}

fn canon(model: &str, entries: Entries) -> Vec<u8> {
    file("Canon", model, b"", entries)
}

fn nikon(entries: Entries) -> Vec<u8> {
    let note = [b"Nikon\0\x02\x10\0\0MM\0*\0\0\0\x08".as_slice(), &table(8, entries)].concat();
    file_with("NIKON", "NIKON Z 9", exif_ifd(), &note)
}

fn sony(entries: Entries) -> Vec<u8> {
    file("SONY", "ILCE-1", b"SONY DSC \0\0\0", entries)
}

/// A note that holds one nested IFD.
fn olympus(tag: u16, nested: Entries) -> Vec<u8> {
    let nested = opaque(&table(12 + 18, nested));
    file_with("OLYMPUS", "E-P3", exif_ifd(), &[b"OLYMPUS\0MM\x03\0".as_slice(), &table(12, &[(tag, nested)])].concat())
}

/// One of Canon's arrays: its size, then zeros but for these words.
fn array(words: &[(usize, u16)]) -> Value {
    let mut array = [0; 40];
    array[0] = 80;
    for &(at, word) in words {
        array[at] = word;
    }
    Value::shorts(&array)
}

fn capture(file: &[u8]) -> Capture {
    let photo = open(file);
    Capture::of(&photo, &photo.frames[0])
}

fn lens(file: &[u8]) -> Option<String> {
    let photo = open(file);
    capture::lens(&photo, &photo.frames[0])
}

fn marks(file: &[u8]) -> Vec<SubjectMark> {
    let photo = open(file);
    subject::marks(&photo, &photo.frames[0])
}
