//! The datasets of IIM 4 records 1 and 2, and NSK TIFF's record 4.

use crate::tags::Letters;

/// The character set of NSK TIFF, as dataset 1:90 declares it.
pub(crate) const JIS_DECLARATION: &[u8] = b"\x1B(B\x1B&@\x1B$)B\x1B!@";

/// How a dataset's bytes are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Text,
    /// A big-endian unsigned number.
    Number,
    /// CCYYMMDD.
    Date,
    /// HHMMSS±HHMM.
    Time,
    /// ISO 2022 escapes that name the text's encoding.
    Charset,
    /// A caption as a 1-bit picture.
    Raster,
    Binary,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DatasetDef {
    /// Record × 256 + dataset.
    pub id: u16,
    pub name: &'static str,
    pub form: Form,
    /// The most bytes that it may hold.
    pub limit: usize,
    pub about: &'static str,
    /// The only texts that it may hold, where IIM lists them.
    pub codes: Letters,
}

pub(crate) const fn id(record: u8, dataset: u8) -> u16 {
    u16::from_be_bytes([record, dataset])
}

/// `2:120`, as IIM writes an id.
pub(crate) fn label(id: u16) -> String {
    format!("{}:{:02}", id >> 8, id & 0xFF)
}

pub(crate) fn find(id: u16) -> Option<&'static DatasetDef> {
    DATASETS.iter().find(|def| def.id == id)
}

impl DatasetDef {
    const fn of(self, codes: Letters) -> Self {
        Self { codes, ..self }
    }

    /// Whether IIM 4.2 lets a block hold it more than once.
    pub(crate) fn is_repeatable(&self) -> bool {
        matches!(self.id.to_be_bytes(), [1, 5 | 50] | [2, 4 | 12 | 20 | 25..=27 | 45 | 47 | 50 | 80 | 85 | 118 | 122])
    }
}

const fn row(record: u8, dataset: u8, name: &'static str, form: Form, limit: usize, about: &'static str) -> DatasetDef {
    DatasetDef { id: id(record, dataset), name, form, limit, about, codes: &[] }
}

use Form::{Binary, Charset, Date, Number, Raster, Text, Time};

#[rustfmt::skip]
const PRIORITY: Letters = &[
    ("1", "1, most urgent"), ("2", "2"), ("3", "3"), ("4", "4"), ("5", "5, normal"), ("6", "6"), ("7", "7"),
    ("8", "8, least urgent"), ("9", "9, the sender's own"), ("0", "0, reserved"),
];
const ACTION: Letters = &[("01", "Kill"), ("02", "Replace"), ("03", "Append"), ("04", "Reference")];
const CYCLE: Letters = &[("a", "Morning"), ("p", "Evening"), ("b", "Both")];
const LAYOUT: Letters = &[("P", "Portrait"), ("L", "Landscape"), ("S", "Square")];

#[rustfmt::skip]
pub(crate) const DATASETS: &[DatasetDef] = &[
    row(1, 0, "EnvelopeRecordVersion", Number, 2, "The version of IIM that the envelope follows"),
    row(1, 5, "Destination", Text, 1024, "Where the picture is to be sent"),
    row(1, 20, "FileFormat", Number, 2, "The format of the picture; 3 is TIFF"),
    row(1, 22, "FileFormatVersion", Number, 2, "The version of that format"),
    row(1, 30, "ServiceIdentifier", Text, 10, "The agency or service that sent the picture"),
    row(1, 40, "EnvelopeNumber", Text, 8, "The sender's number for this transmission"),
    row(1, 50, "ProductID", Text, 32, "Which of the sender's services this belongs to"),
    row(1, 60, "EnvelopePriority", Text, 1, "How soon to deliver it, from 1 (first) to 8").of(PRIORITY),
    row(1, 70, "DateSent", Date, 8, "The day it was sent"),
    row(1, 80, "TimeSent", Time, 11, "The time it was sent"),
    row(1, 90, "CodedCharacterSet", Charset, 32, "The encoding of the text"),
    row(1, 100, "UniqueNameOfObject", Text, 80, "A name that no other item has"),
    row(1, 120, "ARMIdentifier", Number, 2, "The method that relates this item to others"),
    row(1, 122, "ARMVersion", Number, 2, "The version of that method"),
    row(2, 0, "ApplicationRecordVersion", Number, 2, "The version of IIM that the description follows"),
    row(2, 3, "ObjectTypeReference", Text, 67, "Whether the item is news, data or an advisory"),
    row(2, 4, "ObjectAttributeReference", Text, 68, "The item's genre"),
    row(2, 5, "ObjectName", Text, 64, "The title"),
    row(2, 7, "EditStatus", Text, 64, "Where the item stands, such as a correction"),
    row(2, 8, "EditorialUpdate", Text, 2, "How this item updates an earlier one"),
    row(2, 10, "Urgency", Text, 1, "Editorial urgency, from 1 (most) to 8").of(PRIORITY),
    row(2, 12, "SubjectReference", Text, 236, "A coded subject"),
    row(2, 15, "Category", Text, 3, "The sender's category"),
    row(2, 20, "SupplementalCategory", Text, 32, "A finer category"),
    row(2, 22, "FixtureIdentifier", Text, 32, "The regular feature that this belongs to"),
    row(2, 25, "Keywords", Text, 64, "A keyword"),
    row(2, 26, "ContentLocationCode", Text, 3, "The code of a country that the item is about"),
    row(2, 27, "ContentLocationName", Text, 64, "The name of that country"),
    row(2, 30, "ReleaseDate", Date, 8, "The first day it may be used"),
    row(2, 35, "ReleaseTime", Time, 11, "The time on that day"),
    row(2, 37, "ExpirationDate", Date, 8, "The last day it may be used"),
    row(2, 38, "ExpirationTime", Time, 11, "The time on that day"),
    row(2, 40, "SpecialInstructions", Text, 256, "Embargoes, limits and warnings"),
    row(2, 42, "ActionAdvised", Text, 2, "What to do with an earlier item").of(ACTION),
    row(2, 45, "ReferenceService", Text, 10, "The service that sent the earlier item"),
    row(2, 47, "ReferenceDate", Date, 8, "The day the earlier item was sent"),
    row(2, 50, "ReferenceNumber", Text, 8, "The earlier item's envelope number"),
    row(2, 55, "DateCreated", Date, 8, "The day the picture was taken"),
    row(2, 60, "TimeCreated", Time, 11, "The time the picture was taken"),
    row(2, 62, "DigitalCreationDate", Date, 8, "The day the picture became digital"),
    row(2, 63, "DigitalCreationTime", Time, 11, "The time the picture became digital"),
    row(2, 65, "OriginatingProgram", Text, 32, "The program or device that made the item"),
    row(2, 70, "ProgramVersion", Text, 10, "Its version"),
    row(2, 75, "ObjectCycle", Text, 1, "For morning (a) or evening (p) editions, or both (b)").of(CYCLE),
    row(2, 80, "By-line", Text, 32, "The creator"),
    row(2, 85, "By-lineTitle", Text, 32, "The creator's job"),
    row(2, 90, "City", Text, 32, "The city"),
    row(2, 92, "Sub-location", Text, 32, "The place within the city"),
    row(2, 95, "Province-State", Text, 32, "The state or province"),
    row(2, 100, "CountryCode", Text, 3, "The country's three-letter code"),
    row(2, 101, "CountryName", Text, 64, "The country"),
    row(2, 103, "OriginalTransmissionReference", Text, 32, "The sender's job or picture number"),
    row(2, 105, "Headline", Text, 256, "The headline"),
    row(2, 110, "Credit", Text, 32, "The credit line"),
    row(2, 115, "Source", Text, 32, "Who first owned the picture"),
    row(2, 116, "CopyrightNotice", Text, 128, "The copyright notice"),
    row(2, 118, "Contact", Text, 128, "Whom to ask about the item"),
    row(2, 120, "Caption-Abstract", Text, 2000, "The caption"),
    row(2, 121, "LocalCaption", Text, 256, "A caption for the sender's own use"),
    row(2, 122, "Writer-Editor", Text, 32, "Who wrote the caption"),
    row(2, 125, "RasterizedCaption", Raster, 7360, "The caption as a picture"),
    row(2, 130, "ImageType", Text, 2, "The number of colour components, and which this is"),
    row(2, 131, "ImageOrientation", Text, 1, "Portrait (P), landscape (L) or square (S)").of(LAYOUT),
    row(2, 135, "LanguageIdentifier", Text, 3, "The language of the text"),
    row(2, 150, "AudioType", Text, 2, "The channels and kind of a sound"),
    row(2, 151, "AudioSamplingRate", Text, 6, "A sound's samples each second"),
    row(2, 152, "AudioSamplingResolution", Text, 2, "A sound's bits in each sample"),
    row(2, 153, "AudioDuration", Text, 6, "A sound's length"),
    row(2, 154, "AudioOutcue", Text, 64, "How a sound ends"),
    row(2, 200, "ObjectPreviewFileFormat", Number, 2, "The preview's format"),
    row(2, 201, "ObjectPreviewFileVersion", Number, 2, "The version of that format"),
    row(2, 202, "ObjectPreviewData", Binary, 256_000, "A preview of the item"),
    row(4, 10, "NSKRasterCaption", Raster, 7360, "NSK TIFF's caption as a picture"),
];
