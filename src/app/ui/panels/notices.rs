//! Messages and progress, laid over the foot of the picture. Good news fades; problems stay until dismissed.

use crate::app::state::action::{Action, DialogAction, StorageAction};
use crate::app::state::notices::{Notice, Tone};
use crate::app::state::wording::{counted, sentence};
use crate::app::ui::context::{Context, Fading};
use crate::app::ui::text::Label;
use crate::app::ui::theme::palette;
use crate::app::ui::widgets::{self, Icon};
use crate::app::workers::Activity;
use eframe::egui::{self, Align2, Area, Frame, Id, Margin, ProgressBar, Rect, Sense, Ui, vec2};
use std::time::Duration;

const LINGER_SECONDS: f64 = 3.5;
/// Quick work finishes before a progress bar could be read.
const SHOW_PROGRESS_AFTER: Duration = Duration::from_millis(250);

pub(crate) fn show(cx: &mut Context, ctx: &egui::Context, area: Rect) {
    let state = cx.state;
    let has_offers = state.notices.tells_of_waiting_saves || !state.abandoned.is_empty();
    if state.notices.list.is_empty() && !has_offers && cx.activities.is_empty() {
        return;
    }

    let width = (area.width() - 110.0).min(560.0);
    let place = Area::new(Id::unique("notices"))
        .pivot(Align2::CENTER_BOTTOM)
        .fixed_pos(area.center_bottom() - vec2(0.0, 12.0))
        .fade_in(false)
        .order(egui::Order::Middle)
        .default_width(width);
    place.show(ctx, |ui| {
        if state.notices.tells_of_waiting_saves {
            card(ui, |ui| offer_recovery(cx, ui));
        }
        if !state.abandoned.is_empty() {
            card(ui, |ui| offer_drafts(cx, ui));
        }
        for activity in cx.activities {
            ctx.request_repaint_after(Duration::from_millis(100));
            if activity.started.elapsed() > SHOW_PROGRESS_AFTER {
                card(ui, |ui| progress(ui, activity));
            }
        }
        for notice in &state.notices.list {
            card(ui, |ui| message(cx, ui, notice, width));
        }
    });
}

fn card(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    Frame::popup(ui.style()).inner_margin(Margin::symmetric(12, 7)).show(ui, |ui| ui.horizontal(contents));
}

/// The card takes its size from the text, so the text cannot take its width from the card.
fn text(ui: &mut Ui, text: &str, most_width: f32) {
    let label = Label::new(text).lay_out(ui, most_width);
    let (rect, response) = ui.allocate_exact_size(label.size(), Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, text));
    label.paint(ui.painter(), rect, Align2::LEFT_TOP);
}

fn progress(ui: &mut Ui, activity: &Activity) {
    text(ui, &activity.label, 320.0);
    let bar = ProgressBar::new(activity.fraction().unwrap_or(0.0)).desired_width(160.0).desired_height(6.0);
    ui.add(bar.fill(palette(ui).accent)).accessible_name(&activity.label);
    if ui.button("Stop").clicked() {
        activity.stop();
    }
}

fn message(cx: &mut Context, ui: &mut Ui, notice: &Notice, width: f32) {
    let colours = palette(ui);
    let symbol = match notice.tone {
        Tone::Done | Tone::Assurance => widgets::icon(Icon::CircleCheck).color(colours.good),
        Tone::Note => widgets::icon(Icon::Info).color(colours.weak),
        Tone::Warning => widgets::icon(Icon::TriangleAlert).color(colours.warning),
        Tone::Failure => widgets::icon(Icon::CircleAlert).color(colours.error),
    };
    ui.label(symbol);
    text(ui, &sentence(&notice.text), width);

    if notice.failures.is_some() && ui.button("Show the list…").clicked() {
        cx.send(DialogAction::ShowFailures { notice: notice.id });
    }
    let is_over = match notice.tone {
        Tone::Done | Tone::Note => has_faded(cx, ui, notice.id),
        Tone::Assurance | Tone::Warning | Tone::Failure => widgets::icon_button(ui, Icon::X, "Dismiss").clicked(),
    };
    if is_over {
        cx.send(Action::DismissNotice(notice.id));
    }
}

fn has_faded(cx: &mut Context, ui: &Ui, notice: u64) -> bool {
    let now = ui.input(|input| input.time);
    let fading = match cx.widgets.fading {
        Some(fading) if fading.notice == notice => fading,
        _ => Fading { notice, at: now + LINGER_SECONDS },
    };
    cx.widgets.fading = Some(fading);
    ui.request_repaint_after(Duration::from_secs_f64((fading.at - now).max(0.0)));
    now >= fading.at
}

fn offer_recovery(cx: &mut Context, ui: &mut Ui) {
    ui.label(widgets::icon(Icon::TriangleAlert).color(palette(ui).warning));
    ui.label(format!("{} could not be recovered yet.", counted(cx.state.waiting_saves.len(), "interrupted save")));
    if widgets::primary(ui, true, "Show…").clicked() {
        cx.send(StorageAction::ShowWaitingSaves);
    }
    if widgets::icon_button(ui, Icon::X, "Dismiss").clicked() {
        cx.send(StorageAction::HideWaitingSaves);
    }
}

fn offer_drafts(cx: &mut Context, ui: &mut Ui) {
    ui.label(widgets::icon(Icon::History).color(palette(ui).accent));
    ui.label(format!("Unsaved edits to {} survive from last time.", counted(cx.state.abandoned.len(), "file")));
    if widgets::primary(ui, true, "Restore").clicked() {
        cx.send(StorageAction::RestoreAbandoned);
    }
    if ui.button("Throw away").clicked() {
        cx.send(StorageAction::DiscardAbandoned);
    }
}
