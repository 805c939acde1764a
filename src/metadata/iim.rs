//! A block of IPTC's Information Interchange Model.

use crate::container::ByteOrder;
use crate::error::Result;
use crate::metadata::jis;
use crate::metadata::text::{self, Charset};
use crate::tags::iim::{self as table, Form, id};

pub(crate) const CHARSET: u16 = id(1, 90);
const ENVELOPE_RECORD: u8 = 1;
const ENVELOPE_VERSION: u16 = id(ENVELOPE_RECORD, 0);
const RECORD_VERSION: u16 = id(2, 0);
const VERSION_4: [u8; 2] = [0, 4];

// ISO 2022 escapes, as dataset 1:90 holds them.
const UTF8: &[u8] = b"\x1B%G";
const LATIN1_AS_G1: &[u8] = b"\x1B-A";
const LATIN1_AS_G2: &[u8] = b"\x1B.A";

/// Every dataset starts with this.
const MARKER: u8 = 0x1C;
/// A length with this bit set counts the bytes of the real length (IIM 4, 1.5.3).
const EXTENDED: u16 = 0x8000;

/// What to do with text that a block's encoding cannot hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Recoding {
    /// Move the whole block to UTF-8.
    ToUtf8,
    /// Refuse it, since the file's standard allows only JIS.
    StayJis,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coding {
    Utf8,
    Jis,
    /// Nothing is declared, and the text is ASCII or UTF-8.
    Undeclared,
    /// Declared by ISO 2022 escape.
    Latin1,
    Guessed(Charset),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Dataset {
    pub id: u16,
    pub data: Vec<u8>,
}

impl Dataset {
    fn record(&self) -> u8 {
        let [record, _number] = self.id.to_be_bytes();
        record
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Iim {
    pub datasets: Vec<Dataset>,
    pub coding: Coding,
    /// Bytes after the last whole dataset, without padding. They are written back as they were.
    pub unparsed: Vec<u8>,
}

/// Vendors' datasets in records 1 and 2 may be binary, so only those in the table count as text.
fn is_text(id: u16) -> bool {
    table::find(id).is_some_and(|def| def.form == Form::Text)
}

/// Real blocks pad values with a NUL and whatever was in memory after it.
fn before_padding(data: &[u8]) -> &[u8] {
    data.split(|&byte| byte == 0).next().unwrap_or_default()
}

impl Iim {
    pub(crate) fn empty() -> Self {
        let version = Dataset { id: RECORD_VERSION, data: VERSION_4.to_vec() };
        Self { datasets: vec![version], coding: Coding::Undeclared, unparsed: Vec::new() }
    }

    pub(crate) fn empty_in_utf8() -> Self {
        let mut block = Self::empty();
        block.move_to_utf8();
        block
    }

    pub(crate) fn parse(bytes: &[u8], chosen: Option<Charset>) -> Self {
        let mut datasets = Vec::new();
        let mut rest = bytes;
        while let Some((dataset, after)) = next_dataset(rest) {
            datasets.push(dataset);
            rest = after;
        }
        let mut block = Self { datasets, coding: Coding::Undeclared, unparsed: text::trim_nuls(rest).to_vec() };
        block.coding = block.find_coding(chosen);
        block
    }

    fn find_coding(&self, chosen: Option<Charset>) -> Coding {
        let mut legacy_texts = Vec::new();
        for dataset in &self.datasets {
            let bytes = before_padding(&dataset.data);
            if is_text(dataset.id) && !text::is_utf8(bytes) {
                legacy_texts.push(bytes);
            }
        }
        let guessed = || text::legacy_charset(&legacy_texts.join(&b' '), chosen).map(Coding::Guessed);

        let declared = self.raw(CHARSET).unwrap_or_default();
        let declares_jis = declared.contains(&b'$') && declared.contains(&b'B');
        let declares_latin1 = declared == LATIN1_AS_G1 || declared == LATIN1_AS_G2;
        if declared.starts_with(UTF8) {
            // Some programs declare UTF-8 and then write their own code page.
            guessed().unwrap_or(Coding::Utf8)
        } else if declares_jis && chosen.is_none() {
            Coding::Jis
        } else if declares_latin1 && chosen.is_none() && !legacy_texts.is_empty() {
            Coding::Latin1
        } else {
            guessed().unwrap_or(Coding::Undeclared)
        }
    }

    pub(crate) fn raw(&self, id: u16) -> Option<&[u8]> {
        self.all(id).next()
    }

    pub(crate) fn all(&self, id: u16) -> impl Iterator<Item = &[u8]> {
        self.datasets.iter().filter(move |dataset| dataset.id == id).map(|dataset| dataset.data.as_slice())
    }

    pub(crate) fn decode(&self, data: &[u8]) -> String {
        let data = before_padding(data);
        let legacy = |charset: Charset| text::decode_as(data, text::legacy_charset(data, Some(charset)));
        match self.coding {
            Coding::Utf8 | Coding::Undeclared => text::decode_as(data, None).trim_end_matches('\u{FFFD}').to_owned(),
            Coding::Jis => jis::decode(data),
            Coding::Latin1 => legacy(encoding_rs::WINDOWS_1252),
            Coding::Guessed(charset) => legacy(charset),
        }
    }

    /// The non-blank values of a dataset, which may repeat.
    pub(crate) fn texts(&self, id: u16) -> Vec<String> {
        self.all(id).map(|data| text::tidy(&self.decode(data))).filter(|text| !text.is_empty()).collect()
    }

    /// Replaces a dataset's values, each cut to its limit at a character boundary. Returns whether any was cut.
    pub(crate) fn set_texts(&mut self, id: u16, texts: &[String], recoding: Recoding) -> Result<bool> {
        if recoding == Recoding::ToUtf8 && !texts.iter().all(|text| self.can_hold(text)) {
            self.move_to_utf8();
        }
        let is_jis = recoding == Recoding::StayJis || self.coding == Coding::Jis;
        let encode = |text: &str| if is_jis { jis::encode(text) } else { Ok(text.into()) };
        let limit = table::find(id).map_or(usize::MAX, |def| def.limit);

        let mut values = Vec::new();
        let mut is_any_cut = false;
        for text in texts {
            let mut kept = text.as_str();
            let mut bytes = encode(kept)?;
            while bytes.len() > limit {
                // No encoding halves a text, so a long one need not be tried at every length.
                let shorter = (kept.len() - 1).min(2 * limit);
                kept = &kept[..kept.floor_char_boundary(shorter)];
                bytes = encode(kept)?;
                is_any_cut = true;
            }
            values.push(bytes);
        }
        self.set_raw(id, values);
        Ok(is_any_cut)
    }

    fn can_hold(&self, text: &str) -> bool {
        match self.coding {
            Coding::Utf8 => true,
            Coding::Jis => jis::encode(text).is_ok(),
            Coding::Undeclared | Coding::Latin1 | Coding::Guessed(_) => text.is_ascii(),
        }
    }

    fn move_to_utf8(&mut self) {
        let mut datasets = std::mem::take(&mut self.datasets);
        for dataset in &mut datasets {
            if is_text(dataset.id) && self.coding != Coding::Undeclared {
                dataset.data = self.decode(&dataset.data).into();
            }
        }
        self.datasets = datasets;
        self.coding = Coding::Utf8;

        if !self.datasets.iter().any(|dataset| dataset.record() == ENVELOPE_RECORD) {
            self.set_raw(ENVELOPE_VERSION, vec![VERSION_4.to_vec()]);
        }
        self.set_raw(CHARSET, vec![UTF8.to_vec()]);
    }

    /// New values take the place of the old, or else their place in numerical order.
    pub(crate) fn set_raw(&mut self, id: u16, values: Vec<Vec<u8>>) {
        let old_place = self.datasets.iter().position(|dataset| dataset.id == id);
        let place_in_order = self.datasets.iter().position(|dataset| dataset.id > id);
        let at = old_place.or(place_in_order).unwrap_or(self.datasets.len());

        self.datasets.retain(|dataset| dataset.id != id);
        self.datasets.splice(at..at, values.into_iter().map(|data| Dataset { id, data }));
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for Dataset { id, data } in &self.datasets {
            bytes.push(MARKER);
            bytes.extend(id.to_be_bytes());
            match i16::try_from(data.len()) {
                Ok(len) => bytes.extend(len.to_be_bytes()),
                Err(_) => {
                    let len = (data.len() as u32).to_be_bytes();
                    bytes.extend((EXTENDED | len.len() as u16).to_be_bytes());
                    bytes.extend(len);
                }
            }
            bytes.extend(data);
        }
        bytes.extend(&self.unparsed);
        bytes
    }
}

/// The dataset that `bytes` start with, and what follows it.
fn next_dataset(bytes: &[u8]) -> Option<(Dataset, &[u8])> {
    let (&[MARKER, record, number, high, low], mut rest) = bytes.split_first_chunk()? else { return None };
    let stated = u16::from_be_bytes([high, low]);

    let mut len = usize::from(stated & !EXTENDED);
    if stated & EXTENDED != 0 {
        if len > size_of::<u64>() {
            return None;
        }
        let real_len = rest.split_off(..len)?;
        len = usize::try_from(ByteOrder::Big.uint(real_len)).ok()?;
    }

    let data = rest.split_off(..len)?.to_vec();
    Some((Dataset { id: id(record, number), data }, rest))
}
