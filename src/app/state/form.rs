//! What the boxes of the Describe tab hold: the fields of the current photo, or what several have in common.

use crate::app::state::draft::{Input, PendingText};
use crate::app::state::file::{Shot, Target};
use crate::edit::Edit;
use crate::metadata::language::Language;
use crate::metadata::{Field, Values};
use std::collections::{BTreeMap, HashMap};

const MOST_SUGGESTIONS: usize = 5;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Keyword {
    pub word: String,
    pub is_in_all: bool,
}

/// One field across the targets.
#[derive(Default)]
pub(crate) struct FieldBox {
    /// The shared value, or what is being typed.
    pub text: String,
    pub error: Option<String>,
    /// The value, if all have the same.
    pub shared: Values,
    pub is_mixed: bool,
    /// Counts the times that the text was put there, rather than typed. The caret then goes to its end.
    pub fills: u64,
}

static EMPTY_BOX: FieldBox =
    FieldBox { text: String::new(), error: None, shared: Vec::new(), is_mixed: false, fills: 0 };

/// All that the form is made from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct FormSource {
    pub current: Option<Shot>,
    pub whole_burst: bool,
    pub folder_revision: u64,
    pub selection_revision: u64,
    pub drafts_revision: u64,
}

#[derive(Default)]
pub(crate) struct Form {
    pub source: Option<FormSource>,
    /// The photos, each as its file on show.
    pub targets: Vec<Target>,
    /// Whether an edit also reaches files that are not on show.
    pub reaches_companions: bool,
    /// How many photos have unsaved work, in any folder.
    pub unsaved_photos: usize,
    pub boxes: BTreeMap<Field, FieldBox>,
    /// The language that the boxes are in, from photo to photo. None is the default.
    pub language: Option<Language>,
    /// Those that there are to switch between.
    pub languages: Vec<Language>,
    /// Every keyword that any target has.
    pub keywords: Vec<Keyword>,
    /// The folder's keywords, commonest first. They are counted when a keyword is begun.
    pub vocabulary: Vec<String>,
    /// Whether the targets differed in the box being typed in, before the typing. Emptying the box then takes the
    /// typing back, rather than clearing them all.
    pub began_mixed: bool,
}

impl Form {
    pub(crate) fn get(&self, field: Field) -> &FieldBox {
        self.boxes.get(&field).unwrap_or(&EMPTY_BOX)
    }

    /// None if the field's box holds its default text.
    pub(crate) fn language_of(&self, field: Field) -> Option<&Language> {
        self.language.as_ref().filter(|_| field.is_translatable())
    }

    pub(crate) fn input(&self, field: Field) -> Input {
        match self.language_of(field) {
            Some(language) => Input::Translation { field, language: language.clone() },
            None => Input::Field(field),
        }
    }

    /// The edit that gives a field's box this value.
    pub(crate) fn edit(&self, field: Field, values: Values) -> Edit {
        Edit::set_in(self.language.as_ref(), field, values)
    }

    /// The commonest keywords that have a word starting with what is typed.
    pub(crate) fn suggestions(&self) -> Vec<&str> {
        let typed = self.get(Field::Keywords).text.trim().to_lowercase();
        if typed.is_empty() {
            return Vec::new();
        }
        let word_start = format!(" {typed}");
        let matches = |word: &&str| format!(" {}", word.to_lowercase()).contains(&word_start);
        let is_new = |word: &&str| !self.keywords.iter().any(|keyword| keyword.is_in_all && keyword.word == *word);
        self.vocabulary.iter().map(String::as_str).filter(matches).filter(is_new).take(MOST_SUGGESTIONS).collect()
    }
}

impl FieldBox {
    /// `shared` is none if the targets differ, and `pending` is the text that all of them hold.
    pub(crate) fn fill(
        &mut self,
        field: Field,
        shared: Option<Values>,
        pending: Option<&PendingText>,
        is_same_photo: bool,
    ) {
        self.is_mixed = shared.is_none();
        self.shared = shared.unwrap_or_default();
        self.error = pending.and_then(|pending| pending.error.clone());

        let text = match pending {
            Some(pending) => pending.text.clone(),
            None if field == Field::Keywords => String::new(),
            // A box keeps its own spelling, such as a trailing space, while it means the same.
            None if is_same_photo && self.means_shared(field) => return,
            None => self.shared.join("; "),
        };
        if text != self.text || !is_same_photo {
            self.text = text;
            self.fills += 1;
        }
    }

    fn means_shared(&self, field: Field) -> bool {
        let Ok(typed) = field.parse(&self.text) else { return false };
        typed == self.shared || field.entered(typed).is_ok_and(|entered| entered == self.shared)
    }
}

pub(crate) fn commonest_first<'a>(words: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut counts: HashMap<&String, usize> = HashMap::new();
    for word in words {
        *counts.entry(word).or_default() += 1;
    }
    let mut ranked = Vec::from_iter(counts);
    ranked.sort_unstable_by_key(|&(word, count)| (std::cmp::Reverse(count), word));
    ranked.into_iter().map(|(word, _)| word.clone()).collect()
}
