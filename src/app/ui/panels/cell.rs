//! A thumbnail with its marks, as the grid and the filmstrip both draw it.

use crate::app::state::State;
use crate::app::state::action::{FolderAction, Selecting, ViewAction};
use crate::app::state::command::Mode;
use crate::app::state::draft::Draft;
use crate::app::state::file::Shot;
use crate::app::state::marks::{self, Trouble, TroubleKind};
use crate::app::state::pair_facts;
use crate::app::ui::context::Context;
use crate::app::ui::menus;
use crate::app::ui::panels::{colour_labels, field_controls, pane};
use crate::app::ui::text::Label;
use crate::app::ui::theme::{self, RADIUS, palette};
use crate::app::ui::widgets::{self, Icon};
use crate::metadata::Field;
use eframe::egui::{self, Align2, Color32, FontId, Painter, Pos2, Rect, Response, Sense, Stroke, StrokeKind, Ui, vec2};

pub(crate) const LABEL_HEIGHT: f32 = 20.0;
const BADGE_HEIGHT: f32 = 16.0;
const PAIR_BADGE_ROOM: f32 = 60.0;
const MOST_TROUBLES_TOLD: usize = 4;

pub(crate) struct Cell {
    pub shot: Shot,
    pub rect: Rect,
    /// How many frames it stands for.
    pub depth: usize,
    pub is_sharpest: bool,
}

pub(crate) fn show(cx: &mut Context, ui: &Ui, cell: &Cell) {
    let state = cx.state;
    let colours = palette(ui);
    let in_grid = state.mode == Mode::Grid;
    let is_current = is_current(state, cell.shot);
    let is_selected = is_current || (state.selection.has_several() && state.selection.contains(cell.shot.file));

    // Cells take no focus: the arrow keys move between them, and Tab should reach the fields.
    let response = ui.interact(cell.rect, ui.make_persistent_id(cell.shot), Sense::CLICK);
    response.widget_info(|| egui::WidgetInfo::selected(egui::Role::Button, true, is_selected, name(state, cell)));
    if is_selected || response.hovered() {
        ui.painter().rect_filled(cell.rect, RADIUS, if is_selected { colours.tint() } else { colours.raised });
    }

    let room =
        if in_grid { cell.rect.with_max_y(cell.rect.max.y - LABEL_HEIGHT).shrink(8.0) } else { cell.rect.shrink(4.0) };
    let picture = thumbnail(cx, ui, cell, room);
    paint_marks(state, ui, cell, picture.shrink(3.0));
    if in_grid {
        let colour = if is_selected { colours.text } else { colours.weak };
        let label = Label::new(&state.file(cell.shot).name).size(12.0).colour(colour).truncate();
        let place = cell.rect.with_min_y(cell.rect.max.y - LABEL_HEIGHT - 1.0);
        label.lay_out(ui, cell.rect.width() - 10.0).paint(ui.painter(), place, Align2::CENTER_TOP);
    }
    if is_current {
        ui.painter().rect_stroke(cell.rect, RADIUS, Stroke::new(2.0, colours.accent), StrokeKind::Inside);
    }
    respond(cx, ui, cell, response);
}

/// The files that the cell stands for.
fn files<'a>(state: &'a State, shot: &'a Shot) -> &'a [usize] {
    if state.mode == Mode::Grid { state.arrangement.stack_of(shot.file) } else { std::slice::from_ref(&shot.file) }
}

fn is_current(state: &State, shot: Shot) -> bool {
    match state.current() {
        Some(current) if state.mode == Mode::Grid => files(state, &shot).contains(&current.file),
        current => current == Some(shot),
    }
}

fn name(state: &State, cell: &Cell) -> String {
    let file = state.file(cell.shot);
    let name = state.folder.name_of(&file.path);
    if file.frames() > 1 && cell.depth == 1 { format!("{name}, frame {}", cell.shot.frame + 1) } else { name }
}

fn troubles(state: &State, cell: &Cell) -> Vec<Trouble> {
    marks::troubles(state, files(state, &cell.shot))
}

fn stands_for_several(state: &State, cell: &Cell) -> bool {
    let is_whole_file = state.file(cell.shot).editable_frames() == 1;
    cell.depth > 1 || (is_whole_file && state.arrangement.pairing.is_paired(cell.shot.file))
}

fn rating(state: &State, cell: &Cell) -> Option<i8> {
    if stands_for_several(state, cell) {
        marks::best_rating(state, files(state, &cell.shot))
    } else {
        state.number(cell.shot, Field::Rating)
    }
}

fn label(state: &State, cell: &Cell) -> Option<String> {
    if stands_for_several(state, cell) {
        marks::first_label(state, files(state, &cell.shot))
    } else {
        state.value(cell.shot, Field::Label).pop()
    }
}

fn tooltip(state: &State, cell: &Cell) -> String {
    let mut lines = vec![name(state, cell)];
    for companion in state.arrangement.pairing.companions(cell.shot.file) {
        lines.push(state.folder.files[companion].name.clone());
    }
    lines.extend(label(state, cell).map(|text| format!("Label: {text}")));
    for Trouble { file, text, .. } in troubles(state, cell).into_iter().take(MOST_TROUBLES_TOLD) {
        if file == cell.shot.file {
            lines.push(text);
        } else {
            lines.push(format!("{text} (in {})", state.folder.files[file].name));
        }
    }
    lines.join("\n")
}

/// Returns where the picture lies.
fn thumbnail(cx: &mut Context, ui: &Ui, cell: &Cell, room: Rect) -> Rect {
    let colours = palette(ui);
    let painter = ui.painter();
    let side = room.size().max_elem() * ui.pixels_per_point();
    let decoded =
        cx.pictures.thumbnail(&cx.state.folder.version(cell.shot), side, cx.state.folder.has_thumbnail(cell.shot));
    let Some(Ok(picture)) = &decoded else {
        painter.rect_filled(room, 2.0, colours.raised.gamma_multiply(0.5));
        if decoded.is_some() {
            painter.text(
                room.center(),
                Align2::CENTER_CENTER,
                Icon::ImageOff.unicode(),
                theme::icon_font(22.0),
                colours.weak,
            );
        }
        return room;
    };

    let shape = pane::shape_of(cx.state, cell.shot, picture);
    let rect = Rect::from_center_size(room.center(), shape.upright() * shape.fit(room.size()));
    let outline = Stroke::new(1.0, colours.weak.gamma_multiply(0.6));
    for layer in (1..cell.depth.min(3)).rev() {
        painter.rect(rect.translate(vec2(2.5, -2.5) * layer as f32), 1.0, colours.raised, outline, StrokeKind::Inside);
    }
    let is_rejected = rating(cx.state, cell) == Some(-1);
    pane::paint(painter, picture, shape, rect, Color32::from_gray(if is_rejected { 90 } else { 255 }));
    rect
}

fn paint_marks(state: &State, ui: &Ui, cell: &Cell, area: Rect) {
    let painter = ui.painter();
    paint_kind(state, painter, cell, area);

    if let Some(colour) = unsaved_colour(state, ui, cell) {
        painter.circle(area.right_top() + vec2(-5.0, 5.0), 4.5, colour, Stroke::new(1.5, Color32::WHITE));
    }

    if let Some(text) = label(state, cell) {
        // Along the picture's lower edge, where the stars never cover it.
        let patch = Rect::from_min_max(area.left_bottom() + vec2(-3.0, 1.0), area.right_bottom() + vec2(3.0, 7.0));
        let edge = Stroke::new(1.0, Color32::from_black_alpha(175));
        painter.rect(patch, 2.0, colour_labels::colour_of(&text), edge, StrokeKind::Inside);
    }

    let rating = field_controls::rating_text(rating(state, cell));
    let mut corner = area.right_bottom();
    if !rating.is_empty() {
        let stars =
            text_badge(painter, area.center_bottom(), Align2::CENTER_BOTTOM, rating, Color32::from_rgb(255, 204, 92));
        // On a narrow picture a warning would cover some of the stars.
        if stars.max.x > corner.x - BADGE_HEIGHT {
            corner.y -= BADGE_HEIGHT + 2.0;
        }
    }
    if let Some(gravest) = troubles(state, cell).first() {
        let (symbol, colour) = match gravest.kind {
            TroubleKind::Damage => (Icon::TriangleAlert, Color32::from_rgb(255, 150, 140)),
            TroubleKind::Disagreement => (Icon::EqualNot, Color32::from_rgb(255, 204, 92)),
        };
        icon_badge(painter, corner, Align2::RIGHT_BOTTOM, symbol, colour);
    }
}

/// What the cell stands for: a stack, a burst's sharpest frame, or several files of one photo.
fn paint_kind(state: &State, painter: &Painter, cell: &Cell, area: Rect) {
    let mut corner = area.left_top();
    if cell.depth > 1 {
        let symbol = icon_badge(painter, area.left_top(), Align2::LEFT_TOP, Icon::Layers, Color32::WHITE);
        text_badge(painter, symbol.right_top(), Align2::LEFT_TOP, cell.depth.to_string(), Color32::WHITE);
        corner.y += BADGE_HEIGHT + 2.0;
    } else if cell.is_sharpest {
        icon_badge(painter, area.left_top(), Align2::LEFT_TOP, Icon::Focus, Color32::from_rgb(140, 230, 160));
        corner.y += BADGE_HEIGHT + 2.0;
    }
    if let Some(kinds) = pair_facts::badge(state, cell.shot.file) {
        // An upright picture in the filmstrip is narrower than the badge, and the dot needs its corner.
        corner.x = corner.x.min(area.max.x - PAIR_BADGE_ROOM).max(cell.rect.min.x + 2.0);
        badge(painter, corner, Align2::LEFT_TOP, kinds, FontId::proportional(9.5), Color32::WHITE);
    }
}

/// The accent for unsaved edits, and a warning for those that Save alone will not deal with.
fn unsaved_colour(state: &State, ui: &Ui, cell: &Cell) -> Option<Color32> {
    let drafts = marks::with_companions(state, files(state, &cell.shot))
        .filter_map(|file| state.drafts.get(&state.folder.files[file].path));
    let drafts: Vec<&Draft> = drafts.filter(|draft| cell.depth > 1 || draft.is_edited(cell.shot.frame)).collect();
    let is_stuck = |draft: &&Draft| draft.hindrance.is_some() || draft.pending.iter().any(|text| text.error.is_some());
    if drafts.is_empty() {
        None
    } else if drafts.iter().any(is_stuck) {
        Some(palette(ui).warning)
    } else {
        Some(palette(ui).accent)
    }
}

fn icon_badge(painter: &Painter, at: Pos2, corner: Align2, symbol: Icon, colour: Color32) -> Rect {
    badge(painter, at, corner, symbol.unicode().into(), theme::icon_font(12.0), colour)
}

fn text_badge(painter: &Painter, at: Pos2, corner: Align2, text: String, colour: Color32) -> Rect {
    badge(painter, at, corner, text, FontId::proportional(11.0), colour)
}

/// Light on dark in either theme, since it lies on a picture.
fn badge(painter: &Painter, at: Pos2, corner: Align2, text: String, font: FontId, colour: Color32) -> Rect {
    let galley = painter.layout_no_wrap(text, font, colour);
    let rect = corner.anchor_size(at, vec2(galley.size().x + 6.0, BADGE_HEIGHT));
    painter.rect_filled(rect, 2.0, Color32::from_black_alpha(175));
    painter.galley(rect.center() - galley.size() / 2.0, galley, colour);
    rect
}

fn respond(cx: &mut Context, ui: &Ui, cell: &Cell, mut response: Response) {
    let state = cx.state;
    if state.dialogs.is_empty() && response.contains_pointer() {
        response = widgets::with_tooltip(response, &tooltip(state, cell));
    }

    menus::for_cell(cx, &response, cell.shot);
    if response.double_clicked() && state.mode == Mode::Grid {
        cx.send(ViewAction::OpenCurrent);
    } else if response.clicked() {
        let modifiers = ui.input(|input| input.modifiers);
        let selecting = if modifiers.shift {
            Selecting::Range
        } else if modifiers.command {
            Selecting::Toggle
        } else {
            Selecting::Only
        };
        cx.send(ViewAction::Select(cell.shot, selecting));
    }
}

/// Tells the state where in the order to read files first.
pub(crate) fn look_at(cx: &mut Context, place: usize) {
    if cx.state.folder.unread_count > 0 && cx.state.loading.looking_at != place {
        cx.send(FolderAction::LookAt { place });
    }
}
