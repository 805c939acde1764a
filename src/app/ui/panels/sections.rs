//! The sections of Describe, and a word on what the hidden ones hold.

use crate::app::state::State;
use crate::app::state::action::DialogAction;
use crate::app::state::file::Shot;
use crate::app::state::sections::Section;
use crate::app::state::settings::Setting;
use crate::app::ui::context::Context;
use crate::app::ui::panels::pairs;
use crate::app::ui::theme::palette;
use crate::app::ui::widgets::{self, Icon};
use crate::library::summary::FrameSummary;
use crate::metadata::Field;
use eframe::egui::{Button, CollapsingHeader, RichText, Sense, Ui};

/// Draws a field's label and control.
type ShowRow = fn(&mut Context, &mut Ui, Shot, Field);

pub(crate) fn show(cx: &mut Context, ui: &mut Ui, shot: Shot, show_row: ShowRow) {
    let layout = &cx.state.settings.sections;
    let (shown, hidden): (Vec<Section>, Vec<Section>) =
        layout.order().into_iter().partition(|&section| layout.shows(section));
    for section in shown {
        show_section(cx, ui, shot, section, show_row);
    }

    ui.push_id("hidden sections", |ui| {
        if ui.add(Button::new(RichText::new("More fields…").weak()).frame_when_inactive(false)).clicked() {
            cx.send(DialogAction::ArrangeSections);
        }
        for section in hidden {
            tell_of_hidden(cx, ui, shot, section);
        }
    });
}

fn show_section(cx: &mut Context, ui: &mut Ui, shot: Shot, section: Section, show_row: ShowRow) {
    let mut open_sections = cx.state.settings.open_sections;
    let is_open = open_sections.of(section);
    let heading = heading(cx.state, ui, shot, section);
    let header = CollapsingHeader::new(heading).id_salt(section.title()).open(Some(*is_open));
    let shown = header.show_unindented(ui, |ui| {
        for &field in section.fields() {
            show_row(cx, ui, shot, field);
        }
    });

    if shown.header_response.clicked() {
        *is_open = !*is_open;
        cx.send(Setting::OpenSections(open_sections));
    }
}

/// In any language.
fn is_filled(state: &State, shot: Shot, field: Field) -> bool {
    let content = state.form.get(field);
    let is_translated =
        |frame: &FrameSummary| frame.translations.by_language.values().any(|texts| texts.contains_key(&field));
    content.is_mixed
        || !content.shared.is_empty()
        || !state.value(shot, field).is_empty()
        || state.folder.frame(shot).is_some_and(is_translated)
}

fn has_error(state: &State, section: Section) -> bool {
    section.fields().iter().any(|&field| state.form.get(field).error.is_some())
}

fn is_disputed(state: &State, shot: Shot, section: Section) -> bool {
    let Some(frame) = state.folder.frame(shot) else { return false };
    frame.fields.conflicts().any(|(field, _)| section.fields().contains(&field))
}

fn heading(state: &State, ui: &Ui, shot: Shot, section: Section) -> RichText {
    let title = section.title();
    let filled = section.fields().iter().filter(|&&field| is_filled(state, shot, field)).count();
    if has_error(state, section) {
        RichText::new(format!("{title} (not valid)")).color(palette(ui).error)
    } else if is_disputed(state, shot, section) {
        RichText::new(format!("{title} (copies disagree)")).color(palette(ui).warning)
    } else if section.fields().iter().any(|&field| pairs::differs(state, shot, field)) {
        RichText::new(format!("{title} (files differ)")).color(palette(ui).warning)
    } else if filled > 0 && section != Section::Capture {
        RichText::new(format!("{title} ({filled})"))
    } else {
        RichText::new(title)
    }
}

/// What a photo says about someone must not be passed on unseen.
fn tell_of_hidden(cx: &mut Context, ui: &mut Ui, shot: Shot, section: Section) {
    let state = cx.state;
    let mut lines = Vec::new();
    for &field in section.fields() {
        let content = state.form.get(field);
        if pairs::differs(state, shot, field) {
            lines.push(format!("{}: the photo's files differ", field.homes().label));
        } else if is_filled(state, shot, field) || content.error.is_some() || state.is_box_edited(shot, field) {
            let text = if content.is_mixed { "mixed" } else { &content.text };
            lines.push(format!("{}: {text}", field.homes().label));
        }
    }
    if lines.is_empty() {
        return;
    }

    let symbol = widgets::icon(Icon::EyeOff).size(12.0).weak();
    let button = Button::new((symbol, heading(state, ui, shot, section).small())).gap(6.0).frame_when_inactive(false);
    let response = ui.add(button.small().sense(Sense::CLICK)).accessible_name(format!("Show {}", section.title()));
    if widgets::with_tooltip(response, &lines.join("\n")).clicked() {
        cx.send(Setting::ShowSection(section));
    }
}
