//! Saved sets of field values, with variables.

use super::Edit;
use crate::error::{Fault, Result};
use crate::metadata::{Field, Values};
use crate::photo::Photo;
use crate::photo::capture::Capture;
use crate::store::Stored;
use serde::{Deserialize, Serialize};
use std::path::Path;

/// The variables that are not fields.
pub(crate) const VARIABLES: [&str; 8] = ["year", "month", "day", "date", "time", "filename", "frame", "camera"];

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

/// What variables stand for in one frame.
pub(crate) struct Facts<'a> {
    pub path: &'a Path,
    /// Counted from 0.
    pub frame: usize,
    pub camera: String,
    pub field: &'a dyn Fn(Field) -> Values,
}

impl<'a> Facts<'a> {
    pub(crate) fn of(photo: &'a Photo, frame: usize, field: &'a dyn Fn(Field) -> Values) -> Self {
        Self { path: &photo.path, frame, camera: Capture::of(photo, &photo.frames[frame]).camera, field }
    }

    fn variable(&self, name: &str) -> Result<String> {
        let taken = (self.field)(Field::Taken).concat();
        // Today's date would be a false statement about a photo with no date of its own.
        let part = |range: std::ops::Range<usize>| {
            taken
                .get(range)
                .map(str::to_owned)
                .ok_or_else(|| Fault::refused(format!("{{{name}}} needs a capture time, and the photo has none")))
        };
        match name.trim().to_lowercase().as_str() {
            "year" => part(0..4),
            "month" => part(5..7),
            "day" => part(8..10),
            "date" => part(0..10),
            "time" => part(11..19),
            "filename" => Ok(self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()),
            "frame" => Ok((self.frame + 1).to_string()),
            "camera" => Ok(self.camera.clone()),
            other => Field::named(other).map(|field| (self.field)(field).join("; ")).ok_or_else(|| {
                Fault::refused(format!(
                    "{{{name}}} is no variable; use a field's name, or one of {}",
                    VARIABLES.join(", ")
                ))
            }),
        }
    }

    /// `{{` and `}}` stand for braces.
    fn expand(&self, mut text: &str) -> Result<String> {
        let mut expanded = String::new();
        while let Some(at) = text.find(['{', '}']) {
            expanded.push_str(&text[..at]);
            let (brace, rest) = text[at..].split_at(1);
            text = match rest.strip_prefix(brace).ok_or_else(|| rest.split_once('}').filter(|_| brace == "{")) {
                Err(Some((name, after))) => {
                    expanded.push_str(&self.variable(name)?);
                    after
                }
                doubled => {
                    expanded.push_str(brace);
                    doubled.unwrap_or(rest)
                }
            };
        }
        Ok(expanded + text)
    }
}

impl Template {
    /// What the template does to one frame. Variables read the fields as they were before it.
    pub(crate) fn edits(&self, facts: &Facts) -> Result<Vec<Edit>> {
        let mut edits = Vec::new();
        for &Line { field, ref text, mode } in &self.fields {
            let old = (facts.field)(field);
            if mode == Mode::Fill && !old.is_empty() {
                continue;
            }
            let values = field.parse(&facts.expand(text)?)?;
            edits.extend(match (mode, &old[..], &values[..]) {
                (Mode::Append, ..) if field.is_list() => Some(Edit::AddItems { field, values }),
                // Applying a template twice must not say everything twice.
                (Mode::Append, [old], [more]) if old.ends_with(more) => None,
                (Mode::Append, [old], [more]) if field.is_text() => {
                    Some(Edit::Set { field, values: vec![format!("{old} {more}")] })
                }
                (Mode::Append | Mode::Fill, _, []) => None,
                _ => Some(Edit::Set { field, values }),
            });
        }
        Ok(edits)
    }
}
