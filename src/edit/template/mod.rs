//! Saved sets of field values, with variables.

mod expansion;
mod sources;
#[cfg(test)]
mod tests;
mod text;
mod variables;

#[cfg(any(test, feature = "gui"))]
pub(crate) use expansion::Expansion;
pub(crate) use text::{fill_in, has_variables};
#[cfg(feature = "gui")]
pub(crate) use variables::VARIABLES;
pub(crate) use variables::{Facts, Token, tokens};

use crate::metadata::Field;
use crate::store::Stored;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Mode {
    #[default]
    Replace,
    Append,
    /// Only where the field is empty.
    Fill,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Line {
    pub field: Field,
    pub text: String,
    #[serde(default)]
    pub mode: Mode,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Template {
    #[serde(default)]
    pub name: String,
    pub fields: Vec<Line>,
}

impl Stored for Template {
    const VERSION: u32 = 1;
}
