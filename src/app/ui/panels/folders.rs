//! The folder pane: pinned folders, the tree around the open folder, and recent folders.

use crate::app::state::action::FolderAction;
use crate::app::state::command::Command;
use crate::app::state::folder_tree::{Branch, FolderTreeAction, TreeRow};
use crate::app::state::update::commands::can_run;
use crate::app::state::wording::{file_name, sentence};
use crate::app::ui::commands;
use crate::app::ui::context::Context;
use crate::app::ui::text::Label;
use crate::app::ui::theme::{self, RADIUS, palette};
use crate::app::ui::widgets::{self, Icon};
use crate::store::StoredPath;
use eframe::egui::{Align2, Color32, Frame, Id, Panel, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};
use std::path::{Path, PathBuf};

const ROW_HEIGHT: f32 = 24.0;
const INDENT: f32 = 12.0;
const SYMBOL_WIDTH: f32 = 20.0;
/// What a deep row keeps for its name.
const LEAST_NAME_WIDTH: f32 = 90.0;
const MOST_RECENT: usize = 4;
const MOST_PINS_IN_VIEW: f32 = 5.5;

pub(crate) fn show(cx: &mut Context, ui: &mut Ui) {
    let state = cx.state;
    ui.horizontal(|ui| heading(cx, ui));
    let include = Command::IncludeSubfolders;
    ui.add_enabled_ui(can_run(state, include), |ui| {
        if widgets::checkbox(ui, state.folder.has_subfolders_included(), commands::label(include)).is_some() {
            cx.send(include);
        }
    });
    ui.separator();

    let pinned: Vec<PathBuf> = state.settings.pinned_folders.iter().map(StoredPath::to_path).collect();
    if !pinned.is_empty() {
        widgets::small(ui, "PINNED");
        let area = ScrollArea::vertical().id_salt("pinned").max_height(MOST_PINS_IN_VIEW * ROW_HEIGHT);
        area.show(ui, |ui| places(cx, ui, &pinned, Icon::Pin));
        ui.separator();
    }

    let recent = state.settings.recent_folders.iter().map(StoredPath::to_path);
    let is_elsewhere = |path: &PathBuf| !pinned.contains(path) && state.folder.path.as_ref() != Some(path);
    let recent: Vec<PathBuf> = recent.filter(is_elsewhere).take(MOST_RECENT).collect();
    if !recent.is_empty() {
        let height = (recent.len() + 1) as f32 * ROW_HEIGHT + 6.0;
        Panel::bottom("recent folders").frame(Frame::NONE).exact_size(height).resizable(false).show(ui, |ui| {
            ui.add_space(6.0);
            widgets::small(ui, "RECENT");
            places(cx, ui, &recent, Icon::Clock);
        });
    }
    tree(cx, ui);
}

fn heading(cx: &mut Context, ui: &mut Ui) {
    let state = cx.state;
    ui.label("Folders");
    widgets::from_right(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        if widgets::icon_button(ui, Icon::X, "Hide the folders").clicked() {
            cx.send(Command::FolderPane);
        }
        if let Some(open) = &state.folder.path {
            let is_pinned = state.settings.is_pinned(open);
            let name = if is_pinned { "Unpin this folder" } else { "Pin this folder" };
            if widgets::toggle_icon(ui, Icon::Pin, name, is_pinned).on_hover_text(name).clicked() {
                cx.send(FolderTreeAction::Pin(open.clone()));
            }
        }
        let has_parent = state.folder_tree.root.as_deref().and_then(Path::parent).is_some();
        if has_parent && widgets::icon_button(ui, Icon::ArrowUp, "Show the folder above").clicked() {
            cx.send(FolderTreeAction::Climb);
        }
    });
}

fn places(cx: &mut Context, ui: &mut Ui, paths: &[PathBuf], symbol: Icon) {
    ui.spacing_mut().item_spacing.y = 0.0;
    for path in paths {
        let (id, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
        let (symbol_rect, name_rect) = rect.split_left_right_at_x(rect.min.x + SYMBOL_WIDTH);
        paint_symbol(ui, symbol_rect, symbol, palette(ui).weak);
        folder_button(cx, ui, id, name_rect, path, &file_name(path));
    }
}

/// Only the rows in view are laid out, since a folder may hold thousands.
fn tree(cx: &mut Context, ui: &mut Ui) {
    let state = cx.state;
    let rows = &state.folder_tree.rows;
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical().id_salt("folder tree").auto_shrink(false).show_viewport(ui, |ui, viewport| {
        ui.set_height(rows.len() as f32 * ROW_HEIGHT);
        let first = Rect::from_min_size(ui.max_rect().min, vec2(ui.available_width(), ROW_HEIGHT));
        let rect_of = |index: usize| first.translate(vec2(0.0, index as f32 * ROW_HEIGHT));

        if cx.widgets.scrolled_to_folder != state.folder.path
            && let Some(index) = rows.iter().position(|row| state.folder.path.as_ref() == Some(&row.path))
        {
            cx.widgets.scrolled_to_folder.clone_from(&state.folder.path);
            ui.scroll_to_rect(rect_of(index), None);
        }

        let start = (viewport.min.y / ROW_HEIGHT) as usize;
        let end = (viewport.max.y / ROW_HEIGHT) as usize + 1;
        for (index, row) in rows.iter().enumerate().take(end).skip(start) {
            tree_row(cx, ui, rect_of(index), row);
        }
    });
}

fn tree_row(cx: &mut Context, ui: &Ui, mut rect: Rect, row: &TreeRow) {
    let id = ui.make_persistent_id(&row.path);
    rect.min.x += (row.level as f32 * INDENT).min(rect.width() - LEAST_NAME_WIDTH).max(0.0);
    let (symbol_rect, name_rect) = rect.split_left_right_at_x(rect.min.x + SYMBOL_WIDTH);
    match &row.branch {
        Branch::Folded | Branch::Unfolded => fold_button(cx, ui, id.with("fold"), symbol_rect, row),
        Branch::Leaf => {}
        Branch::Unreadable(why) => {
            paint_symbol(ui, symbol_rect, Icon::TriangleAlert, palette(ui).warning);
            widgets::with_tooltip(ui.interact(symbol_rect, id.with("fold"), Sense::hover()), &sentence(why));
        }
    }
    folder_button(cx, ui, id, name_rect, &row.path, &row.name);
}

fn fold_button(cx: &mut Context, ui: &Ui, id: Id, rect: Rect, row: &TreeRow) {
    let (symbol, verb) =
        if row.branch == Branch::Folded { (Icon::ChevronRight, "Unfold") } else { (Icon::ChevronDown, "Fold") };
    let response = ui.interact(rect, id, Sense::CLICK);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("{verb} {}", row.name)));
    paint_symbol(ui, rect, symbol, if response.hovered() { palette(ui).text } else { palette(ui).weak });
    if response.clicked() {
        cx.send(FolderTreeAction::Toggle(row.path.clone()));
    }
}

/// Like a cell it takes no focus, so that Tab reaches the fields and the arrows go on stepping through photos.
fn folder_button(cx: &mut Context, ui: &Ui, id: Id, rect: Rect, path: &Path, name: &str) {
    let colours = palette(ui);
    let is_open = cx.state.folder.path.as_deref() == Some(path);
    let mut response = ui.interact(rect, id, Sense::CLICK);
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_open, format!("Open {name}")));
    if is_open || response.hovered() {
        ui.painter().rect_filled(rect, RADIUS, if is_open { colours.tint() } else { colours.raised });
    }
    let room = rect.shrink2(vec2(4.0, 0.0));
    Label::new(name).truncate().lay_out(ui, room.width()).paint(ui.painter(), room, Align2::LEFT_CENTER);

    if response.contains_pointer() {
        response = widgets::with_tooltip(response, &path.display().to_string());
    }
    response.context_menu(|ui| {
        if ui.button(if cx.state.settings.is_pinned(path) { "Unpin" } else { "Pin" }).clicked() {
            cx.send(FolderTreeAction::Pin(path.to_owned()));
        }
    });
    if response.clicked() && !is_open {
        cx.send(FolderAction::Browse(path.to_owned()));
    }
}

fn paint_symbol(ui: &Ui, rect: Rect, symbol: Icon, colour: Color32) {
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, symbol.unicode(), theme::icon_font(13.0), colour);
}
