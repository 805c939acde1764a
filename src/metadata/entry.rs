//! The stricter rules for what a person enters in a coded field.
//!
//! Real files break these rules, and what a file holds must pass through a sheet or a conversion unchanged. So
//! [`Field::values`] does not apply them.

use crate::error::Result;
use crate::metadata::choices::ColourLabel;
use crate::metadata::{Field, Values};

impl Field {
    /// `values` in the standard's spelling, or what is wrong with them.
    pub(crate) fn entered(self, values: Values) -> Result<Values> {
        let mut spelled = Values::new();
        for value in values {
            spelled.push(self.spell_entry(&value).map_err(|allowed| self.refusal(&value, allowed))?);
        }
        Ok(spelled)
    }

    fn spell_entry(self, text: &str) -> Result<String, &'static str> {
        match self {
            Self::Label => Ok(ColourLabel::named(text).map_or(text, |label| label.text()).to_owned()),
            Self::CountryCode if is_country_code(text) => Ok(text.to_ascii_uppercase()),
            Self::CountryCode => Err("the two or three letters of ISO 3166, such as CH or CHE"),
            Self::Urgency if !matches!(text.as_bytes(), [b'1'..=b'8']) => Err("a number from 1 (most urgent) to 8"),
            Self::SourceType if !text.contains("://") => {
                Err("one of IPTC's terms, such as digitalCapture, negativeFilm or trainedAlgorithmicMedia, or a URI")
            }
            _ => Ok(text.to_owned()),
        }
    }
}

fn is_country_code(text: &str) -> bool {
    (2..=3).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_alphabetic())
}

#[cfg(test)]
mod tests {
    use crate::metadata::Field;

    fn entered(field: Field, line: &str) -> Option<String> {
        field.entered(field.parse(line).ok()?).ok().map(|values| values.join("/"))
    }

    #[test]
    fn codes_get_their_standard_spelling() {
        assert_eq!(entered(Field::CountryCode, "che").unwrap(), "CHE");
        assert_eq!(entered(Field::Label, "red").unwrap(), "Red");
        assert!(entered(Field::SourceType, "negativefilm").unwrap().ends_with("/digitalsourcetype/negativeFilm"));
    }

    #[test]
    fn a_wrong_code_is_refused_when_entered_but_passes_through_from_a_file() {
        for (field, text) in [(Field::CountryCode, "Suisse"), (Field::Urgency, "0"), (Field::SourceType, "film")] {
            assert_eq!(entered(field, text), None);
            assert_eq!(field.parse(text).unwrap(), [text]);
        }
    }

    #[test]
    fn a_name_may_hold_a_comma() {
        assert_eq!(entered(Field::People, "Runner, A.; Walker, B.").unwrap(), "Runner, A./Walker, B.");
    }
}
