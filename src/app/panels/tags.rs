//! The Tags tab: everything that the frame holds, searchable, with one tag opened below.

use super::super::App;
use super::super::model::shelf::Shot;
use super::super::theme::palette;
use super::super::widgets::{self, Icon};
use super::tag_editor::{self, Opened};
use crate::edit::Edit;
use crate::metadata::text::printable;
use crate::photo::listing::Row;
use eframe::egui::{self, Align, Frame, Layout, Margin, Panel, RichText, Sense, Ui};
use egui_extras::{Column, TableBuilder};

pub(in crate::app) const SEARCH: &str = "Search tags";
const ROW_HEIGHT: f32 = 22.0;

#[derive(Default)]
pub(in crate::app) struct Tags {
    search: String,
    pub(super) opened: Option<Opened>,
    /// Whether the table should scroll to the opened tag.
    reveal: bool,
}

impl Tags {
    pub(in crate::app) fn reveal(&mut self, group: &str, id: u16) {
        *self = Self { search: String::new(), opened: Some(Opened::by_id(group, id)), reveal: true };
    }
}

enum Line<'a> {
    Heading(&'a str),
    /// A row, with its unsaved edit: a new value, or none for a removal.
    Tag(&'a Row, Option<Option<String>>),
}

/// The unsaved edit of a tag.
pub(super) fn pending(app: &App, shot: Shot, row: &Row) -> Option<Option<String>> {
    let is_it = |group: &str, tag: &str| group == row.group && tag == tag_editor::key(row);
    let mut edits =
        app.drafts.edits(&app.shelf.items[shot.item].path).iter().rev().filter(|edit| edit.applies_to(shot.frame));
    edits.find_map(|edit| match &edit.edit {
        Edit::SetTag { group, tag, text } if is_it(group, tag) => Some(Some(text.clone())),
        Edit::RemoveTag { group, tag } if is_it(group, tag) => Some(None),
        Edit::Set { field, values } if row.field() == Some(*field) => {
            Some(Some(values.join("; ")).filter(|text| !text.is_empty()))
        }
        _ => None,
    })
}

pub(super) fn show(app: &mut App, ui: &mut Ui, shot: Shot) {
    let details = app.pictures.details(&app.shelf.subject(shot));
    let Some(details) = details.or(app.panels.last_details.clone().filter(|_| app.playback.is_some())) else { return };
    let added = tag_editor::added_rows(app, shot, &details);
    let search = app.panels.tags.search.to_lowercase();
    let matches = |row: &Row| {
        search.is_empty()
            || format!("{} {} {} {}", row.group, row.title(), row.number(), row.text).to_lowercase().contains(&search)
    };
    let rows: Vec<&Row> = added.iter().chain(&details.rows).filter(|row| matches(row)).collect();
    ui.horizontal(|ui| {
        widgets::search_box(ui, &mut app.panels.tags.search, SEARCH, ui.available_width() - 76.0);
        tag_editor::add_menu(app, ui, shot, &details);
        if widgets::icon_button(ui, Icon::Copy, "Copy the table").clicked() {
            ui.copy_text(
                rows.iter()
                    .map(|row| format!("{}\t{}\t{}\t{}\n", row.group, row.number(), row.title(), printable(&row.text)))
                    .collect(),
            );
            app.notices.say(format!("Copied {}.", widgets::counted(rows.len(), "tag")));
        }
    });
    if app.panels.tags.opened.is_some() {
        let (frame, height) =
            (Frame::new().inner_margin(Margin::symmetric(0, 8)), (ui.available_height() * 0.48).clamp(140.0, 330.0));
        Panel::bottom("tag")
            .frame(frame)
            .exact_size(height)
            .resizable(false)
            .show(ui, |ui| tag_editor::show(app, ui, shot, &details, &added));
    }
    let mut lines = Vec::new();
    for group in rows.chunk_by(|one, other| one.group == other.group) {
        lines.push(Line::Heading(&group[0].group));
        lines.extend(group.iter().map(|row| Line::Tag(row, pending(app, shot, row))));
    }
    if lines.is_empty() {
        widgets::weak(ui, if search.is_empty() { "This file has no tags." } else { "No tag matches." });
    }
    table(app, ui, &lines);
}

fn table(app: &mut App, ui: &mut Ui, lines: &[Line]) {
    let (colours, state) = (palette(ui), &mut app.panels.tags);
    let opened = lines.iter().position(
        |line| matches!(line, Line::Tag(row, ..) if state.opened.as_ref().is_some_and(|opened| opened.is(row))),
    );
    // With the search box in focus, the up and down keys walk the rows.
    let is_searching = ui.memory(|memory| memory.has_focus(egui::Id::unique(SEARCH)));
    let mut chosen = [(egui::Key::ArrowDown, 1), (egui::Key::ArrowUp, -1)]
        .into_iter()
        .find(|(key, _)| is_searching && ui.input(|input| input.key_pressed(*key)))
        .and_then(|(_, by)| {
            let places =
                std::iter::successors(Some(opened.unwrap_or(0)), |place| place.checked_add_signed(by)).skip(1).take(2);
            state.reveal = true;
            places.into_iter().find(|&place| matches!(lines.get(place), Some(Line::Tag(..))))
        });
    ui.spacing_mut().item_spacing.y = 0.0;
    let name_width = (ui.available_width() * 0.5).min(240.0);
    let mut table = TableBuilder::new(ui)
        .sense(Sense::CLICK)
        .auto_shrink(false)
        .min_scrolled_height(40.0)
        .cell_layout(Layout::left_to_right(Align::Center));
    if let Some(place) = chosen.or(opened).filter(|_| std::mem::take(&mut state.reveal)) {
        table = table.scroll_to_row(place, Some(Align::Center)).animate_scrolling(false);
    }
    table.column(Column::exact(name_width).clip(true)).column(Column::remainder().clip(true)).body(|body| {
        body.rows(ROW_HEIGHT, lines.len(), |mut cells| match &lines[cells.index()] {
            Line::Heading(group) => {
                cells.set_overline(cells.index() > 0);
                cells.col(|ui| _ = ui.label(RichText::new(*group).small().color(colours.accent)));
            }
            Line::Tag(row, edit) => {
                cells.set_selected(opened == Some(cells.index()));
                let name = if row.name.is_some() {
                    RichText::new(row.title()).weak()
                } else {
                    RichText::new(format!("{} (unknown)", row.title())).color(colours.warning)
                };
                let one_line =
                    |text: &str| RichText::new(printable(&text[..text.floor_char_boundary(200)].replace('\n', " ")));
                let value = match edit {
                    None => one_line(&row.text),
                    Some(Some(text)) => one_line(text).color(colours.accent),
                    Some(None) => one_line(&row.text).strikethrough().color(colours.accent),
                };
                cells.col(|ui| _ = widgets::clipped(ui, name.size(13.0)));
                cells.col(|ui| _ = widgets::clipped(ui, value.size(13.0)));
                if cells.response().clicked() {
                    (chosen, state.reveal) = (Some(cells.index()), state.opened.is_none());
                }
            }
        });
    });
    if let Some(Line::Tag(row, ..)) = chosen.map(|place| &lines[place]) {
        state.opened = Some(Opened::of(row));
    }
}
