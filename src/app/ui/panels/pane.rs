//! One picture in a rectangle, with zoom and pan. The viewer has one pane, and Compare several.

use crate::app::state::State;
use crate::app::state::file::Shot;
use crate::app::state::wording::sentence;
use crate::app::ui::cache::Picture;
use crate::app::ui::close_up::CloseUp;
use crate::app::ui::context::Context;
use crate::app::ui::panels::regions;
use crate::app::ui::theme::{self, palette};
use crate::app::ui::view::{Drawn, Sight, View};
use crate::app::ui::wanted::Urgency;
use crate::app::ui::widgets::{self, Icon};
use crate::app::workers::tiles::Shape;
use crate::library::summary::Details;
use crate::metadata::Field;
use crate::photo::subject::{Extent, SubjectMark};
use eframe::egui::epaint::Vertex;
use eframe::egui::{
    self, Align2, Color32, CursorIcon, Frame, Mesh, Painter, Rect, Response, RichText, Sense, Stroke, Ui, UiBuilder,
    pos2, vec2,
};
use std::rc::Rc;
use std::time::Duration;

const CHECKER: f32 = 10.0;

pub(crate) struct Pane {
    pub response: Response,
    /// Set once it is the real one, and no stand-in.
    pub picture: Option<Rc<Picture>>,
}

pub(crate) fn show(cx: &mut Context, ui: &mut Ui, shot: Shot, area: Rect, rendition: Option<usize>) -> Pane {
    let state = cx.state;
    let version = state.folder.version(shot);
    let id = ui.make_persistent_id(("pane", area.min.x as i32, area.min.y as i32));
    let response = ui.interact(area, id, Sense::CLICK | Sense::DRAG);
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Picture of {}", state.file(shot).name))
    });

    let mut stand_in = None;
    if !cx.pictures.is_ready(&version) {
        stand_in = cx.pictures.stand_in(&version, state.folder.has_thumbnail(shot), Urgency::StandIn);
    }
    // A stand-in tells where a close-up lies, so that need not wait for the rest of the picture.
    let is_close_up_first = cx.widgets.view.zoom.is_some() && stand_in.is_some() && rendition.is_none();
    let urgency = if is_close_up_first { Urgency::Soon } else { Urgency::OnShow };
    let picture = match cx.pictures.screen_with(&version, rendition, urgency).transpose() {
        Ok(picture) => picture,
        Err(why) => {
            explain_failure(ui, area, &why, state.folder.frame(shot).is_some());
            return Pane { response, picture: None };
        }
    };
    let base = picture.clone().or(stand_in);

    let pane = Pane { response, picture };
    if let Some(base) = &base {
        paint_steered(cx, ui, shot, &pane, base);
    }
    if cx.pictures.cache.is_waiting_for(&version) {
        show_progress(ui, area, cx.pictures.cache.progress(&version), base.is_none());
    }
    pane
}

fn paint_steered(cx: &mut Context, ui: &Ui, shot: Shot, pane: &Pane, base: &Picture) {
    let area = pane.response.rect;
    let painter = ui.painter_at(area);
    let version = cx.state.folder.version(shot);
    let shape = shape_of(cx.state, shot, base);

    let view = &mut cx.widgets.view;
    view.follow_turn(Drawn { shot, rendition: base.rendition, shape });
    let before = view.place(shape, area, ui.pixels_per_point());
    steer(view, ui, &pane.response, before);
    let rect = view.place(shape, area, ui.pixels_per_point());

    let sight = Sight { view: *view, pane: area, pixels_per_point: ui.pixels_per_point() };
    if view.zoom.is_some() {
        cx.pictures.zoomed = Some(sight);
    }
    let finer = match CloseUp::over(base, shape, sight) {
        Some(close_up) => close_up.layers(&mut cx.pictures.cache, &version, pane.response.dragged()),
        None => Vec::new(),
    };
    // Without a GPU, painting what will be hidden takes as long as the rest of the frame.
    if !finer.iter().any(|layer| layer.extent().contains_rect(sight.visible(shape))) {
        paint(&painter, base, shape, rect, Color32::WHITE);
    }
    for layer in &finer {
        paint(&painter, layer, shape, rect, Color32::WHITE);
    }

    if cx.state.settings.show_regions
        && let Some(frame) = cx.state.folder.frame(shot)
    {
        regions::paint(ui, &painter, &frame.regions, shape, rect);
    }
    if cx.state.settings.show_subject
        && let Some(details) = cx.pictures.details(&version)
    {
        mark_subject(&painter, &details, shape, rect, palette(ui).accent);
    }
}

/// A picture's geometry, with any unsaved rotation.
pub(crate) fn shape_of(state: &State, shot: Shot, picture: &Picture) -> Shape {
    if state.folder.frame(shot).is_none() {
        return picture.shape;
    }
    Shape { orientation: state.number(shot, Field::Orientation).unwrap_or(1) as u8, ..picture.shape }
}

/// Paints a picture upright in `rect`.
pub(crate) fn paint(painter: &Painter, picture: &Picture, shape: Shape, rect: Rect, tint: Color32) {
    let on_screen = |stored: Rect| {
        let [one, other] = [stored.min, stored.max].map(|corner| rect.lerp_inside(shape.turn(corner).to_vec2()));
        Rect::from_two_pos(one, other)
    };
    if !picture.is_opaque {
        let seen = painter.clip_rect().intersect(rect);
        checkerboard(&painter.with_clip_rect(on_screen(picture.extent())), seen);
    }
    for tile in picture.tiles.iter().filter(|tile| on_screen(tile.place).intersects(painter.clip_rect())) {
        let mut mesh = Mesh::with_texture(tile.image.id());
        for uv in [pos2(0.0, 0.0), pos2(1.0, 0.0), pos2(0.0, 1.0), pos2(1.0, 1.0)] {
            let upright = shape.turn(tile.place.lerp_inside(uv.to_vec2()));
            mesh.vertices.push(Vertex { pos: rect.lerp_inside(upright.to_vec2()), uv, color: tint });
        }
        mesh.indices.extend([0, 1, 2, 2, 1, 3]);
        painter.add(mesh);
    }
}

fn checkerboard(painter: &Painter, seen: Rect) {
    let rows = (seen.height() / CHECKER).ceil() as usize;
    let columns = (seen.width() / CHECKER).ceil() as usize;

    let mut mesh = Mesh::default();
    mesh.add_colored_rect(seen, Color32::from_gray(204));
    for row in 0..rows {
        for column in (row % 2..columns).step_by(2) {
            let corner = seen.min + CHECKER * vec2(column as f32, row as f32);
            mesh.add_colored_rect(Rect::from_min_size(corner, vec2(CHECKER, CHECKER)), Color32::from_gray(160));
        }
    }
    painter.add(mesh);
}

fn steer(view: &mut View, ui: &Ui, response: &Response, picture: Rect) {
    let before = *view;
    view.pan(response.drag_delta(), picture);
    if let Some(pointer) = response.hover_pos() {
        let factor = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta().y / 160.0).exp());
        if response.double_clicked() {
            view.zoom_at(pointer, response.rect, picture, View::toggle_close_up);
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

fn mark_subject(painter: &Painter, details: &Details, shape: Shape, rect: Rect, colour: Color32) {
    let (width, height) = details.size;
    let place = |x: f32, y: f32| rect.lerp_inside(shape.turn(pos2(x / width as f32, y / height as f32)).to_vec2());
    for stroke in [Stroke::new(4.0, Color32::from_black_alpha(160)), Stroke::new(2.0, colour)] {
        for &SubjectMark { x, y, extent } in &details.subject {
            match extent {
                Extent::Point => painter.circle_stroke(place(x, y), 12.0, stroke),
                Extent::Circle { diameter } => {
                    let radius = place(x, y).distance(place(x + diameter / 2.0, y));
                    painter.circle_stroke(place(x, y), radius, stroke)
                }
                Extent::Rectangle { width, height } => {
                    let corner = place(x - width / 2.0, y - height / 2.0);
                    let opposite = place(x + width / 2.0, y + height / 2.0);
                    painter.rect_stroke(Rect::from_two_pos(corner, opposite), 0.0, stroke, egui::StrokeKind::Middle)
                }
            };
        }
    }
}

fn show_progress(ui: &Ui, area: Rect, fraction: Option<f32>, is_blank: bool) {
    ui.request_repaint_after(Duration::from_millis(150));
    let Some(fraction) = fraction.map(|fraction| fraction.min(1.0)) else { return };
    let painter = ui.painter_at(area);
    painter.rect_filled(
        Rect::from_min_size(area.left_top(), vec2(area.width() * fraction, 3.0)),
        0.0,
        palette(ui).accent,
    );
    if is_blank {
        let font = egui::TextStyle::Body.resolve(ui.style());
        let text = format!("Decoding, {:.0} %", fraction * 100.0);
        painter.text(area.center(), Align2::CENTER_CENTER, text, font, palette(ui).weak);
    }
}

fn explain_failure(ui: &mut Ui, area: Rect, why: &str, has_tags: bool) {
    let place = Rect::from_center_size(area.center(), vec2(area.width().min(440.0), area.height().min(170.0)));
    let comfort = if has_tags { " Its tags can still be read and edited." } else { "" };
    ui.new_child(UiBuilder::new().max_rect(place)).vertical_centered(|ui| {
        ui.label(RichText::new(Icon::ImageOff.unicode()).font(theme::icon_font(36.0)).weak());
        ui.heading("The picture cannot be shown");
        widgets::weak(ui, &format!("{}{comfort}", sentence(why)));
    });
}

/// Remarks on the picture, in its top corner.
pub(crate) fn show_remarks(ui: &mut Ui, area: Rect, remarks: &[String]) {
    let mut ui = ui.new_child(UiBuilder::new().max_rect(area.shrink(8.0)));
    let frame =
        Frame::new().fill(palette(&ui).panel.gamma_multiply(0.92)).corner_radius(theme::RADIUS).inner_margin(6.0);
    for remark in remarks {
        frame.show(&mut ui, |ui| widgets::warning(ui, remark));
    }
}
