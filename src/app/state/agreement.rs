//! What several frames have in common, field by field. There may be 50,000, so each is visited once, and only for the
//! fields that it has.

use crate::app::state::State;
use crate::app::state::draft::value_after;
use crate::app::state::file::Shot;
use crate::app::state::form::Keyword;
use crate::app::state::translations::text_after;
use crate::metadata::{Field, Values};
use std::collections::{BTreeMap, HashMap};

/// Of the frames that have a value in a field.
struct Tally {
    first: Values,
    /// How many have that same value.
    holders: usize,
}

#[derive(Default)]
pub(crate) struct Agreement {
    frames: usize,
    tallies: BTreeMap<Field, Tally>,
    /// In the order met.
    keywords: Vec<String>,
    keyword_counts: HashMap<String, usize>,
}

impl Agreement {
    /// Of what the boxes stand for: unsaved edits count, and so does the language that the boxes are in.
    pub(crate) fn among(state: &State, shots: &[Shot]) -> Self {
        let mut agreement = Self { frames: shots.len(), ..Self::default() };
        for &shot in shots {
            agreement.add_frame(state, state.folder.editable(shot));
        }
        agreement
    }

    fn add_frame(&mut self, state: &State, shot: Shot) {
        let file = state.file(shot);
        let edits = state.drafts.edits(&file.path);
        if edits.is_empty() && state.form.language.is_none() {
            for (&field, reading) in state.folder.frame(shot).iter().flat_map(|frame| &frame.fields.readings) {
                self.add(field, &reading.values);
            }
            return;
        }

        for field in Field::all() {
            let values = match state.form.language_of(field) {
                Some(language) => text_after(edits, file.summary(), shot.frame, language, field),
                None => value_after(edits, file.summary(), shot.frame, field),
            };
            self.add(field, &values);
        }
    }

    fn add(&mut self, field: Field, values: &[String]) {
        if values.is_empty() {
            return;
        }
        let tally = self.tallies.entry(field).or_insert_with(|| Tally { first: values.to_vec(), holders: 0 });
        if tally.first == values {
            tally.holders += 1;
        }
        if field == Field::Keywords {
            for word in values {
                self.count_keyword(word);
            }
        }
    }

    fn count_keyword(&mut self, word: &str) {
        if let Some(count) = self.keyword_counts.get_mut(word) {
            *count += 1;
        } else {
            self.keyword_counts.insert(word.to_owned(), 1);
            self.keywords.push(word.to_owned());
        }
    }

    /// The value that all have, which may be empty. None if they differ.
    pub(crate) fn shared(&self, field: Field) -> Option<Values> {
        match self.tallies.get(&field) {
            None => Some(Values::new()),
            Some(tally) if tally.holders == self.frames => Some(tally.first.clone()),
            Some(_) => None,
        }
    }

    /// Each keyword that any has, once.
    pub(crate) fn keywords(&self) -> Vec<Keyword> {
        let keyword =
            |word: &String| Keyword { word: word.clone(), is_in_all: self.keyword_counts[word] >= self.frames };
        self.keywords.iter().map(keyword).collect()
    }
}
