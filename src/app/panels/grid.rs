//! The contact sheet. Only the rows in view are laid out, so its cost does not grow with the folder.

use super::super::App;
use super::super::model::filter::{Filter, Need, Stars};
use super::super::model::settings::{CELL_SIZES, Sort};
use super::super::model::shelf::Shot;
use super::super::widgets::{self, Icon, counted};
use super::cell::{self, Cell, LABEL_HEIGHT};
use eframe::egui::{Frame, Panel, Rect, RichText, ScrollArea, Slider, Ui, vec2};

pub(in crate::app) const SEARCH: &str = "Search photos";
const SPACE: f32 = 6.0;

/// Returns the cells' area.
pub(super) fn show(app: &mut App, ui: &mut Ui, bar: Frame) -> Rect {
    Panel::top("filters").frame(bar).show(ui, |ui| filters(app, ui));
    Panel::bottom("grid foot").frame(bar).resizable(false).show(ui, |ui| ui.horizontal(|ui| foot(app, ui)));
    let area = ui.available_rect_before_wrap();
    if app.shelf.cells.is_empty() {
        ui.add_space(area.height() * 0.4);
        ui.vertical_centered(|ui| {
            widgets::weak(
                ui,
                if app.shelf.unread_count > 0 { "Still reading the folder…" } else { "No photo matches." },
            )
        });
        return area;
    }
    let columns = (((area.width() - SPACE) / (app.settings.cell_size + SPACE)) as usize).max(1);
    let width = (area.width() - 2.0 * SPACE) / columns as f32;
    let pitch = vec2(width, (width * 0.8).round() + LABEL_HEIGHT);
    let is_reflowed = std::mem::replace(&mut app.panels.grid_columns, columns) != columns;
    ScrollArea::vertical().auto_shrink(false).show_viewport(ui, |ui, viewport| {
        let (origin, count) = (ui.max_rect().min + vec2(SPACE, SPACE), app.shelf.cells.len());
        ui.set_height(count.div_ceil(columns) as f32 * pitch.y + SPACE);
        let rect = |index: usize| {
            Rect::from_min_size(
                origin + pitch * vec2((index % columns) as f32, (index / columns) as f32),
                pitch - vec2(SPACE, SPACE),
            )
        };
        if let Some((shot, index)) = app.shelf.current.zip(app.shelf.current_cell())
            && (app.panels.followed.replace((shot, index)).is_none_or(|(followed, _)| followed != shot) || is_reflowed)
        {
            ui.scroll_to_rect(rect(index).expand(SPACE), None);
        }
        let row_start = |y: f32| ((y / pitch.y).max(0.0) as usize * columns).min(count);
        let visible = row_start(viewport.min.y - SPACE)..row_start(viewport.max.y + pitch.y);
        app.panels.looking_at = app
            .shelf
            .cells
            .get(visible.start.midpoint(visible.end))
            .and_then(|&item| app.shelf.place(item))
            .unwrap_or(0);
        for index in visible.clone() {
            let item = app.shelf.cells[index];
            let depth = app.shelf.stack_of(item).len().max(app.shelf.items[item].frames());
            cell::show(
                app,
                ui,
                &Cell { shot: Shot::first(item), rect: rect(index), depth, is_sharpest: false, has_label: true },
            );
        }
        let nearby = (visible.end..(visible.end + 2 * columns).min(count))
            .chain(visible.start.saturating_sub(columns)..visible.start);
        for index in nearby {
            app.pictures.thumbnail(&app.shelf.subject(Shot::first(app.shelf.cells[index])), 1.0);
        }
    });
    area
}

fn filters(app: &mut App, ui: &mut Ui) {
    let before = app.shelf.filter.clone();
    ui.horizontal(|ui| {
        let filter = &mut app.shelf.filter;
        widgets::search_box(ui, &mut filter.text, SEARCH, (ui.available_width() - 350.0).clamp(90.0, 280.0));
        #[rustfmt::skip]
        let stars = [
            (Stars::Any, "Any rating"), (Stars::AtLeast(1), "1 star or more"), (Stars::AtLeast(2), "2 stars or more"),
            (Stars::AtLeast(3), "3 stars or more"), (Stars::AtLeast(4), "4 stars or more"), (Stars::AtLeast(5), "5 stars"),
            (Stars::Unrated, "Unrated"), (Stars::Rejected, "Rejected"), (Stars::NotRejected, "Not rejected"),
        ];
        #[rustfmt::skip]
        let needs = [
            (Need::Nothing, "All photos"), (Need::Caption, "No caption"), (Need::Copyright, "No copyright"),
            (Need::Settling, "Copies disagree"), (Need::Repair, "Check errors"), (Need::Saving, "Unsaved"),
        ];
        ui.spacing_mut().combo_width = 136.0;
        widgets::choice(ui, "Filter by rating", &mut filter.stars, &stars);
        widgets::choice(ui, "Filter by need", &mut filter.need, &needs);
        if filter.is_set() && widgets::icon_button(ui, Icon::X, "Clear the filters").clicked() {
            *filter = Filter::default();
        }
    });
    if app.shelf.filter != before {
        app.shelf.refilter(&app.drafts, &app.settings);
        app.panels.followed = None;
    }
}

fn foot(app: &mut App, ui: &mut Ui) {
    ui.spacing_mut().combo_width = 136.0;
    let resorted = widgets::choice(
        ui,
        "Sort",
        &mut app.settings.sort,
        &[(Sort::Name, "By name"), (Sort::CaptureTime, "By capture time")],
    );
    if ui.checkbox(&mut app.settings.stack_bursts, "Stack bursts").changed() || resorted {
        app.arrange();
        app.panels.followed = None;
    }
    widgets::from_right(ui, |ui| {
        ui.spacing_mut().slider_width = 80.0;
        ui.add(Slider::new(&mut app.settings.cell_size, CELL_SIZES).show_value(false))
            .accessible_name("Thumbnail size")
            .on_hover_text("Thumbnail size");
        let shelf = &app.shelf;
        let count = match () {
            () if shelf.unread_count > 50 => format!("Reading, {} to go", shelf.unread_count),
            () if shelf.selected.len() > 1 => format!("{} of {} selected", shelf.selected.len(), shelf.order.len()),
            () if shelf.filter.is_set() => format!("{} of {}", shelf.order.len(), counted(shelf.total, "file")),
            () => counted(shelf.total, "file"),
        };
        widgets::clipped(ui, RichText::new(count).weak());
    });
}
