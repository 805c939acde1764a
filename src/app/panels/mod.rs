//! Draws the window, one module a panel.

mod cell;
mod check;
mod compare;
pub(super) mod describe;
mod field_controls;
mod filmstrip;
pub(super) mod grid;
mod history;
pub(super) mod notices;
mod pane;
mod plot;
mod tag_editor;
pub(super) mod tags;
mod toolbar;
mod viewer;
mod welcome;

use super::model::shelf::Shot;
use super::theme::{GAP, palette};
use super::widgets;
use super::{App, Mode, Tab};
use eframe::egui::{self, CentralPanel, Frame, Margin, Panel, Ui};

/// What the panels remember from one frame to the next.
#[derive(Default)]
pub(super) struct State {
    pub describe: describe::Describe,
    pub tags: tags::Tags,
    pub hide_side: bool,
    pub compared: Vec<Shot>,
    pub grid_columns: usize,
    /// The shot that the grid or filmstrip last scrolled to, and where it was then.
    pub followed: Option<(Shot, usize)>,
    /// The place in the order that is in the middle of the view. Files are read outward from it.
    pub looking_at: usize,
    pub went_back: bool,
    pub wants_focus: Option<egui::Id>,
    /// Keys that wait for the next frame, so that they act in the order they were pressed.
    pub postponed: Vec<egui::Event>,
    pub had_focus: bool,
    pub last_template: Option<crate::edit::template::Template>,
    pub last_details: Option<std::rc::Rc<crate::library::summary::Details>>,
}

pub(super) fn show(app: &mut App, ui: &mut Ui) {
    let bar = Frame::new().fill(palette(ui).panel).inner_margin(Margin::symmetric(10, 6));
    Panel::top("toolbar").frame(bar).show(ui, |ui| toolbar::show(app, ui));
    if app.shelf.items.is_empty() || app.shelf.total + app.shelf.order.len() == 0 {
        let area = CentralPanel::no_frame().show(ui, |ui| welcome::show(app, ui)).response.rect;
        return notices::show(app, ui.ctx(), area);
    }
    if app.mode != Mode::Grid {
        Panel::bottom("filmstrip")
            .frame(bar)
            .exact_size(filmstrip::HEIGHT)
            .resizable(false)
            .show(ui, |ui| filmstrip::show(app, ui));
    }
    if !app.panels.hide_side {
        let (frame, widest) = (bar.inner_margin(Margin::symmetric(12, 8)), (ui.available_width() / 2.0).max(340.0));
        Panel::right("side").frame(frame).default_size(352.0).size_range(330.0..=widest).show(ui, |ui| side(app, ui));
    }
    let area = CentralPanel::no_frame().show(ui, |ui| match app.mode {
        Mode::Grid => grid::show(app, ui, bar),
        Mode::Photo => viewer::show(app, ui, bar),
        Mode::Compare => compare::show(app, ui, bar),
    });
    notices::show(app, ui.ctx(), area.inner);
    if let Some(id) = app.panels.wants_focus.take() {
        ui.memory_mut(|memory| memory.request_focus(id));
    }
}

fn side(app: &mut App, ui: &mut Ui) {
    let errors = app.shelf.current_summary().map_or(0, |summary| summary.check_errors);
    let check = if errors > 0 { format!("Check ({errors})") } else { "Check".into() };
    ui.horizontal(|ui| {
        widgets::segmented(
            ui,
            &mut app.tab,
            &[(Tab::Describe, "Describe"), (Tab::Tags, "Tags"), (Tab::History, "History"), (Tab::Check, &check)],
        )
    });
    ui.separator();
    let Some(shot) = app.shelf.current else { return drop(widgets::weak(ui, "No photo is selected.")) };
    match &app.shelf.items[shot.item].summary {
        Some(Err(why)) if app.shelf.selected.len() <= 1 => {
            return widgets::error(ui, &format!("this file cannot be read: {why}"));
        }
        None => return,
        Some(_) => {}
    }
    if matches!(app.tab, Tab::Describe | Tab::Tags) {
        let footer = Frame::new().inner_margin(Margin { top: GAP as i8, ..Margin::ZERO });
        Panel::bottom("save").frame(footer).resizable(false).show(ui, |ui| toolbar::save_bar(app, ui));
    }
    match app.tab {
        Tab::Describe => describe::show(app, ui, shot),
        Tab::Tags => tags::show(app, ui, shot),
        Tab::History => history::show(app, ui, shot),
        Tab::Check => check::show(app, ui, shot),
    }
}

/// Content that fills its panel and scrolls, with room for the scroll bar and for focus rings.
fn scrolling(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    egui::ScrollArea::vertical()
        .id_salt(name)
        .auto_shrink(false)
        .show(ui, |ui| Frame::new().inner_margin(Margin { left: 1, right: 6, top: 2, bottom: 8 }).show(ui, contents));
}
