//! Reads a note by its maker's table: which rows apply, what they hold, and what is left unsaid.

use crate::container::{Entry, Kind, Tiff, Value};
use crate::tags::maker::field::{Field, Role, Scope, Show};
use crate::tags::maker::{Maker, MakerNote, TABLES, casio, reconyx};
use crate::tags::{choice, display};

/// No table describes a value that is larger.
const MOST_BYTES: u64 = 1 << 16;

/// What cameras write where a code does not apply.
const NO_CODE: [i64; 6] = [-1, 0xFF, 0x7FFF, 0xFFFF, 0x7FFF_FFFF, 0xFFFF_FFFF];

/// A note, with what is needed to tell what it means.
pub(crate) struct Note {
    pub(super) model: String,
    body: Body,
    fields: &'static [Field],
}

enum Body {
    Ifd(MakerNote),
    /// One record of 16-bit words.
    Record(Value),
}

/// A value that has a name and applies.
pub(crate) struct Setting {
    pub name: String,
    pub about: &'static str,
    pub value: Value,
    /// None for free text, whose encoding depends on the file.
    pub text: Option<String>,
}

/// What an entry of a note's own IFD says.
pub(crate) enum Meaning {
    Unknown,
    /// It does not apply to this camera or this shot.
    Unused,
    /// Data with no reading.
    Block(&'static Field),
    /// It leads to nothing that can be read.
    Lost(&'static Field),
    Value(Setting),
    Group {
        whole: Setting,
        members: Vec<Setting>,
    },
}

/// Which rows a reading is after.
#[derive(Clone, Copy)]
enum Wanted {
    All,
    Only(Role),
}

impl Wanted {
    fn takes(self, field: &Field) -> bool {
        match self {
            Self::All => true,
            Self::Only(role) => field.role == Some(role) || field.members().iter().any(|member| self.takes(member)),
        }
    }
}

impl Note {
    /// Reads the note that `entry` holds, if it is shaped like an IFD or is a known record.
    pub(crate) fn parse(tiff: &Tiff, entry: &Entry, make: &str, model: &str) -> Option<Self> {
        let model = model.to_owned();
        if let Some((record, fields)) = reconyx::record(tiff, entry, make) {
            return Some(Self { model, body: Body::Record(record), fields });
        }
        let ifd = MakerNote::parse(tiff, entry, make)?;
        let table = TABLES.iter().find(|table| table.maker == Some(ifd.maker));
        let mut fields = table.map_or(&[][..], |table| table.fields);
        // Casio made the Optio 330RS and 430RS.
        if ifd.maker == Maker::Pentax && model.ends_with("30RS") {
            fields = casio::LATER;
        }
        Some(Self { model, body: Body::Ifd(ifd), fields })
    }

    pub(crate) fn ifd(&self) -> Option<&MakerNote> {
        match &self.body {
            Body::Ifd(ifd) => Some(ifd),
            Body::Record(_) => None,
        }
    }

    /// The value of a tag in the note's own IFD.
    pub(crate) fn get(&self, tag: u16) -> Option<Value> {
        let ifd = self.ifd()?;
        small_value(ifd, ifd.entry(tag)?)
    }

    /// What a note that is one record says.
    pub(crate) fn record_settings(&self) -> Vec<Setting> {
        self.read_record(Wanted::All)
    }

    pub(crate) fn meaning(&self, entry: &Entry) -> Meaning {
        match self.ifd() {
            Some(ifd) => self.read_entry(ifd, entry, self.fields, Wanted::All),
            None => Meaning::Unknown,
        }
    }

    /// The first value that has this role. Only the entries that may hold it are read.
    pub(super) fn find(&self, role: Role) -> Option<Setting> {
        let wanted = Wanted::Only(role);
        let settings = match self.ifd() {
            Some(ifd) => self.read_ifd(ifd, self.fields, wanted),
            None => self.read_record(wanted),
        };
        settings.into_iter().next()
    }

    fn read_record(&self, wanted: Wanted) -> Vec<Setting> {
        let Body::Record(whole) = &self.body else { return Vec::new() };
        record_members(Kind::SHORT, self.fields, &Scope { note: self, whole }, wanted)
    }

    fn read_ifd(&self, ifd: &MakerNote, fields: &'static [Field], wanted: Wanted) -> Vec<Setting> {
        let mut rows = Vec::from_iter(fields.iter().filter(|field| wanted.takes(field)));
        rows.dedup_by_key(|field| field.id);

        let mut settings = Vec::new();
        for row in rows {
            let Some(entry) = ifd.entry(row.id) else { continue };
            match self.read_entry(ifd, entry, fields, wanted) {
                Meaning::Value(setting) => settings.push(setting),
                Meaning::Group { members, .. } => settings.extend(members),
                Meaning::Unknown | Meaning::Unused | Meaning::Block(_) | Meaning::Lost(_) => {}
            }
        }
        settings
    }

    fn read_entry(&self, ifd: &MakerNote, entry: &Entry, fields: &'static [Field], wanted: Wanted) -> Meaning {
        let mut rows = fields.iter().filter(|field| field.id == entry.tag);
        let Some(first) = rows.clone().next() else { return Meaning::Unknown };
        if matches!(first.show, Show::Block) {
            return Meaning::Block(first);
        }
        let Some(value) = small_value(ifd, entry) else { return Meaning::Lost(first) };
        let scope = Scope { note: self, whole: &value };
        let Some(field) = rows.find(|field| applies(field, &scope) && wanted.takes(field)) else {
            return Meaning::Unknown;
        };

        let mut summary = display::describe(None, &value);
        let mut members = match field.show {
            Show::Ifd(fields) => {
                let Some(nested) = ifd.sub_table(entry.tag) else { return Meaning::Lost(field) };
                summary = format!("A table of {}", nested.entries.len());
                self.read_ifd(&nested, fields, wanted)
            }
            Show::Record(unit, fields) => record_members(unit, fields, &scope, wanted),
            Show::Packed(..) => packed_members(field, &scope, wanted),
            _ => return setting(field, value.clone(), &scope).map_or(Meaning::Unused, Meaning::Value),
        };
        for member in &mut members {
            member.name = format!("{}.{}", field.name, member.name);
        }
        let whole = Setting { name: field.name.into(), about: field.about, value, text: Some(summary) };
        Meaning::Group { whole, members }
    }
}

fn small_value(ifd: &MakerNote, entry: &Entry) -> Option<Value> {
    if entry.size()? <= MOST_BYTES { ifd.value(entry) } else { None }
}

fn applies(field: &Field, scope: &Scope) -> bool {
    field.applies.is_none_or(|applies| applies(scope))
}

/// `count` values of a type, from byte `at` of a value of any type.
pub(super) fn slice(whole: &Value, at: usize, kind: Kind, count: usize) -> Option<Value> {
    let bytes = whole.bytes.get(at..)?.get(..count.checked_mul(kind.size()?)?)?;
    Some(Value { kind, order: whole.order, bytes: bytes.to_vec() })
}

fn record_members(unit: Kind, fields: &[Field], scope: &Scope, wanted: Wanted) -> Vec<Setting> {
    let mut members = Vec::new();
    for field in fields {
        let at = usize::from(field.id) * unit.word();
        if wanted.takes(field)
            && let Some(value) = slice(scope.whole, at, field.kind.unwrap_or(unit), field.count)
            && applies(field, scope)
        {
            members.extend(setting(field, value, scope));
        }
    }
    members
}

fn packed_members(group: &Field, scope: &Scope, wanted: Wanted) -> Vec<Setting> {
    let Show::Packed(split, fields) = group.show else { return Vec::new() };
    let mut members = Vec::new();
    for part in split(scope.whole) {
        if fields.is_empty() {
            let text = Some(display::describe(None, &part.value));
            let about = "A setting, by its number in the camera's menu";
            members.push(Setting { name: part.id.to_string(), about, value: part.value, text });
        } else if let Some(field) = fields.iter().find(|field| field.id == part.id && applies(field, scope))
            && wanted.takes(field)
        {
            members.extend(setting(field, part.value, scope));
        }
    }
    members
}

/// Nothing if the value does not apply.
fn setting(field: &Field, value: Value, scope: &Scope) -> Option<Setting> {
    let text = if value.kind.is_text() && matches!(field.show, Show::Plain) {
        if value.first_string().trim_ascii().is_empty() && !field.is_basic {
            return None;
        }
        None
    } else {
        match reading(field, &value, scope) {
            Some(text) => Some(text),
            None if field.is_basic => Some("Not set".into()),
            None => return None,
        }
    };
    Some(Setting { name: field.name.into(), about: field.about, value, text })
}

fn reading(field: &Field, value: &Value, scope: &Scope) -> Option<String> {
    if value.ratio(0).is_some_and(|(first, _)| field.unused.contains(&first)) {
        return None;
    }
    match field.show {
        Show::Choice(choices) => {
            let code = value.int(0)?;
            match choice(choices, code) {
                Some(label) => Some(label.into()),
                None if NO_CODE.contains(&code) => None,
                None => Some(format!("Unknown ({code})")),
            }
        }
        Show::Flags(labels, none) => Some(display::bits(value.uint(0)?, labels, none)),
        Show::Number(form) => value.real(0).map(form),
        Show::With(read) => read(value),
        Show::Scoped(read) => read(value, scope),
        _ if value.real(0).is_none() => None,
        _ => Some(display::describe(None, value)),
    }
}
