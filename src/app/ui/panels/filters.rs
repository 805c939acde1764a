//! The bar above the grid, which searches and filters it.

use crate::app::state::State;
use crate::app::state::action::FolderAction;
use crate::app::state::command::Command;
use crate::app::state::effect::FocusTarget;
use crate::app::state::filter::{Filter, Labelled, Need, Stars, TypedDate};
use crate::app::ui::context::Context;
use crate::app::ui::focus;
use crate::app::ui::panels::toolbar;
use crate::app::ui::text::TextBox;
use crate::app::ui::theme::CONTROL_HEIGHT;
use crate::app::ui::widgets::{self, Icon};
use crate::metadata::choices::ColourLabel;
use eframe::egui::{Id, RichText, Ui};

/// Below this width the lists get a row of their own.
const ONE_ROW_WIDTH: f32 = 600.0;
const LIST_WIDTH: f32 = 128.0;
const DATE_WIDTH: f32 = 96.0;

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

pub(crate) fn show(cx: &mut Context, ui: &mut Ui) {
    let mut filter = cx.state.filter.clone();
    let is_one_row = ui.available_width() >= ONE_ROW_WIDTH;
    let buttons_width = 2.0 * (CONTROL_HEIGHT + 2.0 + ui.spacing().item_spacing.x);
    ui.horizontal(|ui| {
        toolbar::toggle_command(cx, ui, Command::FolderPane, Icon::FolderTree, cx.state.settings.show_folders);
        let room = ui.available_width() - buttons_width;
        if is_one_row {
            search(ui, &mut filter, (room - 3.0 * (LIST_WIDTH + 8.0)).clamp(130.0, 280.0));
            lists(ui, &mut filter, ui.available_width() - buttons_width);
        } else {
            search(ui, &mut filter, room);
        }
        buttons(cx, ui, &mut filter);
    });
    if !is_one_row {
        ui.horizontal(|ui| lists(ui, &mut filter, ui.available_width()));
    }

    // A filter that is set is never out of sight.
    cx.widgets.shows_more_filters |= filter.has_date_or_camera();
    if cx.widgets.shows_more_filters {
        ui.horizontal(|ui| date_and_camera(cx.state, ui, &mut filter));
        if filter.from.is_invalid() || filter.to.is_invalid() {
            widgets::small(ui, "Type a year, a month or a day: 1952, 1952-06 or 1952-06-14.");
        } else if filter.period().is_backwards() {
            widgets::small(ui, "The first date is later than the second.");
        }
    }

    if filter != cx.state.filter {
        cx.send(FolderAction::Filter(filter));
    }
}

fn search(ui: &mut Ui, filter: &mut Filter, width: f32) {
    let id = focus::id(FocusTarget::PhotoSearch);
    if let Some(text) = widgets::search_box(ui, id, "Search photos", &filter.text.typed, width) {
        filter.text = text.as_str().into();
    }
}

fn lists(ui: &mut Ui, filter: &mut Filter, room: f32) {
    let width = ((room - 2.0 * ui.spacing().item_spacing.x) / 3.0).min(LIST_WIDTH);
    if let Some(stars) = list(ui, width, "Filter by rating", &filter.stars, &STARS) {
        filter.stars = stars;
    }
    if let Some(labelled) = list(ui, width, "Filter by label", &filter.labelled, &LABELS) {
        filter.labelled = labelled;
    }
    if let Some(need) = list(ui, width, "Filter by need", &filter.need, &NEEDS) {
        filter.need = need;
    }
}

/// A drop-down list that a long choice does not widen.
fn list<T: PartialEq + Clone>(ui: &mut Ui, width: f32, name: &str, chosen: &T, options: &[(T, &str)]) -> Option<T> {
    let within = |ui: &mut Ui| {
        ui.set_max_width(width);
        ui.spacing_mut().combo_width = width;
        widgets::choice(ui, name, chosen, options)
    };
    ui.scope(within).inner
}

fn buttons(cx: &mut Context, ui: &mut Ui, filter: &mut Filter) {
    let name = "Filter by date and camera";
    let is_shown = cx.widgets.shows_more_filters;
    if widgets::toggle_icon(ui, Icon::CalendarRange, name, is_shown).on_hover_text(name).clicked() {
        cx.widgets.shows_more_filters = !is_shown;
        filter.from = TypedDate::default();
        filter.to = TypedDate::default();
        filter.camera = None;
    }
    if filter.is_set() && widgets::icon_button(ui, Icon::X, "Clear the filters").clicked() {
        *filter = Filter::default();
    }
}

fn date_and_camera(state: &State, ui: &mut Ui, filter: &mut Filter) {
    if ui.available_width() >= ONE_ROW_WIDTH {
        ui.label(RichText::new("Taken").weak());
    }
    date_box(ui, "Taken from", "From date", &mut filter.from);
    date_box(ui, "Taken up to", "To date", &mut filter.to);

    let mut cameras = vec![(None, "Any camera")];
    let unseen = filter.camera.iter().filter(|chosen| !state.folder.cameras.contains(*chosen));
    for camera in state.folder.cameras.iter().chain(unseen) {
        cameras.push((Some(camera), camera));
    }
    let width = ui.available_width().min(2.0 * LIST_WIDTH);
    if let Some(camera) = list(ui, width, "Filter by camera", &filter.camera.as_ref(), &cameras) {
        filter.camera = camera.cloned();
    }
}

fn date_box(ui: &mut Ui, name: &str, hint: &str, date: &mut TypedDate) {
    let mut text = date.typed.clone();
    if TextBox::line(Id::unique(name), name, &mut text).hint(hint).width(DATE_WIDTH).show(ui).changed {
        *date = text.as_str().into();
    }
}
