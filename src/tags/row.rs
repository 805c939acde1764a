//! The vocabulary that the tables are written in.

pub(super) use crate::tags::def::{Beyond, Choices, Sense, Show, TagDef};
pub(super) use crate::tags::display as fmt;

use crate::container::{Kind, Value};
use crate::tags::def::Access;

pub(super) const BYTE: &[Kind] = &[Kind::BYTE];
pub(super) const ASCII: &[Kind] = &[Kind::ASCII];
pub(super) const TEXT: &[Kind] = &[Kind::ASCII, Kind::UTF8];
pub(super) const SHORT: &[Kind] = &[Kind::SHORT];
pub(super) const SSHORT: &[Kind] = &[Kind::SSHORT];
pub(super) const LONG: &[Kind] = &[Kind::LONG];
pub(super) const INT: &[Kind] = &[Kind::LONG, Kind::SHORT];
pub(super) const POINTER: &[Kind] = &[Kind::LONG, Kind::IFD];
pub(super) const RATIO: &[Kind] = &[Kind::RATIONAL];
pub(super) const SRATIO: &[Kind] = &[Kind::SRATIONAL];
pub(super) const DOUBLE: &[Kind] = &[Kind::DOUBLE];
pub(super) const FLOAT: &[Kind] = &[Kind::FLOAT];
pub(super) const DATA: &[Kind] = &[Kind::UNDEFINED];
pub(super) const BYTES: &[Kind] = &[Kind::BYTE, Kind::UNDEFINED];
/// The type follows the picture's samples, or varies between writers.
pub(super) const VARIES: &[Kind] = &[];
pub(super) const ANY: u32 = 0;

pub(super) const fn tag(
    id: u16,
    name: &'static str,
    kinds: &'static [Kind],
    count: u32,
    about: &'static str,
) -> TagDef {
    let count = if count == ANY { (0, u32::MAX) } else { (count, count) };
    TagDef {
        id,
        name,
        kinds,
        count,
        about,
        show: Show::Plain,
        access: Access::Free,
        sense: Sense::Any,
        beyond: Beyond::Nothing,
    }
}

impl TagDef {
    pub(super) const fn up_to(self, most: u32) -> Self {
        Self { count: (self.count.0, most), ..self }
    }

    pub(super) const fn show(self, show: Show) -> Self {
        Self { show, ..self }
    }

    pub(super) const fn of(self, choices: Choices) -> Self {
        self.show(Show::Choice(choices))
    }

    pub(super) const fn unit(self, unit: &'static str) -> Self {
        self.show(Show::Unit(unit))
    }

    pub(super) const fn range(self, form: fn(f64) -> String) -> Self {
        self.show(Show::Range(form))
    }

    pub(super) const fn with(self, read: fn(&Value) -> Option<String>) -> Self {
        self.show(Show::With(read))
    }

    pub(super) const fn within(self, low: f64, high: f64) -> Self {
        self.means(Sense::Within(low, high))
    }

    pub(super) const fn means(self, sense: Sense) -> Self {
        Self { sense, ..self }
    }

    pub(super) const fn or(self, beyond: Beyond) -> Self {
        Self { beyond, ..self }
    }

    pub(super) const fn layout(self) -> Self {
        Self { access: Access::Structural, ..self }
    }

    pub(super) const fn version(self) -> Self {
        Self { access: Access::Version, show: Show::With(fmt::version), ..self }
    }

    pub(super) const fn history(self) -> Self {
        Self { access: Access::History, ..self }
    }

    pub(super) const fn block(self) -> Self {
        let show = if matches!(self.show, Show::Plain) { Show::Opaque } else { self.show };
        Self { access: Access::Block, show, ..self }
    }

    pub(super) const fn makers(self) -> Self {
        Self { access: Access::Maker, show: Show::Opaque, ..self }
    }
}
