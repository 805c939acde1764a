//! The IPTC block of a new NSK TIFF: an envelope, then whatever of the source the checker lets it hold.

use crate::archive::check::{Finding, Profile, Severity, check};
use crate::archive::convert::fields::values_to_write;
use crate::archive::convert::original::Original;
use crate::container::build::{NewIfd, build};
use crate::container::{ByteOrder, Kind, Value, id as tag};
use crate::error::Result;
use crate::metadata::iim::{Dataset, Iim, Recoding};
use crate::metadata::time::{CaptureTime, Precision};
use crate::metadata::{Field, jis, text};
use crate::photo::{Photo, taken};
use crate::tags::iim::{self, Form, id};
use std::collections::BTreeSet;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const CAPTION: u16 = id(2, 120);
const PICTURE_NUMBER: u16 = id(2, 103);
const RASTER_CAPTION: u16 = id(4, 10);

pub(super) struct Datasets {
    pub block: Iim,
    /// Those that are too long for their datasets, and are whole only in XMP.
    pub cut_fields: Vec<Field>,
    pub notes: Vec<String>,
}

impl Datasets {
    pub(super) fn of(original: &Original, service_id: &str) -> Result<Self> {
        let mut datasets = Self { block: envelope(service_id), cut_fields: Vec::new(), notes: Vec::new() };
        for field in Field::all().filter(|field| field.is_text()) {
            datasets.add_field(original, field)?;
        }
        datasets.add_capture_time(original)?;
        datasets.add_others(original)?;

        // The standard's smallest example has a picture number.
        let name = original.photo.path.file_stem().unwrap_or_default().to_string_lossy();
        if let Ok(bytes) = jis::encode(&name)
            && !bytes.is_empty()
            && datasets.block.raw(PICTURE_NUMBER).is_none()
        {
            datasets.offer(PICTURE_NUMBER, vec![bytes], Severity::Error)?;
        }
        Ok(datasets)
    }

    /// Unless it is cut.
    pub(super) fn caption(&self) -> Option<String> {
        if self.cut_fields.contains(&Field::Caption) { None } else { self.block.texts(CAPTION).pop() }
    }

    /// A field is worth a warning: the copyright has no dataset among NSK's, but has one in IIM.
    fn add_field(&mut self, original: &Original, field: Field) -> Result<()> {
        let (Some(dataset), Some(values)) = (field.homes().dataset, values_to_write(original.frame, field)) else {
            return Ok(());
        };
        let label = field.homes().label.to_lowercase();

        let mut spelled = Vec::new();
        for value in &values {
            let text = spelled_in_jis(value);
            if let Err(fault) = jis::encode(&text) {
                self.notes.push(format!("Text is left out of the {label}: {fault}."));
                continue;
            }
            if text != *value {
                self.notes.push(format!("In the {label}, characters that JIS X 0208 lacks are spelled with others."));
            }
            spelled.push(text);
        }

        let mut block = self.block.clone();
        let is_cut = block.set_texts(dataset, &spelled, Recoding::StayJis)?;
        if !self.adopt(block, Severity::Error)? {
            return Ok(());
        }
        if is_cut && spelled == values {
            self.cut_fields.push(field);
        }
        if is_cut {
            self.notes.push(format!("Text of the {label} is cut to fit dataset {}.", iim::label(dataset)));
        }
        Ok(())
    }

    /// 3.2.3: dataset 2:60 is HHMMSS±HHMM, so a clock without a zone has no place.
    fn add_capture_time(&mut self, original: &Original) -> Result<()> {
        let Some(time) = original.frame.fields.first(Field::Taken).and_then(CaptureTime::parse) else { return Ok(()) };
        // IIM 4.2, 2:55: an unknown month or day is 00.
        let pattern = match time.precision {
            Precision::Year => "%Y0000",
            Precision::Month => "%Y%m00",
            _ => "%Y%m%d",
        };
        self.offer(taken::IIM_CREATED.date, vec![time.start.format(pattern).to_string().into()], Severity::Error)?;
        if !time.has_clock() {
            return Ok(());
        }

        match taken::zone(original.photo, original.frame) {
            Some(zone) => {
                let clock = format!("{}{}", time.start.format("%H%M%S"), zone.to_string().replace(':', ""));
                self.offer(taken::IIM_CREATED.clock, vec![clock.into()], Severity::Error)?;
            }
            None => self.notes.push("The time of day is left out: NSK TIFF needs its zone, which is unknown.".into()),
        }
        Ok(())
    }

    /// The source's datasets that are no field's, where they are among NSK's.
    fn add_others(&mut self, original: &Original) -> Result<()> {
        let Some(source) = original.frame.blocks.iim.first().map(|block| &block.content) else { return Ok(()) };
        for dataset in BTreeSet::from_iter(source.datasets.iter().map(|dataset| dataset.id)) {
            let is_field = Field::all().any(|field| field.homes().dataset == Some(dataset));
            let is_stale = dataset == RASTER_CAPTION && source.texts(CAPTION) != self.block.texts(CAPTION);
            if is_field || is_stale || dataset == taken::IIM_CREATED.clock || self.block.raw(dataset).is_some() {
                continue;
            }

            let values = if iim::find(dataset).is_some_and(|def| def.form == Form::Text) {
                source.texts(dataset).iter().filter_map(|text| jis::encode(&spelled_in_jis(text)).ok()).collect()
            } else {
                source.all(dataset).map(<[u8]>::to_vec).collect()
            };
            self.offer(dataset, values, Severity::Warning)?;
        }
        Ok(())
    }

    fn offer(&mut self, dataset: u16, values: Vec<Vec<u8>>, barred_by: Severity) -> Result<()> {
        let mut block = self.block.clone();
        block.set_raw(dataset, values);
        self.adopt(block, barred_by)?;
        Ok(())
    }

    /// Takes `block` in place of its own, unless that brings a finding as grave as `barred_by`. Returns whether it did.
    fn adopt(&mut self, block: Iim, barred_by: Severity) -> Result<bool> {
        let known = findings(&self.block)?;
        let is_clean = findings(&block)?.iter().all(|found| found.severity > barred_by || known.contains(found));
        if is_clean {
            self.block = block;
        }
        Ok(is_clean)
    }
}

/// What the checker says of a block.
fn findings(block: &Iim) -> Result<Vec<Finding>> {
    let ifd = NewIfd::default()
        .with(tag::IMAGE_WIDTH, Value::long(1))
        .with(tag::IMAGE_LENGTH, Value::long(1))
        .with(tag::IPTC, Value::of_bytes(Kind::BYTE, block.to_bytes()));
    let file = Photo::from_source(build(ByteOrder::Big, &[ifd])?)?;
    Ok(check(&file, Some(Profile::Nsk)).findings)
}

/// The datasets that every NSK TIFF has (3.2.5).
fn envelope(service_id: &str) -> Iim {
    let now = chrono::Local::now();
    let dataset = |id: u16, data: &[u8]| Dataset { id, data: data.to_vec() };
    let datasets = vec![
        dataset(id(1, 0), &[0, 2]),
        dataset(id(1, 20), &[0, 3]),
        dataset(id(1, 22), &[0, 2]),
        dataset(id(1, 30), service_id.as_bytes()),
        dataset(id(1, 40), b"00000000"),
        dataset(id(1, 60), b"5"),
        dataset(id(1, 70), now.format("%Y%m%d").to_string().as_bytes()),
        dataset(id(1, 80), now.format("%H%M%S%z").to_string().as_bytes()),
        dataset(id(1, 90), jis::DECLARATION),
        dataset(id(2, 0), &[0, 1]),
    ];
    Iim::parse(&Iim { datasets, ..Iim::empty() }.to_bytes(), None)
}

/// With the nearest spelling for each character that JIS X 0208 lacks. One that has none stays.
fn spelled_in_jis(words: &str) -> String {
    let mut spelled = String::new();
    for character in text::composed(words).chars().map(String::from) {
        if character == "\t" {
            spelled.push(' ');
        } else if jis::encode(&character).is_ok() {
            spelled += &character;
        } else if let Some(stand_in) = stand_in(&character) {
            spelled += stand_in;
        } else {
            let bare: String = character.nfkd().filter(|&part| !is_combining_mark(part)).collect();
            spelled += if !bare.is_empty() && jis::encode(&bare).is_ok() { &bare } else { &character };
        }
    }
    spelled
}

/// For characters that Unicode does not take apart.
fn stand_in(character: &str) -> Option<&'static str> {
    Some(match character {
        "©" => "(c)",
        "®" => "(R)",
        "€" => "EUR",
        "–" => "-",
        "«" | "»" | "„" => "\"",
        "ß" => "ss",
        "æ" => "ae",
        "Æ" => "AE",
        "œ" => "oe",
        "Œ" => "OE",
        "ø" => "o",
        "Ø" => "O",
        "ı" => "i",
        "ł" => "l",
        "Ł" => "L",
        _ => return None,
    })
}
