//! Runs arbitrary bytes through each part of Cutline. The fuzz targets and the seeded mutation tests share these.

use crate::archive::{check, mix};
use crate::container::{Source, Splice};
use crate::decode::{self, Progress, Rect, Request};
use crate::edit::{Edit, FrameEdit, Plan};
use crate::metadata::Field;
use crate::photo::{Photo, capture, history, listing};

/// A picture of more pixels is merely slow.
const MOST_PIXELS: u64 = 3 << 20;
const CAPTION: &str = "東京 <&>";

pub(super) fn open(bytes: &[u8]) -> Option<Photo> {
    Photo::from_source(bytes.to_vec().into()).ok()
}

/// Everything that reads tags.
pub fn parse(bytes: &[u8]) {
    let Some(photo) = open(bytes) else { return };
    for frame in photo.frames.iter().take(3) {
        listing::rows(&photo, frame);
        capture::Capture::of(&photo, frame);
        capture::exposure(&photo, frame);
        history::entries(&history::text(&photo, frame));
        mix::record(&photo, frame, &mix::ArchiveProfile::default()).map(|record| record.to_xml()).ok();
    }
    for profile in [None, Some(check::Profile::TiffEp), Some(check::Profile::Nsk), Some(check::Profile::Dcf)] {
        check::check(&photo, profile);
    }
}

/// The first renditions of the first frame, shrunk and in part.
pub fn decode(bytes: &[u8]) {
    let Some(photo) = open(bytes) else { return };
    let Some(frame) = photo.frames.first() else { return };
    let is_small = |&index: &usize| {
        let rendition = &frame.renditions[index];
        u64::from(rendition.width) * u64::from(rendition.height) < MOST_PIXELS
    };

    for index in (0..frame.renditions.len()).filter(is_small).take(3) {
        let whole = Request { rendition: Some(index), ..Request::default() };
        let shrunk = Request { max_side: Some(24), ..whole.clone() };
        let part = Request { region: Some(Rect { x: 3, y: 5, width: 40, height: 20 }), ..whole };
        for request in [shrunk, part] {
            decode::decode(&photo, frame, &request, &Progress::default()).ok();
        }
    }
}

/// Plans a save. One that is accepted must read back, and its inverse must give the original bytes.
pub fn save(bytes: &[u8]) {
    let Some(photo) = open(bytes) else { return };
    let Ok(plan) = Plan::new(&photo, &edits(&photo, bytes.len())) else { return };
    let Some(transaction) = plan.transactions.first() else { return };
    let is_for_sidecar = transaction.target != transaction.photo;
    if is_for_sidecar {
        return;
    }

    let saved = all_of(&photo.source.spliced(&transaction.splices));
    let reads_back = open(&saved).is_some_and(|new| new.frames[0].fields.first(Field::Caption) == Some(CAPTION));
    assert!(reads_back, "the caption does not read back");

    let reverted = all_of(&Source::from(saved).spliced(&Splice::invert(&transaction.splices)));
    assert!(reverted == bytes, "the inverse is not the original");
}

/// The file's length chooses some of them, so that a fuzzer reaches each kind.
fn edits(photo: &Photo, file_len: usize) -> Vec<FrameEdit> {
    let set = |field: Field, text: &str| FrameEdit::everywhere(Edit::Set { field, values: vec![text.into()] });
    let mut edits =
        vec![set(Field::Caption, CAPTION), set(Field::Keywords, "one"), set(Field::Taken, "2001-02-03 04:05:06")];
    match file_len % 4 {
        0 => edits.push(set(Field::Gps, "1.5, -2.5")),
        1 => edits.extend([Edit::RemoveLocation, Edit::RemoveSerials].map(FrameEdit::everywhere)),
        2 => edits.extend([FrameEdit::everywhere(Edit::DropUnknown), set(Field::Orientation, "7")]),
        _ => edits.extend(check::check(photo, None).repairs()),
    }
    edits
}

fn all_of(source: &Source) -> Vec<u8> {
    source.all().map(|bytes| bytes.into_owned()).unwrap_or_default()
}
