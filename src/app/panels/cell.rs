//! A thumbnail with its marks, as the grid and the filmstrip both draw it.

use super::super::model::shelf::Shot;
use super::super::theme::{self, RADIUS, palette};
use super::super::widgets::Icon;
use super::super::{App, Mode};
use super::{field_controls, pane};
use crate::metadata::Field;
use eframe::egui::text::{LayoutJob, TextWrapping};
use eframe::egui::{self, Align2, Color32, FontId, Painter, Pos2, Rect, Sense, Stroke, StrokeKind, Ui, vec2};

pub(super) const LABEL_HEIGHT: f32 = 20.0;

pub(super) struct Cell {
    pub shot: Shot,
    pub rect: Rect,
    /// How many frames it stands for.
    pub depth: usize,
    pub is_sharpest: bool,
    pub has_label: bool,
}

pub(super) fn show(app: &mut App, ui: &Ui, &Cell { shot, rect, depth, is_sharpest, has_label }: &Cell) {
    let (colours, painter, in_grid) = (palette(ui), ui.painter(), app.mode == Mode::Grid);
    let stack = if in_grid { app.shelf.stack_of(shot.item).to_vec() } else { vec![shot.item] };
    let is_current = if in_grid {
        app.shelf.current.is_some_and(|current| stack.contains(&current.item))
    } else {
        app.shelf.current == Some(shot)
    };
    let is_selected = is_current || (app.shelf.selected.len() > 1 && app.shelf.selected.contains(&shot.item));
    // Cells take no focus: the arrow keys move between them, and Tab should reach the fields.
    let response = ui.interact(rect, ui.make_persistent_id(shot), Sense::CLICK);
    let item = &app.shelf.items[shot.item];
    let name = if item.frames() > 1 && depth == 1 {
        format!("{}, frame {}", item.name, shot.frame + 1)
    } else {
        item.name.clone()
    };
    response.widget_info(|| egui::WidgetInfo::selected(egui::Role::Button, true, is_selected, &name));
    if is_selected || response.hovered() {
        painter.rect_filled(rect, RADIUS, if is_selected { colours.tint() } else { colours.raised });
    }
    let room = rect.with_max_y(rect.max.y - if has_label { LABEL_HEIGHT } else { 0.0 }).shrink(if has_label {
        8.0
    } else {
        4.0
    });
    let rating = app.number(shot, Field::Rating);
    let picture = match app.pictures.thumbnail(&app.shelf.subject(shot), room.size().max_elem() * ui.pixels_per_point())
    {
        Some(Ok(shown)) => {
            let shape = pane::shape_of(app, shot, &shown);
            let picture = Rect::from_center_size(room.center(), shape.upright() * shape.fit(room.size()));
            for layer in (1..depth.min(3)).rev() {
                painter.rect(
                    picture.translate(vec2(2.5, -2.5) * layer as f32),
                    1.0,
                    colours.raised,
                    Stroke::new(1.0, colours.weak.gamma_multiply(0.6)),
                    StrokeKind::Inside,
                );
            }
            pane::paint(painter, &shown, shape, picture, Color32::from_gray(if rating == Some(-1) { 90 } else { 255 }));
            picture
        }
        waiting_or_failed => {
            painter.rect_filled(room, 2.0, colours.raised.gamma_multiply(0.5));
            if waiting_or_failed.is_some() {
                painter.text(
                    room.center(),
                    Align2::CENTER_CENTER,
                    Icon::ImageOff.unicode(),
                    theme::icon_font(22.0),
                    colours.weak,
                );
            }
            room
        }
    };
    let marks = picture.shrink(3.0);
    let item = &app.shelf.items[shot.item];
    let is_edited = |&item: &usize| {
        app.drafts.edits(&app.shelf.items[item].path).iter().any(|edit| depth > 1 || edit.applies_to(shot.frame))
    };
    let (symbols, text) = (theme::icon_font(12.0), FontId::proportional(11.0));
    if depth > 1 {
        let next =
            badge(painter, marks.left_top(), Align2::LEFT_TOP, Icon::Layers.unicode().into(), &symbols, Color32::WHITE);
        badge(painter, next.right_top(), Align2::LEFT_TOP, depth.to_string(), &text, Color32::WHITE);
    } else if is_sharpest {
        badge(
            painter,
            marks.left_top(),
            Align2::LEFT_TOP,
            Icon::Focus.unicode().into(),
            &symbols,
            Color32::from_rgb(140, 230, 160),
        );
    }
    if stack.iter().any(is_edited) {
        painter.circle(marks.right_top() + vec2(-5.0, 5.0), 4.5, colours.accent, Stroke::new(1.5, Color32::WHITE));
    }
    if rating.is_some_and(|stars| stars != 0) {
        badge(
            painter,
            marks.center_bottom(),
            Align2::CENTER_BOTTOM,
            field_controls::rating_text(rating),
            &text,
            Color32::from_rgb(255, 204, 92),
        );
    }
    let errors = item.read().map_or(0, |summary| summary.check_errors);
    if in_grid && errors > 0 {
        badge(
            painter,
            marks.right_bottom(),
            Align2::RIGHT_BOTTOM,
            Icon::TriangleAlert.unicode().into(),
            &symbols,
            Color32::from_rgb(255, 150, 140),
        );
    }
    if has_label {
        let mut label = LayoutJob::simple_singleline(
            item.name.clone(),
            FontId::proportional(12.0),
            if is_selected { colours.text } else { colours.weak },
        );
        label.wrap = TextWrapping::truncate_at_width(rect.width() - 10.0);
        let label = painter.layout_job(label);
        painter.galley(rect.center_bottom() - vec2(label.size().x / 2.0, LABEL_HEIGHT + 1.0), label, colours.text);
    }
    if is_current {
        painter.rect_stroke(rect, RADIUS, Stroke::new(2.0, colours.accent), StrokeKind::Inside);
    }
    let tip = if errors > 0 && in_grid { format!("{name}\nThe check found errors: {errors}") } else { name };
    let response = if app.dialog.is_none() { response.on_hover_text(tip) } else { response };
    if response.double_clicked() && in_grid {
        app.set_mode(Mode::Photo);
    } else if response.clicked() {
        click(app, shot, ui.input(|input| input.modifiers), in_grid);
    }
}

fn click(app: &mut App, shot: Shot, modifiers: egui::Modifiers, with_stack: bool) {
    let anchor = app.shelf.anchor();
    app.playback = None;
    app.move_to(shot);
    match () {
        () if modifiers.shift => app.shelf.select_from(anchor, with_stack),
        () if modifiers.command => app.shelf.toggle(shot.item, with_stack),
        () => app.shelf.select_current(with_stack),
    }
}

/// Light on dark in either theme, since it lies on a picture.
fn badge(painter: &Painter, at: Pos2, corner: Align2, text: String, font: &FontId, colour: Color32) -> Rect {
    let galley = painter.layout_no_wrap(text, font.clone(), colour);
    let rect = corner.anchor_size(at, vec2(galley.size().x + 6.0, 16.0));
    painter.rect_filled(rect, 2.0, Color32::from_black_alpha(175));
    painter.galley(rect.center() - galley.size() / 2.0, galley, colour);
    rect
}
