//! The variables in a template's text, and what they stand for.

use crate::error::{Fault, Result};
use crate::metadata::{Field, Values};
use crate::photo::Photo;
use crate::photo::capture::Capture;
use std::ops::Range;
use std::path::Path;

/// The variables that are not fields.
pub(crate) const VARIABLES: [&str; 8] = ["year", "month", "day", "date", "time", "filename", "frame", "camera"];

/// One frame as it is before the template.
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
}

pub(super) enum Variable {
    /// These characters of the capture time.
    PartOfTime(Range<usize>),
    /// As much of the date as is known.
    Date,
    Filename,
    Frame,
    Camera,
    Field(Field),
}

impl Variable {
    fn named(name: &str) -> Result<Self> {
        match name.trim().to_lowercase().as_str() {
            "year" => Ok(Self::PartOfTime(0..4)),
            "month" => Ok(Self::PartOfTime(5..7)),
            "day" => Ok(Self::PartOfTime(8..10)),
            "time" => Ok(Self::PartOfTime(11..19)),
            "date" => Ok(Self::Date),
            "filename" => Ok(Self::Filename),
            "frame" => Ok(Self::Frame),
            "camera" => Ok(Self::Camera),
            other => Field::named(other).map(Self::Field).ok_or_else(|| {
                let variables = VARIABLES.join(", ");
                Fault::refused(format!("{{{name}}} is no variable; use a field's name, or one of {variables}"))
            }),
        }
    }

    /// The field that it is read from.
    pub(super) fn field(&self) -> Option<Field> {
        match self {
            Self::PartOfTime(_) | Self::Date => Some(Field::Taken),
            Self::Field(field) => Some(*field),
            Self::Filename | Self::Frame | Self::Camera => None,
        }
    }

    /// `values` are those of its field. Today's date would be a false statement about a photo with none of its own.
    pub(super) fn value(&self, name: &str, facts: &Facts, values: &[String]) -> Result<String> {
        let text = values.join("; ");
        match self {
            Self::PartOfTime(_) | Self::Date if text.is_empty() => {
                Err(Fault::refused(format!("{{{name}}} needs a capture time, and the photo has none")))
            }
            Self::PartOfTime(part) => match text.get(part.clone()) {
                Some(part) => Ok(part.to_owned()),
                None => Err(Fault::refused(format!("{{{name}}} is not known: the photo is dated only {text}"))),
            },
            Self::Date => Ok(text.chars().take("YYYY-MM-DD".len()).collect()),
            Self::Filename => Ok(facts.path.file_name().unwrap_or_default().to_string_lossy().into_owned()),
            Self::Frame => Ok((facts.frame + 1).to_string()),
            Self::Camera => Ok(facts.camera.clone()),
            Self::Field(_) => Ok(text),
        }
    }
}

pub(super) enum Piece<'a> {
    Text(&'a str),
    Variable { name: &'a str, variable: Variable },
}

/// A piece of a text, before the names in braces are looked up.
pub(crate) enum Token<'a> {
    Text(&'a str),
    Name(&'a str),
}

/// `{{` and `}}` stand for braces.
pub(crate) fn tokens(mut text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    while let Some(at) = text.find(['{', '}']) {
        tokens.push(Token::Text(&text[..at]));
        let (brace, rest) = text[at..].split_at(1);
        if let Some(after_twin) = rest.strip_prefix(brace) {
            tokens.push(Token::Text(brace));
            text = after_twin;
        } else if brace == "{"
            && let Some((name, after_name)) = rest.split_once('}')
        {
            tokens.push(Token::Name(name));
            text = after_name;
        } else {
            tokens.push(Token::Text(brace));
            text = rest;
        }
    }
    tokens.push(Token::Text(text));
    tokens
}

pub(super) fn pieces(text: &str) -> Result<Vec<Piece<'_>>> {
    let mut pieces = Vec::new();
    for token in tokens(text) {
        pieces.push(match token {
            Token::Text(literal) => Piece::Text(literal),
            Token::Name(name) => Piece::Variable { name, variable: Variable::named(name)? },
        });
    }
    Ok(pieces)
}
