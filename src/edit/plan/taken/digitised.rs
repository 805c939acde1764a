//! Shifts the digitising time with the capture time, where the two were one reading of a camera's clock.
//! A scanner's is another event, and stays.

use crate::edit::plan::builder::{OpenFrame, PlanBuilder};
use crate::edit::plan::log::{Change, Verb};
use crate::edit::plan::taken::{OFFSET_TIME_DIGITIZED, tag_value};
use crate::error::Result;
use crate::metadata::text;
use crate::metadata::time::{CaptureTime, StoredTime, Zone};
use crate::metadata::xmp::{self, Property};
use crate::photo::blocks::Home;
use crate::photo::taken::{self, Datasets};
use crate::tags::iim;

const DATE_TIME_DIGITIZED: u16 = 0x9004;
const XMP_CREATE_DATE: Property = Property::simple(xmp::XMP, "CreateDate");
const XMP_DIGITIZED: Property = Property::simple(xmp::EXIF, "DateTimeDigitized");
const IIM_DIGITISED: Datasets = Datasets { date: iim::id(2, 62), clock: iim::id(2, 63) };

impl PlanBuilder<'_> {
    /// `old` and `new` are the capture time's.
    pub(super) fn move_digitised(&mut self, open: &mut OpenFrame, old: CaptureTime, new: CaptureTime) -> Result<()> {
        if !old.has_clock() {
            return Ok(());
        }

        let mut has_moved = self.move_digitised_in_xmp(open, old, new)?;
        if !self.spares_file() {
            has_moved |= self.move_digitised_in_tags(open, old, new);
            has_moved |= self.move_digitised_in_iim(open, old, new)?;
        }
        if has_moved {
            let what = "digitising time".into();
            self.log.record(Verb::Set, Change { frame: open.index, what, old: old.to_string(), new: new.to_string() });
        }
        Ok(())
    }

    /// Whether the camera wrote one time in both of its tags.
    pub(super) fn is_digitised_at(&self, open: &OpenFrame, time: CaptureTime) -> bool {
        self.photo.text(open.frame, DATE_TIME_DIGITIZED).and_then(|text| CaptureTime::parse(&text)) == Some(time)
    }

    fn move_digitised_in_tags(&mut self, open: &OpenFrame, old: CaptureTime, new: CaptureTime) -> bool {
        let mut has_moved = false;
        self.each_ifd(open, |stream, ifd| {
            let stored = stream.tiff.get(ifd, DATE_TIME_DIGITIZED).map(|value| text::string(&value, None));
            if stored.and_then(|text| CaptureTime::parse(&text)) == Some(old) {
                has_moved |= stream.put(ifd, DATE_TIME_DIGITIZED, Some(tag_value(new)));
            }
        });
        has_moved
    }

    fn move_digitised_in_iim(&self, open: &mut OpenFrame, old: CaptureTime, new: CaptureTime) -> Result<bool> {
        let mut has_moved = false;
        for block in &mut open.blocks.iim {
            if let Some(stored) = taken::in_datasets(&block.content, IIM_DIGITISED)
                && stored.time == old
            {
                self.put_datasets(block.content_mut(), IIM_DIGITISED, Some(new), stored.zone)?;
                has_moved = true;
            }
        }
        Ok(has_moved)
    }

    fn move_digitised_in_xmp(&self, open: &mut OpenFrame, old: CaptureTime, new: CaptureTime) -> Result<bool> {
        let zone_in_tag = self.photo.text(open.frame, OFFSET_TIME_DIGITIZED).and_then(|text| Zone::parse(&text));
        let must_overrule_tag = self.spares_file() && self.is_digitised_at(open, old);
        let mut has_moved = false;
        for block in open.blocks.xmp.iter_mut().filter(|block| !self.spares_file() || block.home == Home::Sidecar) {
            for property in [XMP_CREATE_DATE, XMP_DIGITIZED] {
                let moved = match taken::in_property(&block.content, property) {
                    // Its zone is its own, and one that is not stated stays so.
                    Some(stored) if stored.time == old => StoredTime { time: new, ..stored },
                    None if must_overrule_tag && property == XMP_CREATE_DATE => {
                        StoredTime { time: new, fraction: String::new(), zone: zone_in_tag }
                    }
                    _ => continue,
                };
                block.content_mut().set(property, &[moved.for_xmp()])?;
                has_moved = true;
            }
        }
        Ok(has_moved)
    }
}
