//! The Compare view: two to four frames side by side, zoomed together.

use crate::app::state::State;
use crate::app::state::action::{Selecting, ViewAction};
use crate::app::state::file::Shot;
use crate::app::ui::context::Context;
use crate::app::ui::menus;
use crate::app::ui::panels::{field_controls, pane};
use crate::app::ui::text::Label;
use crate::app::ui::theme::{RADIUS, palette};
use crate::app::ui::widgets::{self, Icon};
use crate::metadata::Field;
use eframe::egui::{Align, Layout, Panel, Rect, RichText, Stroke, StrokeKind, Ui, UiBuilder, Vec2, vec2};

const CAPTION_HEIGHT: f32 = 28.0;
const SPACE: Vec2 = vec2(6.0, 6.0);

/// Returns the pictures' area.
pub(crate) fn show(cx: &mut Context, ui: &mut Ui) -> Rect {
    let shots = &cx.state.compared;
    Panel::bottom("compare foot")
        .frame(widgets::bar(ui))
        .resizable(false)
        .show(ui, |ui| ui.horizontal(|ui| foot(cx, ui)));

    let area = ui.available_rect_before_wrap();
    let columns = best_columns(area, shots.len());
    let pitch = pitch(area, shots.len(), columns);
    let best_score = best_score(cx, shots);
    for (index, &shot) in shots.iter().enumerate() {
        let corner = area.min + SPACE + pitch * vec2((index % columns) as f32, (index / columns) as f32);
        cell(cx, ui, shot, Rect::from_min_size(corner, pitch - SPACE), best_score);
    }
    area
}

fn foot(cx: &mut Context, ui: &mut Ui) {
    if let Some(count) = widgets::segmented(ui, cx.state.compared.len(), &[(2, "Two"), (3, "Three"), (4, "Four")]) {
        cx.send(ViewAction::CompareCount(count));
    }
    ui.add(Label::new("Zoom and pan move all frames. Keys 0–5 and X rate the outlined one.").weak().truncate());
}

fn pitch(area: Rect, count: usize, columns: usize) -> Vec2 {
    (area.size() - SPACE) / vec2(columns as f32, count.div_ceil(columns) as f32)
}

/// The arrangement that shows a 3:2 picture largest, and side by side where there is little in it.
fn best_columns(area: Rect, count: usize) -> usize {
    let merit = |columns: usize| {
        let cell = pitch(area, count, columns);
        let height = (cell.x / 1.5).min(cell.y - CAPTION_HEIGHT);
        if columns == 1 { 0.7 * height } else { height }
    };
    (1..=count).max_by(|&one, &other| merit(one).total_cmp(&merit(other))).unwrap_or(1)
}

/// Known once all are scored.
fn best_score(cx: &Context, shots: &[Shot]) -> Option<f32> {
    let mut best = 0.0_f32;
    for &shot in shots {
        best = best.max(cx.pictures.score(&cx.state.folder.version(shot))?);
    }
    (best > 0.0 && shots.len() > 1).then_some(best)
}

fn cell(cx: &mut Context, ui: &mut Ui, shot: Shot, rect: Rect, best_score: Option<f32>) {
    let version = cx.state.folder.version(shot);
    let area = rect.with_max_y(rect.max.y - CAPTION_HEIGHT).shrink(3.0);
    let pixels = area.size() * ui.pixels_per_point();
    cx.pictures.set_room([pixels.x as u32, pixels.y as u32]);
    cx.pictures.want_score(&version);
    let response = pane::show(cx, ui, shot, area, None).response;
    menus::for_picture(cx, &response, shot);
    if response.clicked() {
        cx.send(ViewAction::Select(shot, Selecting::Only));
    }

    let share = cx.pictures.score(&version).zip(best_score).map(|(score, best)| score / best);
    caption(cx.state, ui, shot, rect.with_min_y(area.max.y).shrink2(vec2(8.0, 0.0)), share);

    let colours = palette(ui);
    let is_current = cx.state.current() == Some(shot);
    let stroke = if is_current { Stroke::new(2.0, colours.accent) } else { Stroke::new(1.0, colours.line) };
    ui.painter().rect_stroke(rect, RADIUS, stroke, StrokeKind::Inside);
}

fn caption(state: &State, ui: &mut Ui, shot: Shot, rect: Rect, share_of_sharpest: Option<f32>) {
    let colours = palette(ui);
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::right_to_left(Align::Center)));
    if let Some(share) = share_of_sharpest {
        let is_sharpest = share >= 1.0;
        let colour = if is_sharpest { colours.good } else { colours.weak };
        let text = if is_sharpest { "Sharpest".into() } else { format!("{:.0} %", (share * 100.0).min(99.0)) };
        ui.label(RichText::new(text).color(colour)).on_hover_text("Sharpness, against the sharpest of these");
        ui.label(widgets::icon(Icon::Focus).color(colour));
    }
    ui.label(RichText::new(field_controls::rating_text(state.number(shot, Field::Rating))).color(colours.warning));

    let file = state.file(shot);
    let name = if file.frames() > 1 { format!("Frame {}", shot.frame + 1) } else { state.folder.name_of(&file.path) };
    widgets::from_left(ui, |ui| ui.add(Label::new(name).truncate()));
}
