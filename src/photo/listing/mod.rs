//! Every tag, dataset and property of a frame as rows for people and programs.

mod datasets;
mod entries;
mod notes;

pub(crate) use entries::{Group, Groups, interpret};

use crate::container::{IfdId, Value, id};
use crate::metadata::Field;
use crate::metadata::keyed_text::KeyedText;
use crate::metadata::machine_data::is_machine_data;
use crate::metadata::xmp::schema;
use crate::metadata::xmp::{Property, Xmp};
use crate::photo::blocks::Home;
use crate::photo::{Frame, Photo};
use crate::tags::{TagDef, display, iim};
use std::borrow::Cow;

pub(crate) const MAKER_NOTE: &str = "MakerNote";
pub(crate) const IPTC: &str = "IPTC";
pub(crate) const XMP: &str = "XMP";
pub(crate) const PNG: &str = "PNG";

/// What a row holds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Stored {
    Text(String),
    Texts(Vec<String>),
    Numbers(Value),
    /// Bytes with no meaning as numbers.
    Opaque(Value),
    /// Too large to list, or missing from the file.
    Unread,
}

#[derive(Clone)]
pub(crate) struct Row {
    pub group: String,
    pub id: Option<u16>,
    /// None for an unknown tag.
    pub name: Option<Cow<'static, str>>,
    pub about: &'static str,
    pub kind: Cow<'static, str>,
    pub count: u64,
    pub stored: Stored,
    pub text: String,
    /// The table's row, for tags of an IFD.
    pub def: Option<&'static TagDef>,
}

impl Row {
    /// The name, or else the number as its standard writes it.
    pub(crate) fn title(&self) -> Cow<'_, str> {
        match &self.name {
            Some(name) => Cow::Borrowed(name),
            None => self.number().into(),
        }
    }

    pub(crate) fn number(&self) -> String {
        match self.id {
            Some(id) if self.group == IPTC => iim::label(id),
            Some(id) => format!("0x{id:04X}"),
            None => String::new(),
        }
    }

    /// What IPTC's standard says of an XMP property.
    #[cfg(feature = "gui")]
    pub(crate) fn property(&self) -> Option<&'static schema::PropertyDef> {
        if self.group == XMP { schema::at(&self.title()) } else { None }
    }

    /// The field that this is a copy of.
    pub(crate) fn field(&self) -> Option<Field> {
        Field::all().find(|&field| self.is_copy_of(field))
    }

    fn is_copy_of(&self, field: Field) -> bool {
        let homes = field.homes();
        match self.group.as_str() {
            IPTC => self.id == homes.dataset,
            XMP => self.is_property(homes.property) || homes.mirror.is_some_and(|mirror| self.is_property(mirror)),
            _ if self.holds_machine_data() => false,
            _ => self.def.is_some() && (self.id == homes.tag || self.id == homes.windows_tag),
        }
    }

    fn holds_machine_data(&self) -> bool {
        self.id == Some(id::IMAGE_DESCRIPTION) && matches!(&self.stored, Stored::Text(text) if is_machine_data(text))
    }

    fn is_property(&self, property: Property) -> bool {
        self.title().split_once(':') == Some((property.namespace.prefix, property.name))
    }
}

pub(crate) fn rows(photo: &Photo, frame: &Frame) -> Vec<Row> {
    let mut rows = Vec::new();
    if let Some((main, strays)) = photo.container.streams().split_first() {
        rows.extend(entries::ifd_rows(photo, main, &frame.ifds));
        rows.extend(notes::rows(photo, frame));
        for stray in strays {
            let ifds: Vec<IfdId> = (0..stray.ifds.len()).collect();
            rows.extend(entries::ifd_rows(photo, stray, &ifds));
        }
    }
    for block in &frame.blocks.iim {
        rows.extend(datasets::rows(&block.content));
    }
    for block in &frame.blocks.xmp {
        let about = if block.home == Home::Sidecar { "A property of the sidecar file" } else { "An XMP property" };
        rows.extend(property_rows(&block.content, about));
    }
    rows.extend(frame.blocks.texts.iter().map(|block| text_row(&block.content)));
    rows
}

fn text_row(KeyedText { keyword, language, text }: &KeyedText) -> Row {
    let name = if language.is_empty() { keyword.clone() } else { format!("{keyword}[{language}]") };
    Row {
        group: PNG.into(),
        id: None,
        name: Some(name.into()),
        about: "A text chunk",
        kind: "Text".into(),
        count: 1,
        stored: Stored::Text(text.clone()),
        text: abridged(text.clone()),
        def: None,
    }
}

fn property_rows(packet: &Xmp, about: &'static str) -> Vec<Row> {
    let mut rows = Vec::new();
    for mut property in packet.rows() {
        let count = property.values.len() as u64;
        let known = schema::at(&property.name);
        let about = known.map_or(about, |def| def.about);
        let joined = property.values.join("; ");
        let text = known.and_then(|def| def.meaning(&joined)).map_or_else(|| abridged(joined), str::to_owned);
        let (kind, stored) = if property.is_list {
            ("List", Stored::Texts(property.values))
        } else {
            ("Text", Stored::Text(property.values.pop().unwrap_or_default()))
        };
        let name = Some(property.name.into());
        rows.push(Row { group: XMP.into(), id: None, name, about, kind: kind.into(), count, stored, text, def: None });
    }
    rows
}

/// XMP can hold whole pictures as text.
fn abridged(text: String) -> String {
    const LONGEST_WHOLE: usize = 8192;
    const SHOWN_OF_LONGER: usize = 200;

    if text.len() <= LONGEST_WHOLE {
        return text;
    }
    let start = &text[..text.floor_char_boundary(SHOWN_OF_LONGER)];
    format!("{start} … ({})", display::byte_count(text.len() as u64))
}

/// What a value holds, and how it reads.
pub(crate) struct Interpretation {
    pub stored: Stored,
    pub text: String,
}

impl Interpretation {
    fn of_words(words: String) -> Self {
        Self { stored: Stored::Text(words.clone()), text: words }
    }
}
