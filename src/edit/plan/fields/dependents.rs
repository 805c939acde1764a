//! Facts that hang on a field. One that can be worked out follows an edit, and the others are named.

use crate::container::{Role, Value};
use crate::edit::plan::builder::{OpenFrame, PlanBuilder};
use crate::error::Result;
use crate::metadata::Field;
use crate::metadata::copies::SLASHED_PATH_LISTS;
use crate::metadata::keyword_paths::{ListChange, PathList, STEP, missing_from};
use crate::metadata::text;
use crate::metadata::xmp::{EXIF, Property};
use crate::photo::blocks::Home;
use crate::photo::translations::Translations;
use crate::tags::iim;

const GPS_STATUS: u16 = 9;
const GPS_MAP_DATUM: u16 = 18;
const XMP_GPS_STATUS: Property = Property::simple(EXIF, "GPSStatus");
/// IIM's picture of the caption, and NSK TIFF's.
const RASTER_CAPTIONS: [u16; 2] = [iim::id(2, 125), iim::id(4, 10)];

/// Something that a receiver recorded along with a position.
struct FixFact {
    words: &'static str,
    tag: u16,
    property: &'static str,
}

const FIX_FACTS: [FixFact; 7] = [
    FixFact { words: "time", tag: 7, property: "GPSTimeStamp" },
    FixFact { words: "speed", tag: 13, property: "GPSSpeed" },
    FixFact { words: "track", tag: 15, property: "GPSTrack" },
    FixFact { words: "camera bearing", tag: 17, property: "GPSImgDirection" },
    FixFact { words: "bearing to the destination", tag: 24, property: "GPSDestBearing" },
    FixFact { words: "precision", tag: 11, property: "GPSDOP" },
    FixFact { words: "margin of error", tag: 31, property: "GPSHPositioningError" },
];

impl PlanBuilder<'_> {
    /// For after all of the frame's edits are made.
    pub(in crate::edit::plan) fn tend_dependents(&mut self, open: &mut OpenFrame) -> Result<()> {
        if self.has_changed(open, Field::Keywords) || self.has_changed(open, Field::KeywordPaths) {
            self.update_path_lists(open)?;
        }
        if self.has_changed(open, Field::Country) {
            self.name_country_code(open);
        }
        if self.has_changed(open, Field::Caption) {
            self.name_raster_caption(open);
        }
        self.name_translations(open);
        if self.has_changed(open, Field::Gps) {
            self.name_facts_of_old_fix(open);
            self.name_other_datum(open);
        }
        if self.expected.get(&(open.index, Field::Gps)).is_some_and(|position| !position.is_empty()) {
            self.mark_position_valid(open)?;
        }
        Ok(())
    }

    fn has_changed(&self, open: &OpenFrame, field: Field) -> bool {
        self.planned(open, field) != open.frame.fields.get(field)
    }

    fn update_path_lists(&mut self, open: &mut OpenFrame) -> Result<()> {
        let keywords = self.planned(open, Field::Keywords);
        let of_keywords = ListChange::between(open.frame.fields.get(Field::Keywords), &keywords);
        let slashed = |paths: &[String]| Vec::from_iter(paths.iter().map(|path| path.replace(STEP, "/")));
        let old_paths = slashed(open.frame.fields.get(Field::KeywordPaths));
        let of_paths = ListChange::between(&old_paths, &slashed(&self.planned(open, Field::KeywordPaths)));

        for block in open.blocks.xmp.iter_mut().filter(|block| self.may_write(block.home)) {
            for property in SLASHED_PATH_LISTS {
                let Some(old) = block.content.get(property) else { continue };
                let mut list = PathList { paths: missing_from(&of_paths.removed, &old), separator: '/' };
                list.remove_words(&of_keywords.removed, &keywords);
                for path in &of_paths.added {
                    list.add_path(path.clone());
                }
                list.add_words(&of_keywords.added);

                if list.paths.is_empty() {
                    block.content_mut().remove(property)?;
                } else if list.paths != old {
                    block.content_mut().set(property, &list.paths)?;
                }
            }
        }
        Ok(())
    }

    /// The code is not guessed from the name, which may be in any language.
    fn name_country_code(&mut self, open: &OpenFrame) {
        let property = Field::CountryCode.homes().property;
        let in_xmp = open.blocks.xmp.iter().any(|block| block.content.has(property));
        let in_iim = open.blocks.iim.iter().any(|block| block.content.raw(iim::id(2, 100)).is_some());
        if let Some(code) = open.frame.fields.first(Field::CountryCode)
            && !self.has_changed(open, Field::CountryCode)
            && (in_xmp || in_iim)
        {
            self.log.notice(&format!("The country code is still {code}. Change it too if it does not fit."));
        }
    }

    fn name_raster_caption(&mut self, open: &OpenFrame) {
        let has = |dataset: u16| open.blocks.iim.iter().any(|block| block.content.raw(dataset).is_some());
        if RASTER_CAPTIONS.into_iter().any(has) {
            self.log.notice("The raster caption is a picture of the old caption, and stays as it is.");
        }
    }

    /// Names the languages that still render a text which has changed.
    fn name_translations(&mut self, open: &OpenFrame) {
        let old = Translations::read(&open.frame.blocks);
        let new = Translations::read(&open.blocks);
        for field in Field::all().filter(|field| field.is_translatable()) {
            if open.frame.fields.get(field).is_empty() || !self.has_changed(open, field) {
                continue;
            }
            let mut staying = Vec::new();
            for (language, texts) in &new.by_language {
                if texts.get(&field).is_some_and(|text| old.get(language, field) == Some(text)) {
                    staying.push(language.tag());
                }
            }
            if !staying.is_empty() {
                self.log.notice(&format!("The {} stays as it was in: {}.", field.name(), staying.join(", ")));
            }
        }
    }

    fn name_facts_of_old_fix(&mut self, open: &OpenFrame) {
        // Clearing a position takes the whole GPS IFD with it.
        let ifd_stays = self.spares_file() || !self.planned(open, Field::Gps).is_empty();
        let ifd = self.photo.ifd(open.frame, Role::Gps).filter(|_| ifd_stays);

        let mut staying = Vec::new();
        for fact in FIX_FACTS {
            let property = Property::simple(EXIF, fact.property);
            let in_xmp = open.blocks.xmp.iter().any(|block| block.content.has(property));
            if in_xmp || ifd.is_some_and(|ifd| self.tiff().has(ifd, fact.tag)) {
                staying.push(fact.words);
            }
        }
        if !staying.is_empty() {
            self.log.notice(&format!("These GPS facts stay as they were recorded: {}.", staying.join(", ")));
        }
    }

    /// Tracks and maps give positions in WGS-84. Read in another datum, they are off by up to some hundred metres.
    fn name_other_datum(&mut self, open: &OpenFrame) {
        let ifd = self.photo.ifd(open.frame, Role::Gps);
        let Some(value) = ifd.and_then(|ifd| self.tiff().get(ifd, GPS_MAP_DATUM)) else { return };
        let datum = text::string(&value, None);
        if !datum.trim().is_empty() && !datum.contains("84") && !self.planned(open, Field::Gps).is_empty() {
            self.log.notice(&format!("GPSMapDatum is still {datum}. Change it too if the new position is in WGS-84."));
        }
    }

    /// Readers pass over a position whose status is V, for void.
    fn mark_position_valid(&mut self, open: &mut OpenFrame) -> Result<()> {
        let ifd = self.photo.ifd(open.frame, Role::Gps);
        let status = ifd.and_then(|ifd| self.tiff().get(ifd, GPS_STATUS));
        let is_void = status.is_some_and(|status| status.bytes.starts_with(b"V"));
        if let Some(ifd) = ifd
            && is_void
            && !self.spares_file()
        {
            self.put(ifd, GPS_STATUS, Some(Value::ascii("A")));
        }

        for block in open.blocks.xmp.iter_mut().filter(|block| self.may_write(block.home)) {
            let must_overrule = is_void && self.spares_file() && block.home == Home::Sidecar;
            if must_overrule || block.content.get(XMP_GPS_STATUS).is_some_and(|status| status == ["V"]) {
                block.content_mut().set(XMP_GPS_STATUS, &["A".to_owned()])?;
            }
        }
        Ok(())
    }
}
