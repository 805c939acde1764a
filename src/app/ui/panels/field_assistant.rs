//! Codes and spelling in the box of a field.

use crate::app::state::State;
use crate::app::state::aids::{AidAction, Aids};
use crate::app::state::command::Mode;
use crate::app::ui::context::{Context, is_first_frame};
use crate::app::ui::text::{Advice, Assistant, Expansion, Mark, TextBoxOutput, WordRequest};
use crate::app::ui::theme::Palette;
use crate::app::ui::widgets;
use crate::captioning::roster::Code;
use crate::captioning::spelling::without_possessive;
use crate::metadata::Field;
use crate::metadata::language::Language;
use eframe::egui::{Color32, Ui};
use std::ops::Range;

pub(crate) struct FieldAssistant<'a> {
    aids: &'a Aids,
    field: Field,
    /// None is the default language.
    language: Option<&'a Language>,
    code_colour: Color32,
    spelling_colour: Color32,
}

/// The other fields hold names, which no dictionary knows.
fn is_prose(field: Field) -> bool {
    use Field::{AltText, Caption, Headline, Instructions, Title, UsageTerms};
    matches!(field, Caption | Headline | Title | Instructions | AltText | UsageTerms)
}

impl<'a> FieldAssistant<'a> {
    pub(crate) fn new(state: &'a State, palette: Palette, field: Field) -> Self {
        let language = state.form.language_of(field);
        Self { aids: &state.aids, field, language, code_colour: palette.warning, spelling_colour: palette.error }
    }

    fn codes(&self, text: &str) -> Vec<Code<'a>> {
        match &self.aids.roster {
            Some(roster) if self.field.is_text() => roster.codes_in(text),
            _ => Vec::new(),
        }
    }

    fn misspelled(&self, text: &str) -> Vec<Range<usize>> {
        let Some(dictionary) = self.aids.spelling.dictionary.as_ref().filter(|_| is_prose(self.field)) else {
            return Vec::new();
        };
        if self.language.is_some_and(|language| !language.is_that_of(&dictionary.name)) {
            return Vec::new();
        }
        let mut ranges = dictionary.speller.misspelled(text);
        ranges.retain(|range| !self.is_own_word(&text[range.clone()]));
        ranges
    }

    fn is_own_word(&self, word: &str) -> bool {
        let is_in_roster = self.aids.roster.as_ref().is_some_and(|roster| roster.has_word(without_possessive(word)));
        is_in_roster || self.aids.spelling.personal.has(word)
    }

    /// Says in words what the amber marks mean.
    pub(crate) fn note_unknown_codes(&self, ui: &mut Ui, text: &str) {
        let unknown = self.codes(text).into_iter().filter(|code| code.replacement.is_none());
        let names: Vec<&str> = unknown.map(|code| &text[code.range]).collect();
        if !names.is_empty() {
            widgets::warning(ui, &format!("Not in the roster: {}", names.join(", ")));
        }
    }
}

impl Assistant for FieldAssistant<'_> {
    fn expansions(&self, text: &str) -> Vec<Expansion> {
        let expansion = |code: Code| Some(Expansion { text: code.replacement?.to_owned(), range: code.range });
        self.codes(text).into_iter().filter_map(expansion).collect()
    }

    fn marks(&self, text: &str, typing_at: Option<usize>) -> Vec<Mark> {
        let mut marks = Vec::new();
        for code in self.codes(text) {
            marks.push(Mark { range: code.range, colour: self.code_colour });
        }
        for range in self.misspelled(text) {
            let typed = typing_at.and_then(|caret| text.get(range.start..caret));
            let is_being_typed = typed.is_some_and(|typed| typed.trim_end_matches(['\'', '’']).len() <= range.len());
            if !is_being_typed {
                marks.push(Mark { range, colour: self.spelling_colour });
            }
        }
        marks
    }

    fn advice(&self, word: &str) -> Advice {
        if let Some(code) = self.codes(word).first() {
            let corrections = Vec::from_iter(code.replacement.map(str::to_owned));
            return Advice { corrections: Some(corrections), otherwise: "Not in the roster", can_be_learned: false };
        }
        let suggestions = self.aids.spelling.suggestions.as_ref().filter(|suggestions| suggestions.word == word);
        let corrections = suggestions.and_then(|suggestions| suggestions.found.clone());
        Advice { corrections, otherwise: "No suggestions", can_be_learned: true }
    }
}

/// Tells the state what the box needs of the dictionary.
pub(crate) fn send_requests(cx: &mut Context, output: &mut TextBoxOutput) {
    match output.word_request.take() {
        Some(WordRequest::Corrections(word)) => cx.send(AidAction::Suggest(word)),
        Some(WordRequest::Learn(word)) => cx.send(AidAction::Learn(word)),
        None => {}
    }

    let state = cx.state;
    if !state.aids.spelling.is_asked_for && !is_first_frame(&output.response.ctx) {
        let shows_picture = state.current().is_some_and(|shot| cx.pictures.is_ready(&state.folder.version(shot)));
        if shows_picture || (state.mode != Mode::Photo && output.response.has_focus()) {
            cx.send(AidAction::StartSpelling);
        }
    }
}
