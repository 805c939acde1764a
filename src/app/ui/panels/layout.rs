//! Puts the panels in their places.

use crate::app::state::command::{Command, Mode, Tab};
use crate::app::ui::context::Context;
use crate::app::ui::panels::{
    check, compare, describe, filmstrip, folders, grid, history, notices, picture_alone, tags, toolbar, viewer, welcome,
};
use crate::app::ui::theme::GAP;
use crate::app::ui::widgets;
use eframe::egui::{CentralPanel, Frame, Margin, Panel, Ui};

/// The side panel, and a grid whose bars still fit.
const LEAST_BESIDE_FOLDERS: f32 = 720.0;

pub(crate) fn show(cx: &mut Context, ui: &mut Ui) {
    let state = cx.state;
    if let Some(alone) = &state.picture_alone {
        let area = CentralPanel::no_frame().show(ui, |ui| picture_alone::show(cx, ui, alone)).inner;
        notices::show(cx, ui.ctx(), area);
        return;
    }
    picture_alone::forget_feedback(ui);

    let bar = widgets::bar(ui);
    Panel::top("toolbar").frame(bar).show(ui, |ui| toolbar::show(cx, ui));
    if state.settings.show_folders {
        let widest = (ui.available_width() - LEAST_BESIDE_FOLDERS).clamp(180.0, 420.0);
        let pane = Panel::left("folders").frame(bar).default_size(210.0).size_range(170.0..=widest);
        pane.show(ui, |ui| folders::show(cx, ui));
    } else {
        cx.widgets.scrolled_to_folder = None;
    }
    if state.folder.total == 0 && state.arrangement.order.is_empty() {
        let area = CentralPanel::no_frame().show(ui, |ui| welcome::show(cx, ui)).response.rect;
        notices::show(cx, ui.ctx(), area);
        return;
    }

    if state.mode != Mode::Grid {
        let strip = Panel::bottom("filmstrip").frame(bar).exact_size(filmstrip::HEIGHT).resizable(false);
        strip.show(ui, |ui| filmstrip::show(cx, ui));
    }
    if !state.hides_side_panel {
        let widest = (ui.available_width() / 2.0).max(340.0);
        let frame = bar.inner_margin(Margin::symmetric(12, 8));
        Panel::right("side").frame(frame).default_size(352.0).size_range(330.0..=widest).show(ui, |ui| side(cx, ui));
    }
    let centre = CentralPanel::no_frame().show(ui, |ui| match state.mode {
        Mode::Grid => grid::show(cx, ui),
        Mode::Photo => viewer::show(cx, ui),
        Mode::Compare => compare::show(cx, ui),
    });
    notices::show(cx, ui.ctx(), centre.inner);
}

fn side(cx: &mut Context, ui: &mut Ui) {
    let state = cx.state;
    ui.horizontal(|ui| tabs(cx, ui));
    ui.separator();
    let Some(shot) = state.current() else {
        widgets::weak(ui, "No photo is selected.");
        return;
    };

    // The boxes stay even then, since one of them may be being typed in.
    if let Some(why) = state.file(shot).failure()
        && !state.selection.has_several()
    {
        widgets::error(ui, &format!("this file cannot be read: {why}"));
    }
    if matches!(state.tab, Tab::Describe | Tab::Tags) {
        let footer = Frame::new().inner_margin(Margin { top: GAP as i8, ..Margin::ZERO });
        Panel::bottom("save").frame(footer).resizable(false).show(ui, |ui| toolbar::save_bar(cx, ui));
    }
    match state.tab {
        Tab::Describe => describe::show(cx, ui, shot),
        Tab::Tags => tags::show(cx, ui, shot),
        Tab::History => history::show(cx, ui, shot),
        Tab::Check => check::show(cx, ui, shot),
    }
}

fn tabs(cx: &mut Context, ui: &mut Ui) {
    let errors = cx.state.current_summary().map_or(0, |summary| summary.check_errors);
    let check = if errors > 0 { format!("Check ({errors})") } else { "Check".into() };
    let tabs = [(Tab::Describe, "Describe"), (Tab::Tags, "Tags"), (Tab::History, "History"), (Tab::Check, &check)];
    if let Some(tab) = widgets::segmented(ui, cx.state.tab, &tabs) {
        cx.send(Command::Tab(tab));
    }
}
