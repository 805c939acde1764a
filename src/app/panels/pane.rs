//! One picture in a rectangle, with zoom and pan. The viewer has one pane, and Compare several.

use super::super::App;
use super::super::model::pictures::Shown;
use super::super::model::shelf::Shot;
use super::super::model::view::{Shape, View};
use super::super::theme::{self, palette};
use super::super::widgets::{self, Icon};
use crate::metadata::Field;
use eframe::egui::epaint::Vertex;
use eframe::egui::{
    self, Align2, Color32, CursorIcon, Frame, Mesh, Painter, Rect, Response, RichText, Sense, Stroke, Ui, UiBuilder,
    pos2, vec2,
};
use std::rc::Rc;
use std::time::Duration;

const CHECKER: f32 = 10.0;

/// A picture's geometry, with any unsaved rotation.
pub(super) fn shape_of(app: &App, shot: Shot, shown: &Shown) -> Shape {
    let is_read = app.shelf.frame(shot).is_some();
    Shape {
        orientation: if is_read {
            app.number(shot, Field::Orientation).unwrap_or(1) as u8
        } else {
            shown.shape.orientation
        },
        ..shown.shape
    }
}

/// Paints a picture upright in `rect`.
pub(super) fn paint(painter: &Painter, shown: &Shown, shape: Shape, rect: Rect, tint: Color32) {
    if !shown.is_opaque {
        checkerboard(&painter.with_clip_rect(rect), rect);
    }
    for (place, texture) in &shown.tiles {
        let mut mesh = Mesh::with_texture(texture.id());
        for uv in [pos2(0.0, 0.0), pos2(1.0, 0.0), pos2(0.0, 1.0), pos2(1.0, 1.0)] {
            mesh.vertices.push(Vertex {
                pos: rect.lerp_inside(shape.turn(place.lerp_inside(uv.to_vec2())).to_vec2()),
                uv,
                color: tint,
            });
        }
        mesh.indices.extend([0, 1, 2, 2, 1, 3]);
        painter.add(mesh);
    }
}

fn checkerboard(painter: &Painter, rect: Rect) {
    let seen = painter.clip_rect().intersect(rect);
    let mut mesh = Mesh::default();
    mesh.add_colored_rect(seen, Color32::from_gray(204));
    for row in 0..(seen.height() / CHECKER).ceil() as usize {
        for column in (row % 2..(seen.width() / CHECKER).ceil() as usize).step_by(2) {
            mesh.add_colored_rect(
                Rect::from_min_size(seen.min + CHECKER * vec2(column as f32, row as f32), vec2(CHECKER, CHECKER)),
                Color32::from_gray(160),
            );
        }
    }
    painter.add(mesh);
}

/// Returns the pane's response, and the picture once it is the real one.
pub(super) fn show(
    app: &mut App,
    ui: &mut Ui,
    shot: Shot,
    pane: Rect,
    rendition: Option<usize>,
) -> (Response, Option<Rc<Shown>>) {
    let subject = app.shelf.subject(shot);
    let response = ui.interact(
        pane,
        ui.make_persistent_id(("pane", pane.min.x as i32, pane.min.y as i32)),
        Sense::CLICK | Sense::DRAG,
    );
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Picture of {}", app.shelf.items[shot.item].name))
    });
    let screen = app.pictures.screen(&subject, rendition);
    let has_thumbnail = app.shelf.frame(shot).is_some_and(|frame| frame.has_thumbnail);
    let base = match &screen {
        Some(Ok(shown)) => Some(shown.clone()),
        Some(Err(why)) => {
            explain_failure(ui, pane, why, app.shelf.frame(shot).is_some());
            return (response, None);
        }
        None => app.pictures.stand_in(&subject, has_thumbnail),
    };
    let painter = ui.painter_at(pane);
    if let Some(base) = &base {
        let (shape, scale) = (shape_of(app, shot, base), ui.pixels_per_point());
        let before = app.view.place(shape, pane, scale);
        steer(&mut app.view, ui, &response, before);
        let rect = app.view.place(shape, pane, scale);
        paint(&painter, base, shape, rect, Color32::WHITE);
        let zoom = app.view.scale();
        if screen.is_some() && app.view.zoom.is_some() && base.scale < zoom.min(1.0) * 0.98 {
            let corner = |at: egui::Pos2| shape.unturn(((at - rect.min) / rect.size()).to_pos2());
            let visible = Rect::from_two_pos(corner(pane.intersect(rect).min), corner(pane.intersect(rect).max));
            app.pictures
                .detail(&subject, base, visible, zoom)
                .inspect(|detail| paint(&painter, detail, shape, rect, Color32::WHITE));
        }
        if app.settings.show_subject {
            app.pictures.details(&subject).inspect(|details| {
                mark_subject(&painter, &details.subject, details.size, shape, rect, palette(ui).accent)
            });
        }
    }
    if app.pictures.is_waiting_for(&subject) {
        show_progress(ui, &painter, pane, app.pictures.progress(&subject), base.is_none());
    }
    (response, screen.and_then(Result::ok))
}

fn steer(view: &mut View, ui: &Ui, response: &Response, picture: Rect) {
    let before = *view;
    view.pan(response.drag_delta(), picture);
    if let Some(pointer) = response.hover_pos() {
        let factor = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta().y / 160.0).exp());
        if response.double_clicked() {
            // A picture that already shows at half size or more would hardly change at 100 %.
            let closer = |view: &mut View| match view.zoom {
                Some(_) => view.fit(),
                None => view.zoom = Some((2.0 * view.scale()).max(1.0)),
            };
            view.zoom_at(pointer, response.rect, picture, closer);
        } else if factor != 1.0 {
            view.zoom_at(pointer, response.rect, picture, |view| view.zoom_by(factor));
        }
        if view.zoom.is_some() {
            ui.set_cursor_icon(if response.dragged() { CursorIcon::Grabbing } else { CursorIcon::Grab });
        }
    }
    // Panes that were drawn before this one must follow.
    if *view != before {
        ui.request_repaint();
    }
}

/// ISO 12234-2, 5.2.62: a centre, then a diameter or a width and height.
fn mark_subject(
    painter: &Painter,
    subject: &[f32],
    (width, height): (u32, u32),
    shape: Shape,
    rect: Rect,
    colour: Color32,
) {
    let place = |x: f32, y: f32| rect.lerp_inside(shape.turn(pos2(x / width as f32, y / height as f32)).to_vec2());
    for stroke in [Stroke::new(4.0, Color32::from_black_alpha(160)), Stroke::new(2.0, colour)] {
        match *subject {
            [x, y] => painter.circle_stroke(place(x, y), 12.0, stroke),
            [x, y, diameter] => {
                painter.circle_stroke(place(x, y), place(x, y).distance(place(x + diameter / 2.0, y)), stroke)
            }
            [x, y, across, down] => {
                let area = Rect::from_two_pos(
                    place(x - across / 2.0, y - down / 2.0),
                    place(x + across / 2.0, y + down / 2.0),
                );
                painter.rect_stroke(area, 0.0, stroke, egui::StrokeKind::Middle)
            }
            _ => return,
        };
    }
}

fn show_progress(ui: &Ui, painter: &Painter, pane: Rect, fraction: Option<f32>, is_blank: bool) {
    ui.request_repaint_after(Duration::from_millis(150));
    let Some(fraction) = fraction else { return };
    painter.rect_filled(
        Rect::from_min_size(pane.left_top(), vec2(pane.width() * fraction.min(1.0), 3.0)),
        0.0,
        palette(ui).accent,
    );
    if is_blank {
        let font = egui::TextStyle::Body.resolve(ui.style());
        painter.text(
            pane.center(),
            Align2::CENTER_CENTER,
            format!("Decoding, {:.0} %", fraction.min(1.0) * 100.0),
            font,
            palette(ui).weak,
        );
    }
}

fn explain_failure(ui: &mut Ui, pane: Rect, why: &str, has_tags: bool) {
    let area = Rect::from_center_size(pane.center(), vec2(pane.width().min(440.0), pane.height().min(170.0)));
    ui.new_child(UiBuilder::new().max_rect(area)).vertical_centered(|ui| {
        ui.label(RichText::new(Icon::ImageOff.unicode()).font(theme::icon_font(36.0)).weak());
        ui.heading("The picture cannot be shown");
        widgets::weak(
            ui,
            widgets::sentence(why) + if has_tags { " Its tags can still be read and edited." } else { "" },
        );
    });
}

/// Remarks on the picture, in its top corner.
pub(super) fn show_remarks(ui: &mut Ui, pane: Rect, remarks: &[String]) {
    let mut ui = ui.new_child(UiBuilder::new().max_rect(pane.shrink(8.0)));
    for remark in remarks {
        Frame::new()
            .fill(palette(&ui).panel.gamma_multiply(0.92))
            .corner_radius(theme::RADIUS)
            .inner_margin(6.0)
            .show(&mut ui, |ui| widgets::warning(ui, remark));
    }
}
