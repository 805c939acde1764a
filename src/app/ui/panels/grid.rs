//! The contact sheet. Only the rows in view are laid out, so its cost does not grow with the folder.

use crate::app::state::State;
use crate::app::state::action::FolderAction;
use crate::app::state::effect::FocusTarget;
use crate::app::state::file::Shot;
use crate::app::state::filter::{Filter, Labelled, Need, Stars};
use crate::app::state::pair_facts;
use crate::app::state::settings::{CELL_SIZES, Setting, Sort};
use crate::app::state::wording::counted;
use crate::app::ui::context::{Context, ScrolledTo};
use crate::app::ui::focus;
use crate::app::ui::panels::cell::{self, Cell, LABEL_HEIGHT};
use crate::app::ui::widgets::{self, Icon};
use crate::metadata::choices::ColourLabel;
use eframe::egui::{Label, Panel, Pos2, Rect, RichText, ScrollArea, Slider, Ui, Vec2, vec2};

const SPACE: f32 = 6.0;

const STARS: [(Stars, &str); 9] = [
    (Stars::Any, "Any rating"),
    (Stars::AtLeast(1), "1 star or more"),
    (Stars::AtLeast(2), "2 stars or more"),
    (Stars::AtLeast(3), "3 stars or more"),
    (Stars::AtLeast(4), "4 stars or more"),
    (Stars::AtLeast(5), "5 stars"),
    (Stars::Unrated, "Unrated"),
    (Stars::Rejected, "Rejected"),
    (Stars::NotRejected, "Not rejected"),
];

const LABELS: [(Labelled, &str); 8] = [
    (Labelled::Any, "Any label"),
    (Labelled::With(ColourLabel::Red), "Red"),
    (Labelled::With(ColourLabel::Yellow), "Yellow"),
    (Labelled::With(ColourLabel::Green), "Green"),
    (Labelled::With(ColourLabel::Blue), "Blue"),
    (Labelled::With(ColourLabel::Purple), "Purple"),
    (Labelled::Otherwise, "Other label"),
    (Labelled::Not, "No label"),
];

const NEEDS: [(Need, &str); 6] = [
    (Need::Nothing, "All photos"),
    (Need::Caption, "No caption"),
    (Need::Copyright, "No copyright"),
    (Need::Settling, "Copies disagree"),
    (Need::Repair, "Check errors"),
    (Need::Saving, "Unsaved"),
];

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
    Panel::top("filters").frame(bar).show(ui, |ui| ui.horizontal(|ui| filters(cx, ui)));
    Panel::bottom("grid foot").frame(bar).resizable(false).show(ui, |ui| ui.horizontal(|ui| foot(cx, ui)));

    let area = ui.available_rect_before_wrap();
    if cx.state.arrangement.cells.is_empty() {
        let text = if cx.state.folder.unread_count > 0 { "Still reading the folder…" } else { "No photo matches." };
        ui.add_space(area.height() * 0.4);
        ui.vertical_centered(|ui| widgets::weak(ui, text));
        return area;
    }

    let columns = (((area.width() - SPACE) / (cx.state.settings.cell_size + SPACE)) as usize).max(1);
    let width = (area.width() - 2.0 * SPACE) / columns as f32;
    let pitch = vec2(width, (width * 0.8).round() + LABEL_HEIGHT);
    ScrollArea::vertical().auto_shrink(false).show_viewport(ui, |ui, viewport| {
        let lattice = Lattice { origin: ui.max_rect().min + vec2(SPACE, SPACE), pitch, columns };
        ui.set_height(cx.state.arrangement.cells.len().div_ceil(columns) as f32 * pitch.y + SPACE);
        follow_current(cx, ui, &lattice);
        cells(cx, ui, &lattice, viewport);
    });
    area
}

fn follow_current(cx: &mut Context, ui: &Ui, lattice: &Lattice) {
    let is_reflowed = cx.widgets.grid_columns != lattice.columns;
    cx.widgets.grid_columns = lattice.columns;
    let Some(shot) = cx.state.current() else { return };
    let Some(place) = cx.state.arrangement.cell_of(shot.file) else { return };

    let has_moved = cx.widgets.scrolled_to.is_none_or(|before| before.shot != shot);
    cx.widgets.scrolled_to = Some(ScrolledTo { shot, place });
    if has_moved || is_reflowed {
        ui.scroll_to_rect(lattice.rect(place).expand(SPACE), None);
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
        cell::show(cx, ui, &Cell { shot: Shot::first(file), rect: lattice.rect(index), depth, is_sharpest: false });
    }

    let below = &files[end..(end + 2 * lattice.columns).min(files.len())];
    let above = &files[start.saturating_sub(lattice.columns)..start];
    for &file in below.iter().chain(above) {
        cx.pictures.prefetch_thumbnail(&state.folder.version(Shot::first(file)));
    }
}

fn filters(cx: &mut Context, ui: &mut Ui) {
    let mut filter = cx.state.filter.clone();
    let width = (ui.available_width() - 440.0).clamp(90.0, 280.0);
    if let Some(text) =
        widgets::search_box(ui, focus::id(FocusTarget::PhotoSearch), "Search photos", &filter.text, width)
    {
        filter.text = text;
    }

    ui.spacing_mut().combo_width = ((ui.available_width() - 56.0) / 3.0).min(128.0);
    if let Some(stars) = widgets::choice(ui, "Filter by rating", &filter.stars, &STARS) {
        filter.stars = stars;
    }
    if let Some(labelled) = widgets::choice(ui, "Filter by label", &filter.labelled, &LABELS) {
        filter.labelled = labelled;
    }
    if let Some(need) = widgets::choice(ui, "Filter by need", &filter.need, &NEEDS) {
        filter.need = need;
    }
    if filter.is_set() && widgets::icon_button(ui, Icon::X, "Clear the filters").clicked() {
        filter = Filter::default();
    }

    if filter != cx.state.filter {
        cx.send(FolderAction::Filter(filter));
    }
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
        ui.spacing_mut().slider_width = 80.0;
        let mut size = settings.cell_size;
        let slider = ui.add(Slider::new(&mut size, CELL_SIZES).show_value(false));
        if slider.accessible_name("Thumbnail size").on_hover_text("Thumbnail size").changed() {
            cx.send(Setting::CellSize(size));
        }
        ui.add(Label::new(RichText::new(count_text(cx.state)).weak()).truncate());
        left_out(cx.state, ui);
    });
}

fn left_out(state: &State, ui: &mut Ui) {
    let Some(explanation) = state.folder.unopenable_text() else { return };
    let text = RichText::new(format!("{} left out  ·", state.folder.unopenable.count())).weak();
    let label = Label::new(text).truncate().show_tooltip_when_elided(false);
    widgets::with_tooltip(ui.add(label), &explanation);
}

fn count_text(state: &State) -> String {
    let shown = state.arrangement.order.len();
    if state.folder.unread_count > 50 {
        format!("Reading, {} to go", state.folder.unread_count)
    } else if state.selection.has_several() {
        format!("{} of {shown} selected", state.selection.count())
    } else if state.filter.is_set() {
        format!("{shown} of {}", counted(state.arrangement.photo_count, pair_facts::noun(state)))
    } else {
        counted(state.arrangement.photo_count, pair_facts::noun(state))
    }
}
