//! Every tag, dataset and property of a frame as rows for people and programs.

use super::blocks::{self, Home};
use super::{Frame, Photo};
use crate::container::{ByteOrder, Entry, IfdId, Kind, Role, Tiff, Value, id};
use crate::metadata::iim::{Coding, Dataset, Iim};
use crate::metadata::{Field, text};
use crate::tags::iim::{self, Form};
use crate::tags::maker::{self, Maker};
use crate::tags::{Show, TagDef, display};
use std::borrow::Cow;

pub(crate) const MAKER_NOTE: &str = "MakerNote";
pub(crate) const IPTC: &str = "IPTC";
pub(crate) const XMP: &str = "XMP";

/// Larger values are not read just to be listed, unless their tag has a reading of its own.
const LISTED_BYTES: u64 = 1 << 16;

/// The name of each of a frame's IFDs.
pub(crate) struct Groups(pub Vec<(IfdId, String)>);

impl Groups {
    pub(crate) fn of(tiff: &Tiff, frame: &Frame) -> Self {
        let mut subs = 0..;
        let mut name = |role: Role| match role {
            Role::Chain(index) => format!("IFD{index}"),
            Role::Sub => format!(
                "SubIFD{}",
                subs.next().filter(|&nth| nth > 0).map(|nth: u32| nth.to_string()).unwrap_or_default()
            ),
            Role::Exif => "Exif".into(),
            Role::Gps => "GPS".into(),
            Role::Interop => "Interop".into(),
        };
        Self(frame.ifds.iter().map(|&ifd| (ifd, name(tiff.ifds[ifd].role))).collect())
    }

    pub(crate) fn find(&self, group: &str) -> Option<IfdId> {
        self.0.iter().find(|(_, name)| name.eq_ignore_ascii_case(group)).map(|(ifd, _)| *ifd)
    }
}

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
        self.name.as_deref().map_or_else(|| self.number().into(), Cow::Borrowed)
    }

    /// The field that this is a copy of.
    pub(crate) fn field(&self) -> Option<Field> {
        let is_home = |field: &Field| {
            let homes = field.homes();
            match self.group.as_str() {
                IPTC => self.id == homes.dataset,
                XMP => [Some(homes.property), homes.mirror]
                    .into_iter()
                    .flatten()
                    .any(|home| self.title().split_once(':') == Some((home.0.prefix, home.1))),
                _ => self.def.is_some() && (self.id == homes.tag || self.id == homes.windows_tag),
            }
        };
        Field::all().find(is_home)
    }

    pub(crate) fn number(&self) -> String {
        self.id.map(|id| if self.group == IPTC { iim::label(id) } else { format!("0x{id:04X}") }).unwrap_or_default()
    }
}

pub(crate) fn rows(photo: &Photo, frame: &Frame) -> Vec<Row> {
    let mut rows = Vec::new();
    if let Some(tiff) = photo.tiff() {
        ifd_rows(photo, tiff, Groups::of(tiff, frame), &mut rows);
        maker_rows(photo, frame, &mut rows);
    }
    for stray in photo.streams.iter().skip(1) {
        let mut all = Frame::default();
        all.ifds = (0..stray.tiff.ifds.len()).collect();
        ifd_rows(photo, &stray.tiff, Groups::of(&stray.tiff, &all), &mut rows);
    }
    for block in &frame.blocks.iim {
        rows.extend(block.content.datasets.iter().map(|dataset| dataset_row(&block.content, dataset)));
    }
    let extended = photo.jpeg.as_ref().map(blocks::extended_xmp).unwrap_or_default();
    let packets = frame.blocks.xmp.iter().map(|block| (&block.content, block.home == Home::Sidecar));
    for (packet, in_sidecar) in packets.chain(extended.iter().map(|packet| (packet, false))) {
        rows.extend(packet.rows().into_iter().map(|mut row| Row {
            group: XMP.into(),
            id: None,
            name: Some(row.name.into()),
            about: if in_sidecar { "A property of the sidecar file" } else { "An XMP property" },
            kind: if row.is_list { "List" } else { "Text" }.into(),
            count: row.values.len() as u64,
            text: abridged(row.values.join("; ")),
            stored: if row.is_list {
                Stored::Texts(row.values)
            } else {
                Stored::Text(row.values.pop().unwrap_or_default())
            },
            def: None,
        }));
    }
    rows
}

/// XMP can hold whole pictures as text.
fn abridged(text: String) -> String {
    match text.len() {
        ..=8192 => text,
        len => format!("{} … ({})", &text[..text.floor_char_boundary(200)], display::byte_count(len as u64)),
    }
}

fn ifd_rows(photo: &Photo, tiff: &Tiff, groups: Groups, rows: &mut Vec<Row>) {
    for (ifd, group) in groups.0 {
        let space = photo.space(tiff.ifds[ifd].role);
        for entry in &tiff.ifds[ifd].entries {
            let def = space.find_typed(entry.tag, entry.kind);
            rows.push(Row { def, ..entry_row(photo, &group, entry, def, || tiff.value(entry)) });
        }
    }
}

fn maker_rows(photo: &Photo, frame: &Frame, rows: &mut Vec<Row>) {
    let Some(note) = photo.maker_note(frame) else { return };
    let model = photo.text(frame, id::MODEL).unwrap_or_default();
    for entry in &note.entries {
        let mut row = entry_row(photo, MAKER_NOTE, entry, note.def(entry.tag), || note.value(entry));
        let packed = match &row.stored {
            Stored::Numbers(value) if note.maker == Maker::Canon => maker::unpack_canon(entry.tag, value, &model),
            _ => Vec::new(),
        };
        // What the entry points to is the fact, and what Cutline found elsewhere in the note is a guess.
        if let Some(stated) = photo
            .tiff()
            .filter(|_| note.is_displaced && entry.outside.is_some())
            .and_then(|tiff| entry.value(&tiff.source, note.order))
        {
            row.stored = interpret(photo, note.def(entry.tag), stated).0;
            row.text += " (recovered from a moved note)";
        }
        rows.push(row);
        rows.extend(packed.into_iter().map(|setting| Row {
            group: MAKER_NOTE.into(),
            id: Some(entry.tag),
            name: Some(setting.name.into()),
            about: setting.about,
            kind: "SHORT".into(),
            count: 1,
            stored: Stored::Numbers(setting.value),
            text: setting.text,
            def: None,
        }));
    }
}

fn entry_row(
    photo: &Photo,
    group: &str,
    entry: &Entry,
    def: Option<&'static TagDef>,
    read: impl Fn() -> Option<Value>,
) -> Row {
    let show = def.map_or(Show::Plain, |def| def.show);
    let wanted = |size: u64| match show {
        Show::Opaque => false,
        Show::Plain if !entry.kind.is_text() => size <= LISTED_BYTES,
        _ => true,
    };
    let (stored, text) = match entry.size() {
        None => (Stored::Opaque(Value::of_bytes(Kind::UNDEFINED, &entry.slot[..4])), format!("Unknown {}", entry.kind)),
        Some(size) if !wanted(size) => (Stored::Unread, display::byte_count(size)),
        Some(_) => {
            read().map_or((Stored::Unread, "Missing from the file".into()), |value| interpret(photo, def, value))
        }
    };
    Row {
        group: group.to_owned(),
        id: Some(entry.tag),
        name: def.map(|def| def.name.into()),
        about: def.map_or("Cutline does not know this tag, and keeps it exactly as it is", |def| def.about),
        kind: entry.kind.to_string().into(),
        count: entry.count,
        stored,
        text,
        def: None,
    }
}

/// What a value holds, and how it reads.
pub(crate) fn interpret(photo: &Photo, def: Option<&TagDef>, value: Value) -> (Stored, String) {
    let show = def.map_or(Show::Plain, |def| def.show);
    let words = match show {
        Show::Comment => text::comment(&value, photo.charset),
        Show::Wide => text::wide(&value),
        _ if value.kind.is_text() => {
            let (parts, _) = text::strings(&value, photo.charset);
            let mut parts: Vec<&str> = parts.iter().map(String::as_str).collect();
            // Cameras leave old bytes behind the terminator; real further strings follow one NUL and are clean.
            let clean =
                parts.iter().skip(1).take_while(|part| !part.is_empty() && !part.contains(char::is_control)).count();
            let multiple = def.is_none_or(|def| matches!(def.id, id::COPYRIGHT | id::IMAGE_HISTORY | 333 | 0x9212));
            parts.truncate(if multiple { clean + 1 } else { 1 });
            let reading = def.and_then(|def| display::describe_text(def, &value, &parts));
            let stored = parts.join("\n");
            return (Stored::Text(stored.clone()), reading.unwrap_or_else(|| abridged(text::tidy(&stored))));
        }
        _ => {
            let text = display::describe(def, &value);
            let is_opaque = value.kind == Kind::UNDEFINED && !(def.is_some() && value.count() <= 4);
            return (if is_opaque { Stored::Opaque(value) } else { Stored::Numbers(value) }, text);
        }
    };
    (Stored::Text(words.clone()), words)
}

fn dataset_row(block: &Iim, Dataset { id, data }: &Dataset) -> Row {
    let def = iim::find(*id);
    let is_words = !text::trim_nuls(data).iter().any(|&byte| byte < 9);
    let form = def.map_or(if is_words { Form::Text } else { Form::Binary }, |def| def.form);
    let bytes = || Stored::Opaque(Value::of_bytes(Kind::UNDEFINED, data.clone()));
    let (stored, text) = match form {
        Form::Number if data.len() <= 4 => {
            let number = ByteOrder::Big.uint(data);
            (Stored::Numbers(Value::long(number as u32)), number.to_string())
        }
        Form::Charset => (
            bytes(),
            match block.coding {
                Coding::Utf8 => "UTF-8".into(),
                Coding::Jis => "ASCII and JIS X 0208".into(),
                _ => display::hex_bytes(data),
            },
        ),
        Form::Raster => (bytes(), "A picture of the caption, 460 × 128".into()),
        Form::Binary | Form::Number => (bytes(), display::byte_count(data.len() as u64)),
        Form::Text | Form::Date | Form::Time => {
            let words = block.decode(data);
            let text = match (form, words.as_bytes()) {
                (Form::Date, [_, _, _, _, _, _, _, _]) if words.is_ascii() => {
                    format!("{}-{}-{}", &words[..4], &words[4..6], &words[6..])
                }
                (Form::Time, [_, _, _, _, _, _, ..]) if words.is_ascii() => {
                    format!("{}:{}:{} {}", &words[..2], &words[2..4], &words[4..6], &words[6..])
                }
                _ => words.clone(),
            };
            (Stored::Text(words), text::tidy(&text))
        }
    };
    Row {
        group: IPTC.into(),
        id: Some(*id),
        name: def.map(|def| def.name.into()),
        about: def.map_or("Cutline does not know this dataset, and keeps it exactly as it is", |def| def.about),
        kind: format!("{form:?}").into(),
        count: data.len() as u64,
        stored,
        text,
        def: None,
    }
}
