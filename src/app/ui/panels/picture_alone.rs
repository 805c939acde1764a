//! Full screen: the picture on black, and for a moment what the last key did.

use crate::app::state::picture_alone::PictureAlone;
use crate::app::ui::context::Context;
use crate::app::ui::menus;
use crate::app::ui::panels::pane;
use crate::app::ui::text::Label;
use crate::app::ui::theme::RADIUS;
use eframe::egui::{self, Align2, Color32, Id, Rect, Sense, Ui, vec2};
use std::time::Duration;

const FEEDBACK_SECONDS: f64 = 1.8;

/// When a feedback was first shown, by egui's clock.
#[derive(Clone, Copy)]
struct Shown {
    serial: u64,
    since: f64,
}

fn shown_id() -> Id {
    Id::unique("feedback")
}

/// Returns the picture's area.
pub(crate) fn show(cx: &mut Context, ui: &mut Ui, alone: &PictureAlone) -> Rect {
    let area = ui.max_rect();
    let Some(shot) = cx.state.current() else { return area };

    let pixels = area.size() * ui.pixels_per_point();
    cx.pictures.set_room([pixels.x as u32, pixels.y as u32]);

    // Why a picture cannot be shown is written in the theme's colours, and needs the theme's ground.
    if !cx.pictures.has_failed(&cx.state.folder.version(shot)) {
        ui.painter().rect_filled(area, 0.0, Color32::BLACK);
    }
    let pane = pane::show(cx, ui, shot, area, cx.state.rendition);
    menus::for_picture(cx, &pane.response, shot);

    let seconds_left = FEEDBACK_SECONDS - seconds_on_show(ui, alone.serial);
    if seconds_left > 0.0 {
        ui.request_repaint_after(Duration::from_secs_f64(seconds_left));
        feedback(ui, area, &alone.feedback);
    }
    area
}

/// Lets the first feedback of the next full screen show.
pub(crate) fn forget_feedback(ui: &Ui) {
    ui.data_mut(|data| data.remove::<Shown>(shown_id()));
}

fn seconds_on_show(ui: &Ui, serial: u64) -> f64 {
    let now = ui.input(|input| input.time);
    match ui.data(|data| data.get_temp::<Shown>(shown_id())) {
        Some(shown) if shown.serial == serial => now - shown.since,
        _ => {
            ui.data_mut(|data| data.insert_temp(shown_id(), Shown { serial, since: now }));
            0.0
        }
    }
}

/// Light on dark in either theme, since it lies on a picture.
fn feedback(ui: &Ui, area: Rect, text: &str) {
    let label = Label::new(text).size(16.0).colour(Color32::WHITE).lay_out(ui, area.width() - 80.0);
    let card = Align2::CENTER_TOP.anchor_size(area.center_top() + vec2(0.0, 24.0), label.size() + vec2(28.0, 16.0));
    ui.painter().rect_filled(card, RADIUS, Color32::from_black_alpha(200));
    label.paint(ui.painter(), card, Align2::CENTER_CENTER);

    let response = ui.interact(card, shown_id(), Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, text));
}
