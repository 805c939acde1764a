//! One tag opened: what it means, what it holds, and a control that suits its type.

use super::super::App;
use super::super::model::shelf::Shot;
use super::super::theme::palette;
use super::super::widgets::{self, Icon};
use super::{plot, tags};
use crate::edit::Edit;
use crate::edit::plan::single_tags::{dataset_lock, dataset_text, role_of};
use crate::library::summary::Details;
use crate::metadata::Field;
use crate::photo::Format;
use crate::photo::listing::{self, Row, Stored};
use crate::tags::matrix::Matrix;
use crate::tags::{Access, Show, Space, TagDef, display, iim, parse, rules};
use eframe::egui::containers::menu::{MenuButton, MenuConfig};
use eframe::egui::{self, Button, Label, RichText, Ui};

const SHOWN_BYTES: usize = 512;

/// Which tag is open. It stays open from photo to photo.
pub(super) struct Opened {
    group: String,
    id: Option<u16>,
    /// Tells apart XMP properties, and settings that share one packed tag.
    name: Option<String>,
    /// What is in the control, and the shot and stored text that it was filled from.
    typed: Option<(Shot, String, String)>,
}

impl Opened {
    pub(super) fn of(row: &Row) -> Self {
        Self { group: row.group.clone(), id: row.id, name: row.name.as_deref().map(str::to_owned), typed: None }
    }

    pub(super) fn by_id(group: &str, id: u16) -> Self {
        Self { group: group.into(), id: Some(id), name: None, typed: None }
    }

    pub(super) fn is(&self, row: &Row) -> bool {
        row.id == self.id
            && row.group == self.group
            && self.name.as_deref().is_none_or(|name| row.name.as_deref() == Some(name))
    }
}

/// How an edit names a row's tag.
pub(super) fn key(row: &Row) -> String {
    row.id.map_or_else(|| row.title().into_owned(), |id| format!("0x{id:04X}"))
}

fn space_of(details: &Details, group: &str) -> Option<Space> {
    role_of(group).map(|role| Space::of(role, details.space == Space::TiffEp))
}

/// The row that a tag would have if the frame had it.
fn absent_row(details: &Details, group: &str, id: u16) -> Option<Row> {
    let (def, dataset) =
        (space_of(details, group).and_then(|space| space.find(id)), iim::find(id).filter(|_| group == listing::IPTC));
    let (name, about) = def.map(|def| (def.name, def.about)).or(dataset.map(|def| (def.name, def.about)))?;
    Some(Row {
        group: group.into(),
        id: Some(id),
        name: Some(name.into()),
        about,
        kind: "".into(),
        count: 0,
        stored: Stored::Text(String::new()),
        text: String::new(),
        def,
    })
}

/// Rows for the tags that unsaved edits add.
pub(super) fn added_rows(app: &App, shot: Shot, details: &Details) -> Vec<Row> {
    let added = |edit: &Edit| {
        let Edit::SetTag { group, tag, .. } = edit else { return None };
        let row = absent_row(details, group, u16::from_str_radix(tag.strip_prefix("0x")?, 16).ok()?)?;
        details.rows.iter().all(|old| (&old.group, old.id) != (&row.group, row.id)).then_some(row)
    };
    app.drafts
        .edits(&app.shelf.items[shot.item].path)
        .iter()
        .filter(|edit| edit.applies_to(shot.frame))
        .filter_map(|edit| added(&edit.edit))
        .collect()
}

pub(super) fn add_menu(app: &mut App, ui: &mut Ui, shot: Shot, details: &Details) {
    let top =
        details.rows.first().map(|row| row.group.as_str()).filter(|group| group.starts_with("IFD")).unwrap_or("IFD0");
    let has_iim = app.shelf.frame(shot).is_some_and(|frame| frame.has_iim) || details.space == Space::TiffEp;
    let button = Button::new(widgets::icon(Icon::Plus)).frame_when_inactive(false);
    let config = MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    ui.spacing_mut().button_padding.x = 6.0;
    let (response, _) = MenuButton::from_button(button).config(config).ui(ui, |ui| {
        let id = egui::Id::unique("tag to add");
        let mut search: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
        let response = widgets::search_box(ui, &mut search, "Find a tag to add", 250.0);
        if ui.memory(|memory| memory.focused().is_none()) {
            response.request_focus();
        }
        ui.data_mut(|data| data.insert_temp(id, search.clone()));
        let groups =
            [top, "Exif", "GPS"].into_iter().filter(|&group| group != "Exif" || details.space != Space::TiffEp);
        let tags = groups.flat_map(|group| {
            space_of(details, group)
                .into_iter()
                .flat_map(Space::native)
                .filter(|def| def.access == Access::Free)
                .map(move |def| (group, def.id, def.name))
        });
        let datasets = iim::DATASETS
            .iter()
            .filter(|def| has_iim && dataset_lock(Some(def)).is_none())
            .map(|def| (listing::IPTC, def.id, def.name));
        let is_offered = |&(group, id, name): &(&str, u16, &str)| {
            name.to_lowercase().contains(&search.to_lowercase())
                && !details.rows.iter().any(|row| row.group == group && row.id == Some(id))
        };
        egui::ScrollArea::vertical().max_height(300.0).show(ui, |ui| {
            for (group, id, name) in tags.chain(datasets).filter(is_offered) {
                if ui.add(Button::new(name).shortcut_text(group)).accessible_name(format!("Add {name}")).clicked() {
                    app.panels.tags.opened = Some(Opened::by_id(group, id));
                    app.panels.wants_focus = Some(egui::Id::unique("tag value"));
                    ui.close();
                }
            }
        });
    });
    response.accessible_name("Add a tag").on_hover_text("Add a tag");
}

/// Why a row cannot be given a new value.
fn lock(app: &App, row: &Row) -> Option<&'static str> {
    match (row.group.as_str(), row.def) {
        _ if app.shelf.current_summary().is_some_and(|summary| summary.format == Format::Raw) => {
            Some("a camera's raw file is never written")
        }
        (listing::MAKER_NOTE, _) => Access::Maker.lock(),
        (listing::IPTC, _) => dataset_lock(row.id.and_then(iim::find)),
        (listing::XMP, _) => (row.title().contains(['/', '['])
            || (matches!(row.stored, Stored::Texts(_)) && row.field().is_none()))
        .then_some("it is part of a list or a structure"),
        (_, Some(def)) => def.access.lock(),
        (_, None) => Some("Cutline cannot tell what it may hold"),
    }
}

/// A value as it would be typed.
fn editable_text(row: &Row) -> String {
    let number = |value: &crate::container::Value, index: usize| match value.ratio(index) {
        Some((above, 1)) => above.to_string(),
        Some((above, below)) => format!("{above}/{below}"),
        None => value.real(index).map(display::number).unwrap_or_default(),
    };
    match &row.stored {
        Stored::Text(text) => text.trim().to_owned(),
        Stored::Texts(texts) => texts.join("; "),
        Stored::Numbers(value) => {
            (0..value.count().min(64)).map(|index| number(value, index)).collect::<Vec<_>>().join(" ")
        }
        Stored::Opaque(_) | Stored::Unread => String::new(),
    }
}

/// The edit that gives a row this text, or why it may not hold it.
fn edit_for(details: &Details, row: &Row, text: &str) -> crate::error::Result<Edit> {
    // A thumbnail's own orientation is no copy of the picture's, and IIM holds a date without its time.
    let is_later_ifd = row.group.starts_with("IFD") && details.rows.first().is_some_and(|top| top.group != row.group);
    let is_whole_copy =
        |field: Field| field.is_text() || !(field == Field::Gps || is_later_ifd || row.group == listing::IPTC);
    if let Some(field) = row.field().filter(|&field| is_whole_copy(field)) {
        return Ok(Edit::Set { field, values: field.parse(text)? });
    }
    match (row.def, row.id.and_then(iim::find)) {
        (Some(def), _) if space_of(details, &row.group) == Some(Space::TiffEp) => {
            rules::check_tiff_ep_value(def, &parse::parse(def, text, None)?)?
        }
        (Some(def), _) => drop(parse::parse(def, text, None)?),
        (None, Some(def)) if dataset_text(def, text)?.len() > def.limit => {
            return Err(crate::error::Fault::refused(format!("{} takes at most {} bytes", def.name, def.limit)));
        }
        (None, _) => {}
    }
    Ok(Edit::SetTag { group: row.group.clone(), tag: key(row), text: text.into() })
}

pub(super) fn show(app: &mut App, ui: &mut Ui, shot: Shot, details: &Details, added: &[Row]) {
    let Some(opened) = &app.panels.tags.opened else { return };
    let present = details.rows.iter().chain(added).find(|row| opened.is(row)).cloned();
    let Some(row) = present.clone().or_else(|| absent_row(details, &opened.group, opened.id?)) else {
        return app.panels.tags.opened = None;
    };
    ui.horizontal(|ui| {
        widgets::from_right(ui, |ui| {
            if widgets::icon_button(ui, Icon::X, "Close the tag").clicked() {
                app.panels.tags.opened = None;
            }
            if widgets::icon_button(ui, Icon::Copy, "Copy the value").clicked() {
                ui.copy_text(if let Stored::Text(text) = &row.stored { text.clone() } else { row.text.clone() });
            }
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                widgets::clipped(ui, RichText::new(row.title()).size(15.0))
            });
        });
    });
    super::scrolling(ui, "tag", |ui| {
        let stored_as =
            if row.kind.is_empty() { "not in the file".into() } else { format!("{} × {}", row.kind, row.count) };
        widgets::small(ui, format!("{}. {} {}, {stored_as}.", row.about, row.group, row.number()));
        match lock(app, &row) {
            None => editor(app, ui, shot, details, &row),
            Some(why) => {
                contents(ui, &row);
                widgets::remark(ui, Icon::Lock, palette(ui).weak, &format!("Locked: {why}."));
            }
        }
        let is_unknown = row.name.is_none()
            && role_of(&row.group).is_some()
            && lock(app, &row).is_some_and(|why| !why.contains("raw"));
        if present.is_some() && (is_unknown || lock(app, &row).is_none()) {
            ui.horizontal(|ui| removal(app, ui, shot, &row, is_unknown));
        }
    });
}

fn contents(ui: &mut Ui, row: &Row) {
    let bytes = if let Stored::Opaque(value) | Stored::Numbers(value) = &row.stored { Some(value) } else { None };
    if let Some(matrix) =
        bytes.filter(|_| row.def.is_some_and(|def| matches!(def.show, Show::Matrix))).and_then(Matrix::parse)
    {
        return plot::matrix(ui, &matrix);
    }
    if let Some(value) = bytes.filter(|_| row.kind == "Raster") {
        return plot::raster_caption(ui, &value.bytes);
    }
    ui.add(Label::new(&row.text).wrap().selectable(true));
    let bytes = match &row.stored {
        Stored::Text(text) if row.name.is_none() => text.as_bytes(),
        _ => bytes
            .filter(|_| row.name.is_none() || matches!(row.stored, Stored::Opaque(_)))
            .map_or(&[][..], |value| &value.bytes),
    };
    let letters = |line: &[u8]| {
        String::from_iter(line.iter().map(|&byte| if byte.is_ascii_graphic() { char::from(byte) } else { '·' }))
    };
    let lines: Vec<String> = bytes
        .chunks(8)
        .take(SHOWN_BYTES / 8)
        .map(|line| format!("{:24} {}", display::hex_bytes(line), letters(line)))
        .collect();
    if !lines.is_empty() {
        ui.add(Label::new(RichText::new(lines.join("\n")).monospace().weak()).selectable(true));
    }
}

fn editor(app: &mut App, ui: &mut Ui, shot: Shot, details: &Details, row: &Row) {
    let current = tags::pending(app, shot, row).flatten().unwrap_or_else(|| editable_text(row));
    let Some(opened) = &mut app.panels.tags.opened else { return };
    opened.typed.take_if(|(filled_for, from, _)| (*filled_for, &*from) != (shot, &current));
    let (_, _, text) = opened.typed.get_or_insert_with(|| (shot, current.clone(), current.clone()));
    let options: Vec<(String, &str)> = match row.def.map(|def: &TagDef| def.show) {
        Some(Show::Choice(all)) => all.iter().map(|(code, label)| (code.to_string(), *label)).collect(),
        Some(Show::Letter(all)) => all.iter().map(|(code, label)| ((*code).into(), *label)).collect(),
        _ => Vec::new(),
    };
    let wants_set = if options.is_empty() {
        let response = ui.add(widgets::text_box(text).id(egui::Id::unique("tag value"))).accessible_name("Tag value");
        response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))
    } else {
        ui.spacing_mut().combo_width = ui.available_width();
        widgets::choice(ui, "Tag value", text, &options)
    };
    let (edit, is_changed) = (edit_for(details, row, text), *text != current);
    match (&edit, row.def) {
        (Err(fault), _) if is_changed => widgets::error(ui, &fault.to_string()),
        (_, Some(def)) if options.is_empty() && parse::allowed(def) != "text" => {
            _ = widgets::small(ui, format!("Takes {}.", parse::allowed(def)))
        }
        _ => {}
    }
    let can_set = is_changed && edit.is_ok();
    let is_clicked = options.is_empty() && can_set && widgets::primary(ui, true, "Set").clicked();
    if let (true, Ok(edit)) = (can_set && (wants_set || is_clicked), edit) {
        app.edit_tag(shot, edit);
    }
}

fn removal(app: &mut App, ui: &mut Ui, shot: Shot, row: &Row, is_unknown: bool) {
    let (group, tag) = (row.group.clone(), key(row));
    if tags::pending(app, shot, row).is_some() && row.field().is_none() {
        if widgets::labelled_button(ui, Icon::Undo2, "Keep it as it was").clicked() {
            let is_its = |edit: &Edit| matches!(edit, Edit::SetTag { group: in_group, tag: named, .. } | Edit::RemoveTag { group: in_group, tag: named } if (in_group, named) == (&group, &tag));
            app.drafts.withdraw(&app.target_paths(), None, Some(shot.frame), |edit| is_its(&edit.edit));
        }
    } else if widgets::labelled_button(ui, Icon::Eraser, "Remove").clicked() {
        app.edit_tag(shot, Edit::RemoveTag { group, tag });
        if is_unknown {
            app.notices.say("Cutline will list this unknown tag and ask again when you save.".into());
        }
    }
}

impl App {
    /// A group such as IFD3 is one frame's, so only edits that every frame can take follow the reach.
    fn edit_tag(&mut self, shot: Shot, edit: Edit) {
        match &edit {
            Edit::SetTag { group, .. } | Edit::RemoveTag { group, .. } if group.contains("IFD") && group != "IFD0" => {
                self.edit_each(vec![((shot.item, Some(self.shelf.editable(shot).frame)), edit)], None);
            }
            _ => self.edit(edit, None),
        }
    }
}
