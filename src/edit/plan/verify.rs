//! Reads a planned file back and compares it with what was meant, before any of it is written.

use super::workbench::Workbench;
use crate::container::claims::{Owner, claims};
use crate::container::jpeg::Jpeg;
use crate::container::{Entry, Role, Splice, Tiff, id};
use crate::error::{Fault, Result};
use crate::metadata::Field;
use crate::photo::Photo;
use std::collections::{HashMap, HashSet};

pub(super) fn verify(bench: &Workbench, result: &Result<Photo>, splices: &[Splice]) -> Result<()> {
    let outcome = result.as_ref().map_err(Fault::to_string).and_then(|new| {
        let old = bench.photo;
        let shape = |photo: &Photo| {
            Vec::from_iter(photo.frames.iter().map(|frame| frame.main().map(|main| (main.width, main.height))))
        };
        if shape(old) != shape(new) || old.jpeg.as_ref().map(coding) != new.jpeg.as_ref().map(coding) {
            return Err("its pictures would differ".into());
        }
        fields(bench, new)?;
        match old.tiff().zip(new.tiff()) {
            Some((before, after)) if !splices.is_empty() => untouched(bench, before, after, splices),
            _ => Ok(()),
        }
    });
    outcome.map_err(|why| {
        Fault::refused(format!("the result would not read back as planned ({why}), so nothing was written"))
    })
}

/// The segments that decoding needs, and the length of all that follows them.
fn coding(jpeg: &Jpeg) -> (Vec<Vec<u8>>, Option<u64>) {
    let needed = jpeg.segments.iter().filter(|segment| !segment.is_metadata());
    (
        needed.map(|&segment| jpeg.whole(segment).peek(0, u64::MAX).into_owned()).collect(),
        jpeg.scan().map(|scan| jpeg.source.len() - scan.at),
    )
}

fn fields(bench: &Workbench, new: &Photo) -> Result<(), String> {
    let edited: HashMap<(usize, Field), String> =
        bench.expected.iter().map(|(frame, field, values)| ((*frame, *field), values.join("; "))).collect();
    for (index, (before, after)) in
        bench.photo.frames.iter().zip(&new.frames).enumerate().filter(|(_, (before, _))| !before.is_companion)
    {
        for field in Field::all().filter(|_| !bench.touched_tags) {
            let items = |text: &str| {
                Vec::from_iter(text.split(';').map(str::trim).filter(|item| !item.is_empty()).map(str::to_owned))
            };
            let wanted = edited.get(&(index, field)).cloned().unwrap_or_else(|| before.fields.get(field).join("; "));
            if items(&wanted) != items(&after.fields.get(field).join("; ")) {
                return Err(format!("the {} of frame {}", field.name(), index + 1));
            }
        }
    }
    Ok(())
}

/// Every entry and every byte of picture data that the plan does not name is as it was.
fn untouched(bench: &Workbench, before: &Tiff, after: &Tiff, splices: &[Splice]) -> Result<(), String> {
    let edits = &bench.edits[0];
    let mut gone = HashSet::new();
    for (ifd, link) in before.ifds.iter().map(|ifd| ifd.link).enumerate() {
        let Some(owner) = link.owner else { continue };
        let cut = link
            .entry
            .map_or(edits.drop_thumbnail, |(index, _)| edits.removes(owner, before.ifds[owner].entries[index].tag));
        gone.extend((cut || gone.contains(&owner)).then_some(ifd));
    }
    // In a JPEG the splices count from the file's start, so its small stream is compared instead.
    let is_intact = |range: &std::ops::Range<u64>| match bench.photo.jpeg {
        Some(_) => after
            .source
            .peek(range.start, range.end - range.start)
            .starts_with(&before.source.peek(range.start, range.end - range.start)),
        None => {
            let first = splices.partition_point(|splice| splice.at + splice.old.len() as u64 <= range.start);
            splices.get(first).is_none_or(|splice| splice.at >= range.end || splice.old.is_empty())
        }
    };
    let is_picture = |owner: Owner| matches!(owner, Owner::Picture(ifd, _) if !gone.contains(&ifd));
    if !claims(before).iter().filter(|claim| is_picture(claim.owner)).all(|claim| is_intact(&claim.range)) {
        return Err("picture data".into());
    }
    let key = |entry: &Entry| (entry.tag, entry.kind.0, entry.count);
    let kept: HashSet<_> =
        after.ifds.iter().flat_map(|ifd| &ifd.entries).map(|entry| (key(entry), entry.slot)).collect();
    for (ifd, old) in before.ifds.iter().enumerate().filter(|(ifd, _)| !gone.contains(ifd)) {
        let is_edited = |tag: u16| {
            tag == id::IMAGE_HISTORY
                || Role::behind(tag).is_some()
                || edits.values.get(&ifd).is_some_and(|tags| tags.contains_key(&tag))
        };
        for entry in old.entries.iter().filter(|entry| !is_edited(entry.tag)) {
            let stayed = kept.contains(&(key(entry), entry.slot))
                && (entry.tag == id::MAKER_NOTE || entry.outside.as_ref().is_none_or(is_intact));
            let moved = || {
                after
                    .ifds
                    .iter()
                    .flat_map(|ifd| &ifd.entries)
                    .any(|new| key(new) == key(entry) && after.value(new) == before.value(entry))
            };
            if !stayed && !moved() {
                return Err(format!("tag 0x{:04X}", entry.tag));
            }
        }
    }
    Ok(())
}
