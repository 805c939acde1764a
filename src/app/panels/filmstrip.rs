//! The folder along the bottom, with the current file opened out into its frames and each burst bracketed.

use super::super::App;
use super::super::model::shelf::Shot;
use super::super::theme::palette;
use super::cell::{self, Cell};
use eframe::egui::{Rect, ScrollArea, Stroke, Ui, pos2, vec2};

pub(super) const HEIGHT: f32 = 98.0;
const CELL: eframe::egui::Vec2 = vec2(104.0, 74.0);
const PITCH: f32 = CELL.x + 4.0;

pub(super) fn show(app: &mut App, ui: &mut Ui) {
    let Some((current, place)) = app.shelf.current.and_then(|shot| Some((shot, app.shelf.place(shot.item)?))) else {
        return;
    };
    let frames = app.shelf.items[current.item].frames();
    let count = app.shelf.order.len() + frames - 1;
    ui.style_mut().always_scroll_the_only_direction = true;
    let mut area = ScrollArea::horizontal().auto_shrink(false);
    if app.panels.followed.replace((current, place)) != Some((current, place)) {
        let most = (count as f32 * PITCH - ui.available_width()).max(0.0);
        area = area.horizontal_scroll_offset(
            (((place + current.frame) as f32 + 0.5) * PITCH - ui.available_width() / 2.0).clamp(0.0, most),
        );
    }
    let sharpest = app.sharpest();
    area.show_viewport(ui, |ui, viewport| {
        ui.set_min_size(vec2(count as f32 * PITCH, CELL.y + 8.0));
        let origin = ui.max_rect().min;
        let mut visible: Vec<usize> =
            ((viewport.min.x / PITCH) as usize..((viewport.max.x / PITCH) as usize + 1).min(count)).collect();
        visible.sort_by_key(|index| index.abs_diff(place + current.frame));
        app.panels.looking_at = place;
        for index in visible {
            let is_opened = (place..place + frames).contains(&index);
            let shot = if is_opened {
                Shot { frame: index - place, ..current }
            } else {
                Shot::first(app.shelf.order[if index < place { index } else { index + 1 - frames }])
            };
            let rect = Rect::from_min_size(origin + vec2(index as f32 * PITCH, 0.0), CELL);
            let burst = app.shelf.burst_of(shot.item);
            let ends = match () {
                () if is_opened && frames > 1 => Some((shot.frame == 0, shot.frame + 1 == frames)),
                () => (burst.len() > 1).then(|| (burst.first() == Some(&shot.item), burst.last() == Some(&shot.item))),
            };
            let is_active = burst.contains(&current.item);
            ends.into_iter().for_each(|ends| bracket(ui, rect, ends, is_active));
            let depth = if is_opened { 1 } else { app.shelf.items[shot.item].frames() };
            cell::show(app, ui, &Cell { shot, rect, depth, is_sharpest: sharpest == Some(shot), has_label: false });
        }
    });
}

fn bracket(ui: &Ui, cell: Rect, (is_first, is_last): (bool, bool), is_active: bool) {
    let stroke = Stroke::new(1.5, if is_active { palette(ui).accent } else { palette(ui).weak });
    let (y, left, right) = (
        cell.max.y + 6.0,
        cell.min.x + if is_first { 4.0 } else { -2.0 },
        cell.max.x + if is_last { -4.0 } else { 2.0 },
    );
    let points = [
        is_first.then_some(pos2(left, y - 4.0)),
        Some(pos2(left, y)),
        Some(pos2(right, y)),
        is_last.then_some(pos2(right, y - 4.0)),
    ];
    ui.painter().line(points.into_iter().flatten().collect(), stroke);
}
