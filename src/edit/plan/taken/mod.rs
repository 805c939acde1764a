//! Writes the capture time into each of its homes.

mod digitised;
mod zone;

use crate::container::{Value, id};
use crate::edit::plan::builder::{OpenFrame, PlanBuilder};
use crate::edit::plan::packets::{main_packet, sidecar_packet};
use crate::edit::{Consent, Edit};
use crate::error::{Fault, Result};
use crate::format::{BlockKind, CaptureHome};
use crate::metadata::Field;
use crate::metadata::iim::Iim;
use crate::metadata::time::{CaptureTime, Precision, StoredTime, Zone};
use crate::metadata::xmp::{Property, Xmp};
use crate::photo::blocks::Home;
use crate::photo::taken::{self, Datasets, IIM_CREATED, XMP_CREATED, XMP_ORIGINAL};
use crate::tags::parse::TIFF_DATE;
use crate::tags::rules;

const OFFSET_TIME_DIGITIZED: u16 = 0x9012;

impl PlanBuilder<'_> {
    /// Writes the file's copies or the sidecar's, and asks before a recorded time is replaced.
    pub(super) fn write_taken(&mut self, open: &mut OpenFrame, values: &[String]) -> Result<()> {
        let new = values.first().and_then(|text| CaptureTime::parse(text));
        if self.spares_file() {
            sidecar_packet(&mut open.blocks)?;
        } else {
            let is_in_tag = self.write_taken_tags(open, new.filter(|time| time.has_clock()));
            if open.blocks.iim.is_empty() && !is_in_tag && new.is_some() {
                self.add_iim_block(open);
            }
            self.write_taken_iim(open, new)?;
            if new.is_some() {
                self.add_packet_for_taken(open, is_in_tag || !open.blocks.iim.is_empty())?;
            }
        }
        self.write_taken_xmp(open, new)?;

        let old = open.frame.fields.get(Field::Taken);
        if !old.is_empty() && old != values {
            self.ask_about_capture_time(&old.concat(), &values.concat());
        }
        Ok(())
    }

    /// Writes what hangs on the capture time, once that is written: the digitising time, and the zone.
    pub(super) fn finish_taken(&mut self, open: &mut OpenFrame, edits: &[Edit]) -> Result<()> {
        let before = open.frame.fields.get(Field::Taken);
        let mut after = before.to_vec();
        let mut is_only_shifted = true;
        let mut zone_edit = None;
        for edit in edits {
            if let Some(outcome) = edit.outcome(Field::Taken, &after) {
                is_only_shifted &= edit.shift().is_some() || outcome == after;
                after = outcome;
            } else if let Edit::SetZone { zone } = edit {
                zone_edit = Some(*zone);
            }
        }

        let old = CaptureTime::parse(&before.concat());
        let new = CaptureTime::parse(&after.concat());
        if let (Some(old), Some(new)) = (old, new)
            && is_only_shifted
            && old != new
        {
            self.move_digitised(open, old, new)?;
        }
        match zone_edit {
            Some(zone) => self.write_zone(open, new, zone),
            None => Ok(()),
        }
    }

    /// Returns whether a tag holds the time. With none the tag is cleared, since it cannot hold part of a date.
    fn write_taken_tags(&mut self, open: &OpenFrame, new: Option<CaptureTime>) -> bool {
        const TAG: u16 = id::DATE_TIME_ORIGINAL;

        let value = new.map(tag_value);
        let is_required = self.policy.keeps_mandatory_tags && rules::is_mandatory_in_tiff_ep(TAG);
        self.each_ifd(open, |stream, ifd| {
            if stream.tiff.has(ifd, TAG) {
                let must_stay = value.is_none() && is_required && ifd == open.top;
                stream.put(ifd, TAG, if must_stay { Some(rules::unknown_text(TAG)) } else { value.clone() });
            }
        });
        if value.is_none() {
            return false;
        }

        let holder = self.photo.holder(open.frame, TAG);
        if !self.policy.adds_any_tag {
            return holder.is_some();
        }
        let home = match self.policy.capture_home {
            CaptureHome::ExifIfd => holder.unwrap_or_else(|| self.child(open.top, id::EXIF_IFD)),
            _ => open.top,
        };
        self.put(home, TAG, value);
        self.keep_suffix(open);
        true
    }

    /// The tag is written in its standard form, so a zone or fraction that it ended in goes to its own tag.
    fn keep_suffix(&mut self, open: &OpenFrame) {
        let text = self.photo.text(open.frame, id::DATE_TIME_ORIGINAL).unwrap_or_default();
        let Some(old) = StoredTime::parse(&text) else { return };

        let zone = old.zone.map(|zone| zone.to_string()).unwrap_or_default();
        for (tag, text) in [(id::OFFSET_TIME_ORIGINAL, zone), (id::SUB_SEC_TIME_ORIGINAL, old.fraction)] {
            if !text.is_empty() && self.photo.text(open.frame, tag).is_none() && self.adds_exif_tags() {
                let exif = self.child(open.top, id::EXIF_IFD);
                self.put(exif, tag, Some(Value::ascii(&text)));
            }
        }
    }

    fn adds_exif_tags(&self) -> bool {
        self.policy.adds_any_tag && self.policy.capture_home == CaptureHome::ExifIfd
    }

    pub(super) fn write_taken_iim(&self, open: &mut OpenFrame, new: Option<CaptureTime>) -> Result<()> {
        let frame_zone = taken::zone(self.photo, open.frame);
        for block in &mut open.blocks.iim {
            let own_zone = taken::in_datasets(&block.content, IIM_CREATED).and_then(|old| old.zone);
            self.put_datasets(block.content_mut(), IIM_CREATED, new, own_zone.or(frame_zone))?;
        }
        Ok(())
    }

    fn put_datasets(
        &self,
        block: &mut Iim,
        datasets: Datasets,
        time: Option<CaptureTime>,
        zone: Option<Zone>,
    ) -> Result<()> {
        let zone = zone.map(|zone| zone.to_string().replace(':', "")).unwrap_or_default();
        let date = time.map(iim_date);
        let clock = time.filter(|time| time.has_clock()).map(|time| format!("{}{zone}", time.start.format("%H%M%S")));

        let recoding = self.policy.iim_recoding();
        block.set_texts(datasets.date, date.as_slice(), recoding)?;
        block.set_texts(datasets.clock, clock.as_slice(), recoding)?;
        Ok(())
    }

    fn add_packet_for_taken(&self, open: &mut OpenFrame, is_held_elsewhere: bool) -> Result<()> {
        let wants_packet = !is_held_elsewhere || self.welcomes_packet(open);
        if open.blocks.has_unreadable(BlockKind::Xmp) {
            if !is_held_elsewhere && open.blocks.xmp.is_empty() {
                return Err(Fault::NeedsSidecar("the date belongs in XMP, and this file's XMP cannot be read".into()));
            }
        } else if wants_packet && main_packet(open).is_none() {
            self.add_main_packet(open)?;
        }
        Ok(())
    }

    fn write_taken_xmp(&self, open: &mut OpenFrame, new: Option<CaptureTime>) -> Result<()> {
        let frame_zone = taken::zone(self.photo, open.frame);
        let main = main_packet(open);
        for (index, block) in open.blocks.xmp.iter_mut().enumerate() {
            let is_sidecar = block.home == Home::Sidecar;
            if self.spares_file() && !is_sidecar {
                continue;
            }
            for property in [XMP_CREATED, XMP_ORIGINAL] {
                let is_there = block.content.has(property);
                // In a sidecar, darktable reads exif:DateTimeOriginal alone.
                let belongs = self.spares_file() || (Some(index) == main && property == XMP_CREATED);
                match new {
                    Some(time) if belongs || is_there => put_property(block.content_mut(), property, time, frame_zone)?,
                    // A blank, not an absence, is what overrules the file's own value.
                    None if self.spares_file() && property == XMP_CREATED => block.content_mut().set(property, &[])?,
                    None if is_there => block.content_mut().remove(property)?,
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// One question serves all the frames of a file.
    fn ask_about_capture_time(&mut self, old: &str, new: &str) {
        if !self.log.consents.iter().any(|asked| matches!(asked, Consent::CaptureTime { .. })) {
            self.log.consents.push(Consent::CaptureTime { old: old.into(), new: new.into() });
        }
    }
}

fn tag_value(time: CaptureTime) -> Value {
    Value::ascii(&time.start.format(TIFF_DATE).to_string())
}

/// IIM 4.2, 2:55: an unknown month or day is 00.
fn iim_date(time: CaptureTime) -> String {
    let pattern = match time.precision {
        Precision::Year => "%Y0000",
        Precision::Month => "%Y%m00",
        _ => "%Y%m%d",
    };
    time.start.format(pattern).to_string()
}

/// The property's own fraction and zone stay. One without a zone is given the frame's.
fn put_property(packet: &mut Xmp, property: Property, time: CaptureTime, frame_zone: Option<Zone>) -> Result<()> {
    let new = match taken::in_property(packet, property) {
        Some(old) => StoredTime { time, fraction: old.fraction, zone: old.zone.or(frame_zone) },
        None => StoredTime { time, fraction: String::new(), zone: frame_zone },
    };
    packet.set(property, &[new.for_xmp()])
}
