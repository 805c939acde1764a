//! Removes location or serial numbers from every place that Cutline understands, and names the places that it cannot.

use super::super::Edit;
use super::workbench::{Desk, Workbench};
use crate::container::edits::TiffEdits;
use crate::container::jpeg::{self, Jpeg};
use crate::container::rewrite::Mode;
use crate::container::{IfdId, Source, Splice, Tiff, id, photoshop, trailer};
use crate::error::Result;
use crate::metadata::xml::Name;
use crate::metadata::xmp::{self, Xmp};
use crate::photo::blocks::{self, Home};
use crate::photo::{Format, Photo};
use crate::tags::iim;

/// One kind of private fact, and where it is kept.
struct Secret {
    name: &'static str,
    tags: &'static [u16],
    datasets: &'static [u16],
    is_property: fn(&Name) -> bool,
}

const LOCATION: Secret = Secret {
    name: "location",
    tags: &[id::GPS_IFD],
    datasets: &[iim::id(2, 26), iim::id(2, 27), iim::id(2, 100)],
    is_property: |name| {
        let local = name.local().to_ascii_lowercase();
        let place = [
            "locationcreated",
            "locationshown",
            "countrycode",
            "latitude",
            "longitude",
            "longtitude",
            "absolutealtitude",
        ];
        let field = [xmp::PHOTOSHOP.uri, xmp::IPTC_CORE.uri].contains(&&*name.namespace)
            && ["city", "state", "country", "location"].contains(&&*local);
        local.starts_with("gps") || place.contains(&local.as_str()) || field
    },
};

const SERIALS: Secret = Secret {
    name: "serial numbers",
    tags: &[id::BODY_SERIAL_NUMBER, id::LENS_SERIAL_NUMBER, id::CAMERA_SERIAL_NUMBER],
    datasets: &[],
    is_property: |name| name.local().to_ascii_lowercase().ends_with("serialnumber"),
};

impl Secret {
    fn of(edit: &Edit) -> &'static Self {
        if *edit == Edit::RemoveLocation { &LOCATION } else { &SERIALS }
    }

    fn remove_tags(&self, tiff: &Tiff, edits: &mut TiffEdits, ifd: IfdId) -> bool {
        self.tags.iter().filter(|&&tag| edits.put(tiff, ifd, tag, None)).count() > 0
    }

    fn purge(&self, packet: &mut Xmp) -> Result<bool> {
        let len = packet.as_bytes().len();
        packet.purge(&self.is_property)?;
        Ok(packet.as_bytes().len() != len)
    }
}

impl Workbench<'_> {
    pub(super) fn remove_private(&mut self, desk: &mut Desk, edit: &Edit) -> Result<()> {
        let secret = Secret::of(edit);
        if self.photo.format == Format::Raw {
            self.notice(&format!("The raw file itself is never written, so it still holds any {}.", secret.name));
            // The place fields stay in the sidecar as blanks, which hide the raw file's.
            let is_field = |name: &Name| {
                super::super::PLACE.iter().any(|field| name.is(field.homes().property.0.uri, field.homes().property.1))
            };
            for block in desk.blocks.xmp.iter_mut().filter(|block| block.home == Home::Sidecar) {
                let len = block.content.as_bytes().len();
                block.content.purge(&|name| (secret.is_property)(name) && !is_field(name))?;
                if block.content.as_bytes().len() != len {
                    self.record(desk.index, "removed", secret.name, "present".into(), String::new());
                }
            }
            return Ok(());
        }
        let mut found = false;
        self.each_ifd(desk, |tiff, edits, ifd| found |= secret.remove_tags(tiff, edits, ifd));
        for block in &mut desk.blocks.xmp {
            found |= secret.purge(&mut block.content)?;
        }
        for block in &mut desk.blocks.iim {
            for &dataset in secret.datasets {
                found |= block.content.raw(dataset).is_some();
                block.content.set_raw(dataset, Vec::new());
            }
        }
        if let Some(jpeg) = &self.photo.jpeg {
            found |= !further_images(jpeg, std::slice::from_ref(edit))?.is_empty();
            self.removals.push(edit.clone());
        }
        if found {
            self.record(desk.index, "removed", secret.name, "present".into(), String::new());
        }
        self.name_remaining_places(desk, secret);
        Ok(())
    }

    fn name_remaining_places(&mut self, desk: &Desk, secret: &Secret) {
        let (photo, jpeg) = (self.photo, self.photo.jpeg.as_ref());
        let has = |tag: u16| photo.holder(desk.frame, tag).is_some();
        let in_extension =
            |jpeg: &Jpeg| blocks::extended_xmp(jpeg).iter_mut().any(|packet| secret.purge(packet).unwrap_or(true));
        let is_foreign = |segment: &&jpeg::Segment| matches!(segment.marker, 0xE3..=0xEC | 0xEF);
        let places = [
            ("the maker note", has(id::MAKER_NOTE) || has(id::DNG_PRIVATE_DATA)),
            ("the data after the picture", jpeg.is_some_and(trailer::has_trailer)),
            (
                "other programs' segments",
                jpeg.is_some_and(|jpeg| jpeg.segments.iter().any(|segment| is_foreign(&segment))),
            ),
            ("the extended XMP", jpeg.is_some_and(in_extension)),
            ("the damaged XMP", !desk.blocks.damaged_xmp.is_empty()),
            (
                "Photoshop's copy of the Exif data",
                desk.blocks.resources.iter().any(|block| block.content.all(photoshop::EXIF).next().is_some()),
            ),
        ];
        let places: Vec<&str> = places.into_iter().filter(|(_, present)| *present).map(|(place, _)| place).collect();
        if !places.is_empty() {
            self.notice(&format!(
                "Cutline does not rewrite {}, which may still hold {}.",
                places.join(" or "),
                secret.name
            ));
        }
    }
}

/// The splices that carry `removals` into a JPEG's further images. None changes a length.
pub(super) fn further_images(jpeg: &Jpeg, removals: &[Edit]) -> Result<Vec<Splice>> {
    let mut splices = Vec::new();
    let starts: std::collections::BTreeSet<u64> = trailer::mp_images(jpeg).iter().map(|image| image.at).collect();
    for at in
        starts.into_iter().filter(|&at| !removals.is_empty() && jpeg.scan().is_some_and(|scan| at > scan.at)).take(256)
    {
        let Ok(image) = Photo::from_source(jpeg.source.tail(at)) else { continue };
        let mut place = |base: u64, splice: Splice| splices.push(Splice { at: at + base + splice.at, ..splice });
        for stream in image.streams.iter().filter(|stream| stream.segments.len() == 1) {
            let mut edits = TiffEdits::default();
            for (edit, ifd) in removals.iter().flat_map(|edit| (0..stream.tiff.ifds.len()).map(move |ifd| (edit, ifd)))
            {
                Secret::of(edit).remove_tags(&stream.tiff, &mut edits, ifd);
            }
            let changes = super::rewrite_stream(&stream.tiff, &edits, Mode::Embedded, &[])?;
            if changes.iter().all(|splice| splice.growth() == 0) {
                changes.into_iter().for_each(|splice| place(stream.segments[0].payload_at() + 6, splice));
            }
        }
        for (segment, body) in image.jpeg.iter().flat_map(|jpeg| jpeg.find(jpeg::XMP)) {
            let base = segment.payload_at() + jpeg::XMP.1.len() as u64;
            purged_packet(&body, removals)?.into_iter().for_each(|splice| place(base, splice));
        }
    }
    Ok(splices)
}

fn purged_packet(body: &Source, removals: &[Edit]) -> Result<Option<Splice>> {
    let old = body.all()?;
    let Ok(mut packet) = Xmp::parse(&old) else { return Ok(None) };
    let mut found = false;
    for edit in removals {
        found |= Secret::of(edit).purge(&mut packet)?;
    }
    Ok(Splice::trimmed(0, &old, &packet.padded_to(old.len())).filter(|splice| found && splice.growth() == 0))
}
