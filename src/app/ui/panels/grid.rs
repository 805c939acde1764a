//! The contact sheet. Only the rows in view are laid out, so its cost does not grow with the folder.

use crate::app::state::State;
use crate::app::state::file::Shot;
use crate::app::state::pair_facts;
use crate::app::state::settings::{CELL_SIZES, Setting, Sort};
use crate::app::state::wording::{counted, file_name};
use crate::app::ui::context::{Context, ScrolledTo};
use crate::app::ui::panels::cell::{self, Cell, LABEL_HEIGHT};
use crate::app::ui::panels::filters;
use crate::app::ui::{text, widgets};
use eframe::egui::style::ScrollAnimation;
use eframe::egui::{Align2, Label, Panel, Pos2, Rect, RichText, ScrollArea, Slider, Ui, Vec2, vec2};
use std::path::MAIN_SEPARATOR;

const SPACE: f32 = 6.0;
const FOLDER_LINE_HEIGHT: f32 = 16.0;
/// In a narrower foot, the count matters more than the slider.
const SLIDER_ROOM: f32 = 200.0;

struct Lattice {
    origin: Pos2,
    pitch: Vec2,
    columns: usize,
}

impl Lattice {
    fn rect(&self, index: usize) -> Rect {
        let place = vec2((index % self.columns) as f32, (index / self.columns) as f32);
        Rect::from_min_size(self.origin + self.pitch * place, self.pitch - vec2(SPACE, SPACE))
    }

    /// The first cell of the row that is `y` below the top.
    fn row_start(&self, y: f32) -> usize {
        (y / self.pitch.y).max(0.0) as usize * self.columns
    }
}

/// Returns the cells' area.
pub(crate) fn show(cx: &mut Context, ui: &mut Ui) -> Rect {
    let bar = widgets::bar(ui);
    Panel::top("filters").frame(bar).show(ui, |ui| filters::show(cx, ui));
    Panel::bottom("grid foot").frame(bar).resizable(false).show(ui, |ui| ui.horizontal(|ui| foot(cx, ui)));

    let area = ui.available_rect_before_wrap();
    if cx.state.arrangement.cells.is_empty() {
        let is_reading = cx.state.folder.unread_count > 0 || cx.state.loading.is_arriving;
        let text = if is_reading { "Still reading the folder…" } else { "No photo matches." };
        ui.add_space(area.height() * 0.4);
        ui.vertical_centered(|ui| widgets::weak(ui, text));
        return area;
    }

    let columns = (((area.width() - SPACE) / (cx.state.settings.cell_size + SPACE)) as usize).max(1);
    let width = (area.width() - 2.0 * SPACE) / columns as f32;
    let pitch = vec2(width, (width * 0.8).round() + LABEL_HEIGHT + folder_line_height(cx.state));
    ScrollArea::vertical().auto_shrink(false).show_viewport(ui, |ui, viewport| {
        let lattice = Lattice { origin: ui.max_rect().min + vec2(SPACE, SPACE), pitch, columns };
        ui.set_height(cx.state.arrangement.cells.len().div_ceil(columns) as f32 * pitch.y + SPACE);
        follow_current(cx, ui, &lattice, viewport);
        cells(cx, ui, &lattice, viewport);
    });
    area
}

fn folder_line_height(state: &State) -> f32 {
    if state.folder.has_subfolders_included() { FOLDER_LINE_HEIGHT } else { 0.0 }
}

fn follow_current(cx: &mut Context, ui: &Ui, lattice: &Lattice, viewport: Rect) {
    let is_reflowed = cx.widgets.grid_columns != lattice.columns;
    cx.widgets.grid_columns = lattice.columns;
    let Some(shot) = cx.state.current() else { return };
    let Some(place) = cx.state.arrangement.cell_of(shot.file) else { return };

    let has_moved = cx.widgets.scrolled_to.is_none_or(|before| before.shot != shot);
    cx.widgets.scrolled_to = Some(ScrolledTo { shot, place });
    let cell = lattice.rect(place).translate(-ui.max_rect().min.to_vec2());
    let before = cx.widgets.current_cell.replace(cell);
    if has_moved || is_reflowed {
        ui.scroll_to_rect(lattice.rect(place).expand(SPACE), None);
    } else if before.is_some_and(|before| before.min.distance(cell.min) >= 1.0 && viewport.intersects(before)) {
        // Files that arrive must not push the photo out of view, nor call back a user who has scrolled away.
        ui.scroll_to_rect_animation(lattice.rect(place).expand(SPACE), None, ScrollAnimation::none());
    }
}

fn cells(cx: &mut Context, ui: &Ui, lattice: &Lattice, viewport: Rect) {
    let state = cx.state;
    let files = &state.arrangement.cells;
    let start = lattice.row_start(viewport.min.y - SPACE).min(files.len());
    let end = lattice.row_start(viewport.max.y + lattice.pitch.y).min(files.len());
    if let Some(place) = files.get(start.midpoint(end)).and_then(|&file| state.arrangement.place(file)) {
        cell::look_at(cx, place);
    }

    for (index, &file) in files.iter().enumerate().take(end).skip(start) {
        let depth = state.arrangement.stack_of(file).len().max(state.folder.files[file].frames());
        let whole = lattice.rect(index);
        let (rect, below) = whole.split_top_bottom_at_y(whole.max.y - folder_line_height(state));
        cell::show(cx, ui, &Cell { shot: Shot::first(file), rect, depth, is_sharpest: false });
        if state.folder.has_subfolders_included() {
            folder_line(state, ui, file, below);
        }
    }

    let below = &files[end..(end + 2 * lattice.columns).min(files.len())];
    let above = &files[start.saturating_sub(lattice.columns)..start];
    for &file in below.iter().chain(above) {
        cx.pictures.prefetch_thumbnail(&state.folder.version(Shot::first(file)));
    }
}

/// Under a cell's name, the folder that its photo is in.
fn folder_line(state: &State, ui: &Ui, file: usize, rect: Rect) {
    let Some(folder) = state.folder.files[file].path.parent() else { return };
    let mut way = state.folder.name_of(folder);
    let lay_out = |text: &str, width: f32| text::Label::new(text).size(11.0).weak().truncate().lay_out(ui, width);
    // The innermost folder says most.
    if lay_out(&way, 2.0 * rect.width()).size().x > rect.width() && way != file_name(folder) {
        way = format!("…{MAIN_SEPARATOR}{}", file_name(folder));
    }
    lay_out(&way, rect.width()).paint(ui.painter(), rect, Align2::CENTER_CENTER);
}

fn foot(cx: &mut Context, ui: &mut Ui) {
    let settings = &cx.state.settings;
    ui.spacing_mut().combo_width = 136.0;
    let sorts = [(Sort::Name, "By name"), (Sort::CaptureTime, "By capture time")];
    if let Some(sort) = widgets::choice(ui, "Sort", &settings.sort, &sorts) {
        cx.send(Setting::Sort(sort));
    }
    if let Some(is_on) = widgets::checkbox(ui, settings.stack_bursts, "Stack bursts") {
        cx.send(Setting::StackBursts(is_on));
    }

    widgets::from_right(ui, |ui| {
        if ui.available_width() >= SLIDER_ROOM {
            size_slider(cx, ui);
        }
        ui.add(Label::new(RichText::new(count_text(cx.state)).weak()).truncate());
        left_out(cx.state, ui);
    });
}

fn size_slider(cx: &mut Context, ui: &mut Ui) {
    ui.spacing_mut().slider_width = 80.0;
    let mut size = cx.state.settings.cell_size;
    let slider = ui.add(Slider::new(&mut size, CELL_SIZES).show_value(false));
    if slider.accessible_name("Thumbnail size").on_hover_text("Thumbnail size").changed() {
        cx.send(Setting::CellSize(size));
    }
}

fn left_out(state: &State, ui: &mut Ui) {
    let remainder = &state.folder.remainder;
    if let Some(explanation) = state.folder.unreadable_text() {
        remark(ui, &format!("{} unread", counted(remainder.unreadable.len(), "folder")), &explanation);
    }
    if let Some(explanation) = state.folder.unopenable_text() {
        remark(ui, &format!("{} left out", remainder.unopenable.count()), &explanation);
    }
}

fn remark(ui: &mut Ui, text: &str, explanation: &str) {
    let label = Label::new(RichText::new(format!("{text}  ·")).weak()).truncate().show_tooltip_when_elided(false);
    widgets::with_tooltip(ui.add(label), explanation);
}

fn count_text(state: &State) -> String {
    let shown = state.arrangement.order.len();
    if state.loading.is_arriving {
        format!("Listing, {} so far", state.folder.total)
    } else if state.folder.unread_count > 50 {
        format!("Reading, {} to go", state.folder.unread_count)
    } else if state.selection.has_several() {
        format!("{} of {shown} selected", state.selection.count())
    } else if state.filter.is_set() {
        format!("{shown} of {}", counted(state.arrangement.photo_count, pair_facts::noun(state)))
    } else {
        counted(state.arrangement.photo_count, pair_facts::noun(state))
    }
}
