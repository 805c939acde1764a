//! The fields that are not plain text: keywords as chips, rating as stars, and orientation.

use super::super::App;
use super::super::theme::palette;
use super::super::widgets::{self, Icon};
use super::describe::box_id;
use crate::edit::Edit;
use crate::metadata::Field;
use crate::tags::tiff::ORIENTATION;
use eframe::egui::{self, Button, Key, Modifiers, RichText, Ui, vec2};
use std::collections::HashMap;

const MOST_CHIPS: usize = 80;
const MOST_SUGGESTIONS: usize = 5;

pub(super) fn rating_text(rating: Option<i8>) -> String {
    if rating == Some(-1) { "Rejected".into() } else { "★".repeat(rating.unwrap_or(0) as usize) }
}

fn shared_number(app: &App, field: Field) -> (Option<i8>, bool) {
    let entry = &app.panels.describe.entries[&field];
    (entry.items.first().and_then(|(number, _)| number.parse().ok()), entry.is_mixed)
}

pub(super) fn stars(app: &mut App, ui: &mut Ui) {
    let ((rating, is_mixed), colours) = (shared_number(app, Field::Rating), palette(ui));
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.spacing_mut().button_padding = vec2(3.0, 2.0);
        for stars in 1..=5 {
            let star = if rating >= Some(stars) {
                RichText::new("★").color(colours.warning)
            } else {
                RichText::new("☆").color(colours.weak)
            };
            let name = widgets::counted(stars as usize, "star");
            if ui
                .add(Button::new(star.size(17.0)).frame_when_inactive(false))
                .accessible_name(&name)
                .on_hover_text(format!("{name}  ({stars})"))
                .clicked()
            {
                app.rate(if rating == Some(stars) { 0 } else { stars });
            }
        }
        ui.add_space(8.0);
        if widgets::toggle_icon(ui, Icon::Ban, "Reject", rating == Some(-1)).on_hover_text("Reject  (X)").clicked() {
            app.rate(-1);
        }
        if is_mixed {
            ui.add_space(6.0);
            widgets::small(ui, "Mixed");
        }
    });
}

pub(super) fn orientation(app: &mut App, ui: &mut Ui) {
    let (code, is_mixed) = shared_number(app, Field::Orientation);
    let mut chosen = if is_mixed { 0 } else { code.map_or(1, i64::from) };
    let options: Vec<(i64, &str)> = ORIENTATION
        .iter()
        .copied()
        .chain([(0, "Mixed")])
        .filter(|&(code, _)| (1..=8).contains(&code) || code == chosen)
        .collect();
    ui.spacing_mut().combo_width = ui.available_width();
    if widgets::choice(ui, "Orientation", &mut chosen, &options) {
        app.edit(Edit::Set { field: Field::Orientation, values: vec![chosen.to_string()] }, None);
    }
}

pub(super) fn keywords(app: &mut App, ui: &mut Ui) {
    let (field, id) = (Field::Keywords, box_id(Field::Keywords));
    let chips = app.panels.describe.entries[&field].items.clone();
    let typed = app.panels.describe.entries[&field].text.trim().to_lowercase();
    let suggestions = if typed.is_empty() { Vec::new() } else { suggestions(app, &typed, &chips) };
    let has_focus = ui.memory(|memory| memory.has_focus(id));
    let pressed = |ui: &Ui, key: Key| has_focus && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
    let mut added = suggestions.first().filter(|_| pressed(ui, Key::ArrowDown)).cloned();
    let mut removed = chips
        .last()
        .filter(|_| {
            typed.is_empty()
                && ui.input(|input| !input.key_down(Key::Backspace) || is_fresh_backspace(input))
                && pressed(ui, Key::Backspace)
        })
        .map(|(word, _)| word.clone());
    let entry = app.panels.describe.entries.entry(field).or_default();
    let editor =
        widgets::text_box(&mut entry.text).id(id).hint_text(widgets::hint("Type one, then Enter")).return_key(None);
    ui.add(editor).accessible_name("Keywords");
    if entry.text.contains([',', ';']) || pressed(ui, Key::Enter) {
        app.commit_keyword();
    }
    if !suggestions.is_empty() {
        ui.horizontal_wrapped(|ui| {
            for (index, word) in suggestions.into_iter().enumerate() {
                let hint = if index == 0 { "Press ↓ to take it" } else { "Used in this folder" };
                let suggestion = Button::new(RichText::new(&word).color(palette(ui).accent))
                    .small()
                    .frame_when_inactive(false)
                    .sense(egui::Sense::CLICK);
                if ui.add(suggestion).on_hover_text(hint).clicked() {
                    added = Some(word);
                    ui.memory_mut(|memory| memory.request_focus(id));
                }
            }
        });
    }
    if !chips.is_empty() {
        ui.horizontal_wrapped(|ui| removed = chip_row(ui, &chips).or(removed.take()));
    }
    if let Some(word) = added {
        app.panels.describe.entries.entry(field).or_default().text = word;
        app.commit_keyword();
    }
    if let Some(word) = removed {
        app.edit(Edit::RemoveItems { field, values: vec![word] }, None);
    }
}

/// Holding the key to clear a word must not run on and eat the chips.
fn is_fresh_backspace(input: &egui::InputState) -> bool {
    input
        .events
        .iter()
        .any(|event| matches!(event, egui::Event::Key { key: Key::Backspace, pressed: true, repeat: false, .. }))
}

/// Returns the keyword whose chip was clicked.
fn chip_row(ui: &mut Ui, chips: &[(String, bool)]) -> Option<String> {
    ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
    ui.spacing_mut().button_padding = vec2(8.0, 2.0);
    ui.spacing_mut().interact_size.y = 22.0;
    let mut clicked = None;
    for (word, in_all) in chips.iter().take(MOST_CHIPS) {
        let short: String = word.chars().take(26).chain(word.chars().nth(26).map(|_| '…')).collect();
        let label = if *in_all { RichText::new(short) } else { RichText::new(short).italics().weak() };
        let chip = Button::new((label, widgets::icon(Icon::X).size(11.0).weak()))
            .corner_radius(11)
            .sense(egui::Sense::CLICK)
            .wrap_mode(egui::TextWrapMode::Extend);
        let hint = if *in_all {
            format!("Remove “{word}”")
        } else {
            format!("Only some of these have “{word}”. Click to remove it from all.")
        };
        if ui.add(chip).accessible_name(format!("Remove {word}")).on_hover_text(hint).clicked() {
            clicked = Some(word.clone());
        }
    }
    if chips.len() > MOST_CHIPS {
        widgets::small(ui, format!("and {} more", chips.len() - MOST_CHIPS));
    }
    clicked
}

/// The folder's commonest keywords that have a word starting with `typed`.
fn suggestions(app: &mut App, typed: &str, chips: &[(String, bool)]) -> Vec<String> {
    let revisions = Some((app.shelf.revision, app.drafts.revision()));
    if app.panels.describe.vocabulary.0 != revisions {
        let mut counts: HashMap<String, usize> = HashMap::new();
        let words = app.shelf.items.iter().flat_map(|item| app.drafts.value(item, 0, Field::Keywords));
        words.for_each(|word| *counts.entry(word).or_default() += 1);
        let mut ranked: Vec<(String, usize)> = counts.into_iter().collect();
        ranked.sort_by(|(one, count), (other, other_count)| other_count.cmp(count).then(one.cmp(other)));
        app.panels.describe.vocabulary = (revisions, ranked.into_iter().map(|(word, _)| word).collect());
    }
    let is_new = |word: &&String| !chips.iter().any(|(chip, in_all)| *in_all && chip == *word);
    let matches = |word: &&String| format!(" {}", word.to_lowercase()).contains(&format!(" {typed}"));
    app.panels.describe.vocabulary.1.iter().filter(matches).filter(is_new).take(MOST_SUGGESTIONS).cloned().collect()
}
