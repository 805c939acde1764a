//! File names from a pattern: a template's variables, and `{sequence}`.

use crate::edit::PLACE;
use crate::edit::template::{self, Facts, Token};
use crate::error::{Fault, Result};
use crate::library::folder::natural_key;
use crate::metadata::text::is_direction_override;
use crate::metadata::{Field, Values};
use crate::photo::Photo;
use crate::photo::capture::Capture;
use chrono::NaiveDateTime;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The variables that are most use in a name, for a dialog to offer. Any field's name works too.
#[cfg(feature = "gui")]
pub(crate) const NAME_VARIABLES: [&str; 8] = ["date", "time", "sequence", "filename", "camera", "year", "month", "day"];

/// File systems allow 255 bytes, and an ending such as `.jpeg.mix.xml` must still fit.
const MOST_STEM_BYTES: usize = 240;
/// What Windows allows in no name. It includes every system's separator of folders.
const FORBIDDEN: [char; 9] = ['<', '>', ':', '"', '/', '\\', '|', '?', '*'];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pattern {
    parts: Vec<Part>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Text(String),
    Sequence,
    /// The old name without its ending.
    Filename,
    /// One of a template's, in its braces.
    Variable(String),
}

impl Pattern {
    pub(crate) fn parse(text: &str) -> Result<Self> {
        if trimmed(text).is_empty() {
            return Err(Fault::refused("the name is empty; try {date}_{sequence}"));
        }
        let mut parts = Vec::new();
        for token in template::tokens(text) {
            parts.push(match token {
                Token::Text(literal) => Part::text(literal)?,
                Token::Name(name) => Part::variable(name)?,
            });
        }
        Ok(Self { parts })
    }

    /// Whether every number gives another name.
    pub(crate) fn has_sequence(&self) -> bool {
        self.parts.contains(&Part::Sequence)
    }

    /// Whether the names say where their photos were taken.
    pub(crate) fn tells_the_place(&self) -> bool {
        self.parts.iter().any(|part| match part {
            Part::Variable(variable) => Field::named(variable).is_some_and(|field| PLACE.contains(&field)),
            Part::Text(_) | Part::Sequence | Part::Filename => false,
        })
    }

    /// A name without its ending, safe on every system. `sequence` counts from 1. Fails if a variable has no value.
    pub(crate) fn stem(&self, facts: &NameFacts, sequence: usize) -> Result<String> {
        let mut texts = Vec::new();
        for part in &self.parts {
            texts.push(match part {
                Part::Text(literal) => literal.clone(),
                Part::Sequence => format!("{sequence:04}"),
                Part::Filename => harmless(&facts.path.file_stem().unwrap_or_default().to_string_lossy()),
                Part::Variable(variable) => harmless(&facts.value_of(variable)?),
            });
        }
        shorten(&mut texts);

        let joined = texts.concat();
        match trimmed(&joined) {
            "" => Err(Fault::refused("the pattern gives this photo an empty name")),
            stem => Ok(apart_from_devices(stem)),
        }
    }
}

impl Part {
    fn text(literal: &str) -> Result<Self> {
        match literal.chars().find(|c| FORBIDDEN.contains(c) || c.is_control()) {
            Some('/' | '\\') => Err(Fault::refused("a name cannot hold / or \\: a pattern makes no folders")),
            Some(forbidden) => Err(Fault::refused(format!("a name cannot hold {forbidden:?}, which Windows forbids"))),
            None => Ok(Self::Text(literal.to_owned())),
        }
    }

    fn variable(name: &str) -> Result<Self> {
        match name.trim().to_lowercase().as_str() {
            "sequence" => Ok(Self::Sequence),
            "filename" => Ok(Self::Filename),
            _ => {
                let variable = format!("{{{name}}}");
                template::has_variables(&variable).map_err(|why| Fault::refused(format!("{why}, sequence")))?;
                Ok(Self::Variable(variable))
            }
        }
    }
}

/// Adds a variable to a pattern that is being typed, apart from what is there.
#[cfg(feature = "gui")]
pub(crate) fn add_variable(pattern: &mut String, variable: &str) {
    if pattern.ends_with(|c: char| c == '}' || c.is_alphanumeric()) {
        pattern.push('_');
    }
    pattern.push_str(&format!("{{{variable}}}"));
}

/// What to do when this pattern, or none, gives a name that is taken.
pub(crate) fn advice_on_clashes(pattern: Option<&Pattern>) -> &'static str {
    if pattern.is_some_and(Pattern::has_sequence) {
        "choose another folder, or another name, such as {date}_{time}_{sequence}"
    } else {
        "use a name with {sequence} in it, such as {date}_{sequence}"
    }
}

/// A value with nothing in it that makes a folder, is forbidden, or hides how the name ends.
fn harmless(value: &str) -> String {
    let mut text = String::new();
    for c in value.chars() {
        match c {
            ':' => text.push('-'),
            _ if is_direction_override(c) => {}
            _ if FORBIDDEN.contains(&c) => text.push('_'),
            _ if c.is_control() => text.push(' '),
            _ => text.push(c),
        }
    }
    text
}

/// Cuts the longest text until all fit, so that a long caption costs no name its number.
fn shorten(texts: &mut [String]) {
    for text in texts.iter_mut() {
        text.truncate(text.floor_char_boundary(MOST_STEM_BYTES));
    }
    while texts.iter().map(String::len).sum::<usize>() > MOST_STEM_BYTES {
        if let Some(longest) = texts.iter_mut().max_by_key(|text| text.len()) {
            longest.pop();
        }
    }
}

/// A leading dot hides a file, and Windows drops dots and spaces at the end.
fn trimmed(stem: &str) -> &str {
    stem.trim_matches(|c: char| c == '.' || c.is_whitespace())
}

/// Windows takes some names for devices, whatever follows their first dot.
fn apart_from_devices(stem: &str) -> String {
    let (base, rest) = stem.split_at(stem.find('.').unwrap_or(stem.len()));
    let name = base.trim_end().to_uppercase();
    let port_number = name.strip_prefix("COM").or_else(|| name.strip_prefix("LPT"));
    let is_port = port_number.is_some_and(|number| number.chars().count() == 1 && "0123456789¹²³".contains(number));
    if is_port || matches!(name.as_str(), "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$") {
        format!("{base}_{rest}")
    } else {
        stem.to_owned()
    }
}

/// What a name can be made of. It is read once, so that a preview can follow typing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct NameFacts {
    path: PathBuf,
    camera: String,
    taken: Option<NaiveDateTime>,
    /// Those that have a value.
    fields: BTreeMap<Field, Values>,
    /// Why the photo could not be read.
    failure: Option<String>,
}

impl NameFacts {
    /// An unreadable photo has only its name.
    pub(crate) fn read(path: &Path) -> Self {
        match Photo::open(path) {
            Ok(photo) => Self::of(&photo),
            Err(fault) => Self { path: path.to_owned(), failure: Some(fault.to_string()), ..Self::default() },
        }
    }

    pub(crate) fn of(photo: &Photo) -> Self {
        let mut facts = Self { path: photo.path.clone(), ..Self::default() };
        let Some(frame) = photo.frames.first() else { return facts };

        let capture = Capture::of(photo, frame);
        facts.camera = capture.camera;
        facts.taken = capture.earliest;
        for field in Field::all().filter(|&field| !frame.fields.get(field).is_empty()) {
            facts.fields.insert(field, frame.fields.get(field).to_vec());
        }
        facts
    }

    pub(crate) fn taken(&self) -> Option<NaiveDateTime> {
        self.taken
    }

    fn value_of(&self, variable: &str) -> Result<String> {
        if let Some(failure) = &self.failure {
            return Err(Fault::refused(format!("{variable} cannot be read: {failure}")));
        }
        let field = |field: Field| self.fields.get(&field).cloned().unwrap_or_default();
        template::fill_in(variable, &Facts { path: &self.path, frame: 0, camera: self.camera.clone(), field: &field })
    }
}

/// Each one's number in capture order, then by name, counted from 1. Those without a capture time come last.
pub(crate) fn sequence_numbers(facts: &[NameFacts]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..facts.len()).collect();
    order.sort_by_cached_key(|&index| {
        let photo = &facts[index];
        (photo.taken.is_none(), photo.taken, natural_key(&photo.path))
    });
    let mut numbers = vec![0; facts.len()];
    for (place, index) in order.into_iter().enumerate() {
        numbers[index] = place + 1;
    }
    numbers
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::fixtures::{camera, check_property, exif_jpeg, open};

    fn captioned(caption: &str) -> NameFacts {
        let fields = BTreeMap::from([(Field::Caption, vec![caption.to_owned()])]);
        NameFacts { path: "card/IMG_7.JPG".into(), fields, ..NameFacts::default() }
    }

    fn stem(pattern: &str, facts: &NameFacts) -> Result<String> {
        Pattern::parse(pattern)?.stem(facts, 12)
    }

    #[test]
    fn a_name_is_made_of_the_capture_time_the_number_and_the_old_stem() {
        let facts = NameFacts { path: "card/IMG_7.JPG".into(), ..NameFacts::of(&open(&exif_jpeg(camera()))) };
        assert_eq!(stem("{date} {time}_{Sequence}_{filename}", &facts).unwrap(), "2000-03-12 15-01-05_0012_IMG_7");
    }

    #[test]
    fn a_variable_without_a_value_is_named() {
        assert!(stem("{date}", &captioned("a")).unwrap_err().to_string().contains("needs a capture time"));
        assert!(stem("{city}", &captioned("a")).unwrap_err().to_string().contains("{city} is empty"));
    }

    #[test]
    fn a_photo_that_cannot_be_read_is_not_said_to_lack_a_value() {
        let facts = NameFacts::read(&tempfile::tempdir().unwrap().path().join("missing.jpg"));
        assert_eq!(stem("{city}", &facts).unwrap_err().to_string(), "{city} cannot be read: no such file or folder");
    }

    #[test]
    fn a_pattern_that_can_give_no_safe_name_is_refused() {
        for pattern in ["", " . ", "a/{sequence}", "a\\b", "what?", "a\nb", "{number}"] {
            assert!(Pattern::parse(pattern).is_err(), "{pattern}");
        }
    }

    #[test]
    fn a_value_makes_no_folder_and_no_hidden_file() {
        assert_eq!(stem("{caption}", &captioned("../a\\b?\nc. ")).unwrap(), "_a_b_ c");
        assert!(stem("{caption}", &captioned("..")).is_err());
    }

    #[test]
    fn a_name_is_not_one_of_windows_devices() {
        for (caption, wanted) in [("con", "con_"), ("LPT1.old", "LPT1_.old"), ("COM10", "COM10"), ("Conor", "Conor")] {
            assert_eq!(stem("{caption}", &captioned(caption)).unwrap(), wanted);
        }
    }

    #[test]
    fn a_long_value_is_cut_and_the_number_stays() {
        let stem = stem("{caption}_{sequence}", &captioned(&"é".repeat(500))).unwrap();
        assert!(stem.len() <= MOST_STEM_BYTES && stem.ends_with("é_0012"), "{stem}");
    }

    #[test]
    fn any_value_gives_a_safe_name_or_none() {
        check_property(200, proptest::collection::vec(proptest::char::any(), 0..300), |caption| {
            if let Ok(stem) = stem("{caption}", &captioned(&String::from_iter(caption))) {
                assert!(!stem.contains(FORBIDDEN) && !stem.contains(char::is_control), "{stem}");
                assert!(trimmed(&stem) == stem && stem.len() <= MOST_STEM_BYTES + 1, "{stem}");
            }
        });
    }

    #[test]
    fn numbers_follow_capture_time_and_then_names() {
        let at = |name: &str, second: Option<i64>| {
            let taken = second.map(|second| chrono::DateTime::from_timestamp(second, 0).unwrap().naive_utc());
            NameFacts { path: name.into(), taken, ..NameFacts::default() }
        };
        let facts = [at("a", None), at("b10", Some(5)), at("b9", Some(5)), at("c", Some(1))];
        assert_eq!(sequence_numbers(&facts), [4, 3, 2, 1]);
    }
}
