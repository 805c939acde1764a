//! The Compare view: two to four frames side by side, zoomed together.

use super::super::App;
use super::super::model::shelf::Shot;
use super::super::theme::{RADIUS, palette};
use super::super::widgets::{self, Icon};
use super::{field_controls, pane};
use crate::metadata::Field;
use eframe::egui::{Align, Frame, Layout, Panel, Rect, RichText, Stroke, StrokeKind, Ui, UiBuilder, vec2};

const CAPTION_HEIGHT: f32 = 28.0;
const SPACE: f32 = 6.0;

/// Returns the pictures' area.
pub(super) fn show(app: &mut App, ui: &mut Ui, bar: Frame) -> Rect {
    Panel::bottom("compare foot").frame(bar).resizable(false).show(ui, |ui| {
        ui.horizontal(|ui| {
            let mut count = app.panels.compared.len();
            if widgets::segmented(ui, &mut count, &[(2, "Two"), (3, "Three"), (4, "Four")]) {
                app.settings.compare_count = count;
                app.panels.compared = app.shelf.shots_from(app.panels.compared.first().copied(), count);
            }
            widgets::clipped(
                ui,
                RichText::new("Zoom and pan move all frames. Keys 0–5 and X rate the outlined one.").weak(),
            );
        });
    });
    follow_current(app);
    let (area, shots) = (ui.available_rect_before_wrap(), app.panels.compared.clone());
    let cell_for = |columns: usize| {
        (area.size() - vec2(SPACE, SPACE)) / vec2(columns as f32, shots.len().div_ceil(columns) as f32)
    };
    // The arrangement that shows a 3:2 picture largest, and side by side where there is little in it.
    let merit = |columns: usize| {
        (cell_for(columns).x / 1.5).min(cell_for(columns).y - CAPTION_HEIGHT) * if columns == 1 { 0.7 } else { 1.0 }
    };
    let columns = (1..=shots.len()).max_by(|&one, &other| merit(one).total_cmp(&merit(other))).unwrap_or(1);
    let scores: Vec<Option<f32>> = shots.iter().map(|&shot| app.pictures.score(&app.shelf.subject(shot))).collect();
    let best = scores
        .iter()
        .try_fold(0.0_f32, |best, score| Some(best.max((*score)?)))
        .filter(|&best| best > 0.0 && shots.len() > 1);
    for (index, (&shot, score)) in shots.iter().zip(scores).enumerate() {
        let corner = area.min
            + vec2(SPACE, SPACE)
            + cell_for(columns) * vec2((index % columns) as f32, (index / columns) as f32);
        let cell = Rect::from_min_size(corner, cell_for(columns) - vec2(SPACE, SPACE));
        let picture = cell.with_max_y(cell.max.y - CAPTION_HEIGHT).shrink(3.0);
        app.pictures.set_screen([picture.width(), picture.height()].map(|side| (side * ui.pixels_per_point()) as u32));
        app.pictures.want_score(&app.shelf.subject(shot));
        if pane::show(app, ui, shot, picture, None).0.clicked() {
            app.go_to(shot);
        }
        caption(
            app,
            ui,
            shot,
            cell.with_min_y(picture.max.y).shrink2(vec2(8.0, 0.0)),
            score.zip(best).map(|(score, best)| score / best),
        );
        let stroke = if app.shelf.current == Some(shot) {
            Stroke::new(2.0, palette(ui).accent)
        } else {
            Stroke::new(1.0, palette(ui).line)
        };
        ui.painter().rect_stroke(cell, RADIUS, stroke, StrokeKind::Inside);
    }
    area
}

/// Stepping past the last pane slides all of them along.
fn follow_current(app: &mut App) {
    let (Some(current), compared) = (app.shelf.current, &app.panels.compared) else { return };
    let is_there = |shot: &Shot| shot.item < app.shelf.items.len() && app.shelf.place(shot.item).is_some();
    if compared.contains(&current) && compared.iter().all(is_there) {
        return;
    }
    let count = compared.len().max(2);
    let back = std::iter::successors(Some(current), |&shot| app.shelf.neighbour(shot, false))
        .take(if app.panels.went_back { 1 } else { count });
    app.panels.compared = app.shelf.shots_from(back.last(), count);
}

fn caption(app: &mut App, ui: &mut Ui, shot: Shot, rect: Rect, sharpness: Option<f32>) {
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::right_to_left(Align::Center)));
    if let Some(share) = sharpness {
        let colour = if share >= 1.0 { palette(ui).good } else { palette(ui).weak };
        ui.label(
            RichText::new(if share >= 1.0 { "Sharpest".into() } else { format!("{:.0} %", (share * 100.0).min(99.0)) })
                .color(colour),
        )
        .on_hover_text("Sharpness, against the sharpest of these");
        ui.label(widgets::icon(Icon::Focus).color(colour));
    }
    ui.label(RichText::new(field_controls::rating_text(app.number(shot, Field::Rating))).color(palette(ui).warning));
    let item = &app.shelf.items[shot.item];
    let name = if item.frames() > 1 { format!("Frame {}", shot.frame + 1) } else { item.name.clone() };
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| widgets::clipped(ui, name));
}
