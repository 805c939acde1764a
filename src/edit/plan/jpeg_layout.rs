//! Places new metadata in a JPEG. Every other segment, and all that follows the picture, is carried over.

use super::super::Consent;
use super::workbench::{SegmentEdit, Workbench};
use super::{maker_notes, privacy, rewrite_stream};
use crate::container::claims::{Owner, claims};
use crate::container::edits::TiffEdits;
use crate::container::jpeg::{self, Jpeg, Segment};
use crate::container::rewrite::Mode;
use crate::container::{Splice, id, trailer};
use crate::error::{Fault, Result};
use crate::photo::standards;

const EXIF_PREFIX: &[u8] = b"Exif\0\0";
const EXIF_ROOM: u64 = (jpeg::MAX_PAYLOAD - EXIF_PREFIX.len()) as u64;

/// The splices of the whole file. Where Exif would outgrow its segment, padding goes first, and then with consent the
/// thumbnail or unknown tags.
pub(super) fn fit(bench: &mut Workbench, jpeg: &Jpeg) -> Result<Vec<Splice>> {
    if jpeg.scan().is_none() {
        return Err(Fault::refused("the JPEG is cut short before its picture data, so it is left as it is"));
    }
    let mut streams = vec![fit_main(bench)?];
    for (index, edits) in bench.edits.iter().enumerate().skip(1) {
        let changes = attempt(bench, index, edits)?;
        streams.push(changes.ok_or_else(|| Fault::refused("the file's second Exif block has no room for the text"))?);
    }
    let mut splices = Vec::new();
    // New segments follow JFIF's, which must be first, and Exif's, which should be next.
    let leading = jpeg.segments.iter().take_while(|segment| segment.marker == jpeg::APP0).last();
    let start = leading.map_or(2, |segment| segment.end());
    for (index, changes) in streams.into_iter().enumerate().filter(|(_, changes)| !changes.is_empty()) {
        let new = bench.tiffs[index].source.spliced(&changes);
        match *segments_of(bench, index) {
            [segment] => {
                let length = |payload: u64| (payload as u16 + 2).to_be_bytes();
                splices.extend(Splice::trimmed(
                    segment.at + 2,
                    &length(segment.len),
                    &length(new.len() + EXIF_PREFIX.len() as u64),
                ));
                let base = segment.payload_at() + EXIF_PREFIX.len() as u64;
                splices.extend(changes.into_iter().map(|splice| Splice { at: base + splice.at, ..splice }));
            }
            ref run => {
                splices.extend(replace(jpeg, run, start, &jpeg::segments(jpeg::APP1, EXIF_PREFIX, &new.all()?))?)
            }
        }
    }
    let after_exif = segments_of(bench, 0).last().map_or(start, |segment| segment.end());
    for SegmentEdit { signature, old, body } in &bench.segments {
        splices.extend(replace(jpeg, old, after_exif, &jpeg::segments(signature.0, signature.1, body))?);
    }
    let fixes = [
        trailer::offset_fixes(jpeg, &splices),
        preview_fixes(bench, jpeg, &splices),
        privacy::further_images(jpeg, &bench.removals)?,
    ];
    splices.extend(fixes.into_iter().flatten());
    splices.sort_by_key(|splice| (splice.at, splice.old.len()));
    match splices.windows(2).any(|pair| pair[0].at + pair[0].old.len() as u64 > pair[1].at) {
        true => Err(Fault::refused("the file's parts overlap, so it cannot be rewritten safely")),
        false => Ok(splices),
    }
}

fn segments_of<'a>(bench: &'a Workbench, stream: usize) -> &'a [Segment] {
    bench.photo.streams.get(stream).map_or(&[], |stream| &stream.segments)
}

/// Puts `new` in place of a run of segments, or with none at `at`.
fn replace(jpeg: &Jpeg, run: &[Segment], at: u64, new: &[u8]) -> Result<Vec<Splice>> {
    let Some((first, last)) = run.first().zip(run.last()) else { return Ok(vec![Splice::new(at, &[], new)]) };
    let old = jpeg.source.read(first.at, last.end() - first.at)?;
    // The length is apart from the rest, so that what lies between them stays out of the journal.
    let parts = [
        Splice::trimmed(first.at, &old[..4], &new[..4.min(new.len())]),
        Splice::trimmed(first.at + 4, &old[4..], new.get(4..).unwrap_or_default()),
    ];
    Ok(parts.into_iter().flatten().collect())
}

/// The splices of one Exif stream, if they fit. A stream that already spans several segments may go on doing so.
fn attempt(bench: &Workbench, stream: usize, edits: &TiffEdits) -> Result<Option<Vec<Splice>>> {
    let (tiff, segments) = (&bench.tiffs[stream], segments_of(bench, stream));
    let beyond = segments.last().map(|last| bench.photo.source.peek(last.end(), 256)).unwrap_or_default();
    let fits = |splices: &Vec<Splice>| {
        segments.len() > 1
            || tiff.source.len().saturating_add_signed(splices.iter().map(Splice::growth).sum()) <= EXIF_ROOM
    };
    if let Some(splices) = Some(rewrite_stream(tiff, edits, Mode::Embedded, &beyond)?).filter(fits) {
        return Ok(Some(splices));
    }
    Ok(Some(rewrite_stream(tiff, edits, Mode::Tight, &beyond)?).filter(fits))
}

fn fit_main(bench: &mut Workbench) -> Result<Vec<Splice>> {
    let tiff = bench.tiffs[0].clone();
    if let Some(splices) = attempt(bench, 0, &bench.with_history())? {
        return Ok(splices);
    }
    for ifd in 0..tiff.ifds.len() {
        bench.put(ifd, id::PADDING, None);
    }
    let unknown = standards::unknown_tags(bench.photo, &bench.photo.frames[0]);
    let is_thumbnail = |owner: Owner| matches!(owner, Owner::Picture(1.., _));
    let thumbnail: u64 = claims(&tiff)
        .iter()
        .filter(|claim| is_thumbnail(claim.owner))
        .map(|claim| claim.range.end - claim.range.start)
        .sum();
    let before = (bench.edits[0].clone(), bench.deeds.clone(), bench.changes.clone(), bench.consents.clone());
    for (drop_thumbnail, drop_unknown) in [(false, false), (true, false), (false, true), (true, true)] {
        (bench.edits[0], bench.deeds, bench.changes, bench.consents) = before.clone();
        if drop_thumbnail && tiff.chain.len() > 1 {
            bench.edits[0].drop_thumbnail = true;
            bench.record(0, "dropped", "thumbnail", crate::tags::display::byte_count(thumbnail), String::new());
            bench.consents.push(Consent::DropThumbnail { bytes: thumbnail });
        }
        if drop_unknown {
            bench.drop_unknown(0, unknown.clone(), true);
        }
        if let Some(splices) = attempt(bench, 0, &bench.with_history())? {
            return Ok(splices);
        }
    }
    Err(Fault::refused("the text does not fit in a JPEG's 64 KB of Exif; shorten it"))
}

/// Some maker notes point to a preview that follows the picture, and so has just moved.
fn preview_fixes(bench: &Workbench, jpeg: &Jpeg, splices: &[Splice]) -> Vec<Splice> {
    let [segment] = *segments_of(bench, 0) else { return Vec::new() };
    let base = segment.payload_at() + EXIF_PREFIX.len() as u64;
    let fix = |note: crate::tags::maker::MakerNote| {
        let (range, pointer) = note.preview().filter(|(range, _)| range.start >= bench.tiffs[0].source.len())?;
        // Some cameras blank the preview's first byte, and Sony puts 32 bytes before it.
        let is_there = [0, 32]
            .into_iter()
            .any(|skip| matches!(*jpeg.source.peek(base + range.start + skip, 3), [_, jpeg::SOI, 0xFF]));
        let by = Splice::shift(splices, base + range.start) - Splice::shift(splices, base);
        trailer::adjust(&jpeg.source, note.order, base + pointer, by).filter(|_| is_there)
    };
    maker_notes(&bench.tiffs[0]).filter_map(fix).collect()
}
