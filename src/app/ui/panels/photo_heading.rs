//! The line above the picture: which photo it is, where in the folder, and when it was taken.

use crate::app::state::action::FolderAction;
use crate::app::state::file::Shot;
use crate::app::state::filter::Filter;
use crate::app::state::pair_facts;
use crate::app::state::photo_facts::{capture_time, place_in_folder};
use crate::app::state::wording::counted;
use crate::app::ui::context::Context;
use crate::app::ui::panels::pairs;
use crate::app::ui::text::Label;
use crate::app::ui::theme::palette;
use crate::app::ui::widgets::{self, Icon};
use eframe::egui::{Align, Button, Layout, Rect, RichText, Sense, Ui, UiBuilder, vec2};

pub(crate) const HEIGHT: f32 = 28.0;

pub(crate) fn show(cx: &mut Context, ui: &mut Ui, shot: Shot, rect: Rect) {
    let state = cx.state;
    let line = UiBuilder::new().max_rect(rect.shrink2(vec2(10.0, 0.0))).layout(Layout::right_to_left(Align::Center));
    let ui = &mut ui.new_child(line);
    ui.spacing_mut().item_spacing.x = 14.0;

    if let Some(place) = place_in_folder(state, shot) {
        ui.label(RichText::new(place).weak());
    }
    if state.filter.is_set() {
        filter_sign(cx, ui);
    }
    pairs::switch(cx, ui, shot);
    if let Some(time) = capture_time(state, shot) {
        ui.add(Label::new(time).weak().truncate());
    }
    let name = &state.folder.name_of(&state.file(shot).path);
    widgets::from_left(ui, |ui| widgets::with_tooltip(ui.add(Label::new(name).truncate()), name));
}

fn filter_sign(cx: &mut Context, ui: &mut Ui) {
    let accent = palette(ui).accent;
    ui.spacing_mut().button_padding = vec2(8.0, 2.0);
    ui.spacing_mut().interact_size.y = 22.0;
    let words = (RichText::new("Filtered").color(accent), widgets::icon(Icon::X).size(11.0).color(accent));
    let sign = ui.add(Button::new(words).corner_radius(11).sense(Sense::CLICK)).accessible_name("Clear the filters");

    let hidden = cx.state.arrangement.photo_count.saturating_sub(cx.state.arrangement.order.len());
    if sign
        .on_hover_text(format!("A filter hides {}. Click to show all.", counted(hidden, pair_facts::noun(cx.state))))
        .clicked()
    {
        cx.send(FolderAction::Filter(Filter::default()));
    }
}
