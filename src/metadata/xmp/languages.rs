//! Texts that are kept in several languages (ISO 16684-1, 8.2.2.4).

use crate::error::Result;
use crate::metadata::language::DEFAULT_TAG;
use crate::metadata::text;
use crate::metadata::xmp::path::{Path, Step};
use crate::metadata::xmp::{Property, Stored, Xmp, array, language, simple};

impl Xmp {
    /// The languages that a property has, in the packet's order and without `x-default`.
    pub(crate) fn languages(&self, property: Property) -> Vec<String> {
        let Some(Stored::Element(element)) = self.find(property).next() else { return Vec::new() };
        let Some(alt) = array(element) else { return Vec::new() };
        let tags = alt.children.iter().filter_map(language);
        tags.filter(|tag| !tag.eq_ignore_ascii_case(DEFAULT_TAG)).map(str::to_owned).collect()
    }

    /// Its text in one language, unless that is blank.
    pub(crate) fn get_in(&self, property: Property, language: &str) -> Option<String> {
        let Some(&Stored::Element(item)) = self.found(&path_in(property, language)).first() else { return None };
        let text = text::tidy(simple(item));
        if text.is_empty() { None } else { Some(text) }
    }

    /// Leaves its other languages, the default among them, as they are.
    pub(crate) fn set_in(&mut self, property: Property, language: &str, text: &str) -> Result<()> {
        self.put(&path_in(property, language), &[text.to_owned()])
    }

    /// The property goes with its last language.
    pub(crate) fn remove_in(&mut self, property: Property, language: &str) -> Result<()> {
        let path = path_in(property, language);
        self.delete(&path)?;
        self.prune(&path)
    }
}

fn path_in(property: Property, language: &str) -> Path {
    Path::of(property).then(Step::Language(language.into()))
}
