//! The Tags tab: everything that the frame holds, searchable, with one tag opened below.

use crate::app::state::action::{Action, TagAction};
use crate::app::state::effect::FocusTarget;
use crate::app::state::file::Shot;
use crate::app::state::notices::Tone;
use crate::app::state::tags::{TagChange, TagName, added_rows, label, unsaved_change};
use crate::app::state::wording::counted;
use crate::app::ui::context::Context;
use crate::app::ui::panels::{pairs, tag_adding, tag_editor};
use crate::app::ui::text::Label;
use crate::app::ui::theme::palette;
use crate::app::ui::widgets::{self, Icon};
use crate::app::ui::{focus, menus};
use crate::library::summary::Details;
use crate::metadata::text::printable;
use crate::photo::listing::Row;
use eframe::egui::{Align, Frame, Key, Layout, Margin, Panel, RichText, Sense, Stroke, Ui};
use egui_extras::{Column, TableBuilder, TableRow};

const ROW_HEIGHT: f32 = 22.0;

enum Line<'a> {
    Heading(&'a str),
    Tag { row: &'a Row, change: Option<TagChange> },
}

impl Line<'_> {
    fn row(&self) -> Option<&Row> {
        if let Self::Tag { row, .. } = self { Some(row) } else { None }
    }
}

pub(crate) fn show(cx: &mut Context, ui: &mut Ui, shot: Shot) {
    let state = cx.state;
    let version = state.folder.version(shot);
    let details = match cx.pictures.details(&version) {
        None if state.is_playing => cx.widgets.last_details.clone(),
        details => details,
    };
    let Some(details) = details else {
        cx.widgets.awaits_tags = !cx.pictures.has_current_details(&version);
        return;
    };

    let edits = state.drafts.edits(&state.file(shot).path);
    let added = added_rows(edits, shot.frame, &details);
    let search = state.tags.search.to_lowercase();
    let rows: Vec<&Row> = added.iter().chain(&details.rows).filter(|row| matches_search(row, &search)).collect();

    pairs::where_tag_edits_go(cx, ui, shot);
    ui.horizontal(|ui| {
        let id = focus::id(FocusTarget::TagSearch);
        if let Some(text) = widgets::search_box(ui, id, "Search tags", &state.tags.search, ui.available_width() - 76.0)
        {
            cx.send(TagAction::Search(text));
        }
        tag_adding::menu(cx, ui, &details, &added);
        if widgets::icon_button(ui, Icon::Copy, "Copy the table").clicked() {
            copy_table(cx, ui, &rows);
        }
    });

    if let Some(opened) = tag_editor::opened(state, &details, &added) {
        let frame = Frame::new().inner_margin(Margin::symmetric(0, 8));
        let height = (ui.available_height() * 0.48).clamp(140.0, 330.0);
        let panel = Panel::bottom("tag").frame(frame).exact_size(height).resizable(false);
        panel.show(ui, |ui| tag_editor::show(cx, ui, shot, &opened));
    }

    let mut lines = Vec::new();
    for group in rows.chunk_by(|one, other| one.group == other.group) {
        lines.push(Line::Heading(&group[0].group));
        lines.extend(group.iter().map(|row| Line::Tag { row, change: unsaved_change(edits, shot.frame, row) }));
    }
    if lines.is_empty() {
        widgets::weak(ui, if search.is_empty() { "This file has no tags." } else { "No tag matches." });
    }
    table(cx, ui, &details, &lines);
}

fn matches_search(row: &Row, search: &str) -> bool {
    search.is_empty()
        || format!("{} {} {} {} {}", row.group, label(row), row.title(), row.number(), row.text)
            .to_lowercase()
            .contains(search)
}

fn copy_table(cx: &mut Context, ui: &Ui, rows: &[&Row]) {
    let mut text = String::new();
    for row in rows {
        text += &format!("{}\t{}\t{}\t{}\n", row.group, row.number(), row.title(), printable(&row.text));
    }
    ui.copy_text(text);
    cx.send(Action::Notify(Tone::Done, format!("Copied {}.", counted(rows.len(), "tag"))));
}

/// With the search box in focus, the up and down keys walk the rows.
fn walk(cx: &mut Context, ui: &Ui, lines: &[Line], opened: Option<usize>) {
    if !ui.memory(|memory| memory.has_focus(focus::id(FocusTarget::TagSearch))) {
        return;
    }
    let (before, after) = lines.split_at(opened.unwrap_or(0));
    let next = if ui.input(|input| input.key_pressed(Key::ArrowDown)) {
        after.iter().skip(1).find_map(Line::row)
    } else if ui.input(|input| input.key_pressed(Key::ArrowUp)) {
        before.iter().rev().find_map(Line::row)
    } else {
        None
    };
    if let Some(row) = next {
        cx.send(TagAction::Reveal(TagName::of(row)));
    }
}

fn table(cx: &mut Context, ui: &mut Ui, details: &Details, lines: &[Line]) {
    let opened_name = cx.state.tags.opened.as_ref();
    let opened = opened_name.and_then(|name| lines.iter().position(|line| line.row().is_some_and(|row| name.is(row))));
    walk(cx, ui, lines, opened);

    ui.spacing_mut().item_spacing.y = 0.0;
    let name_width = (ui.available_width() * 0.5).min(240.0);
    let mut table = TableBuilder::new(ui)
        .sense(Sense::CLICK)
        .auto_shrink(false)
        .min_scrolled_height(40.0)
        .cell_layout(Layout::left_to_right(Align::Center))
        .column(Column::exact(name_width).clip(true))
        .column(Column::remainder().clip(true));
    if cx.widgets.scrolls_to_opened_tag
        && let Some(place) = opened
    {
        cx.widgets.scrolls_to_opened_tag = false;
        table = table.scroll_to_row(place, Some(Align::Center)).animate_scrolling(false);
    }
    table.body(|body| body.rows(ROW_HEIGHT, lines.len(), |cells| table_row(cx, cells, details, lines, opened)));
}

fn table_row(cx: &mut Context, mut cells: TableRow, details: &Details, lines: &[Line], opened: Option<usize>) {
    let index = cells.index();
    match &lines[index] {
        Line::Heading(group) => {
            cells.set_overline(index > 0);
            cells.col(|ui| {
                ui.label(RichText::new(*group).small().color(palette(ui).accent));
            });
        }
        Line::Tag { row, change } => {
            cells.set_selected(opened == Some(index));
            cells.col(|ui| name_cell(ui, row));
            cells.col(|ui| value_cell(ui, row, change.as_ref()));
            menus::for_tag(cx, &cells.response(), details, row);
            if cells.response().clicked() {
                // The editor that opens below may cover the row.
                let name = TagName::of(row);
                cx.send(if cx.state.tags.opened.is_none() { TagAction::Reveal(name) } else { TagAction::Open(name) });
            }
        }
    }
}

fn name_cell(ui: &mut Ui, row: &Row) {
    let label = match row.name {
        Some(_) => Label::new(label(row)).weak(),
        None => Label::new(format!("{} (unknown)", row.title())).colour(palette(ui).warning),
    };
    ui.add(label.size(13.0).truncate());
}

fn value_cell(ui: &mut Ui, row: &Row, change: Option<&TagChange>) {
    let text = match change {
        Some(TagChange::Set(text)) => row.property().and_then(|def| def.meaning(text)).unwrap_or(text),
        _ => &row.text,
    };
    let one_line = text[..text.floor_char_boundary(200)].replace('\n', " ");
    let colour = if change.is_some() { palette(ui).accent } else { palette(ui).text };
    let rect = ui.add(Label::new(printable(&one_line)).size(13.0).colour(colour).truncate()).rect;
    if matches!(change, Some(TagChange::Removed)) {
        ui.painter().hline(rect.x_range(), rect.center().y, Stroke::new(1.0, colour));
    }
}
