//! Small controls that several panels share. Each has an accessible name.

pub(crate) use lucide_icons::Icon;

use crate::app::state::wording::sentence;
use crate::app::ui::text::{Label, TextBox};
use crate::app::ui::theme::{self, CONTROL_HEIGHT, palette};
use eframe::egui::{self, Button, Color32, Frame, Id, Margin, Response, RichText, Sense, Ui, vec2};

pub(crate) fn icon(icon: Icon) -> RichText {
    RichText::new(icon.unicode()).font(theme::icon_font(15.0))
}

/// A button that shows only an icon. `name` is its tooltip too.
pub(crate) fn icon_button(ui: &mut Ui, symbol: Icon, name: &str) -> Response {
    toggle_icon(ui, symbol, name, false).on_hover_text(name)
}

pub(crate) fn toggle_icon(ui: &mut Ui, symbol: Icon, name: &str, is_on: bool) -> Response {
    let size = vec2(CONTROL_HEIGHT, CONTROL_HEIGHT);
    let button = Button::new(icon(symbol)).selected(is_on).frame_when_inactive(is_on).min_size(size);
    let padding = std::mem::replace(&mut ui.spacing_mut().button_padding, vec2(6.0, 4.0));
    let response = ui.add(button).accessible_name(name);
    ui.spacing_mut().button_padding = padding;
    response
}

pub(crate) fn labelled_button(ui: &mut Ui, symbol: Icon, label: &str) -> Response {
    ui.add(Button::new((icon(symbol), label)).gap(6.0)).accessible_name(label)
}

/// The one button in view that does the main thing.
pub(crate) fn primary(ui: &mut Ui, is_enabled: bool, label: &str) -> Response {
    let colours = palette(ui);
    let button = if is_enabled {
        Button::new(RichText::new(label).color(colours.on_accent)).fill(colours.accent)
    } else {
        Button::new(label)
    };
    ui.add_enabled(is_enabled, button.min_size(vec2(64.0, 0.0)))
}

/// A link that Tab passes over. One that comes and goes between two boxes must not catch what is typed for the second.
pub(crate) fn passing_link(ui: &mut Ui, label: &str) -> Response {
    let text = RichText::new(label).color(palette(ui).accent);
    ui.add(Button::new(text).frame(false).sense(Sense::CLICK)).on_hover_cursor(egui::CursorIcon::PointingHand)
}

pub(crate) fn paragraph(ui: &mut Ui, text: &str) -> Response {
    ui.add(Label::new(text))
}

pub(crate) fn weak(ui: &mut Ui, text: &str) -> Response {
    ui.add(Label::new(text).weak())
}

pub(crate) fn small(ui: &mut Ui, text: &str) -> Response {
    ui.add(Label::new(text).small().weak())
}

/// A tooltip that may quote users' text.
pub(crate) fn with_tooltip(response: Response, text: &str) -> Response {
    response.on_hover_ui(|ui| {
        ui.set_max_width(ui.spacing().tooltip_width);
        paragraph(ui, text);
    })
}

/// A sentence with an icon in front, both in `colour`.
pub(crate) fn remark(ui: &mut Ui, symbol: Icon, colour: Color32, text: &str) {
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 6.0;
        ui.label(icon(symbol).color(colour));
        ui.add(Label::new(text).colour(colour));
    });
}

pub(crate) fn warning(ui: &mut Ui, text: &str) {
    remark(ui, Icon::TriangleAlert, palette(ui).warning, &sentence(text));
}

pub(crate) fn error(ui: &mut Ui, text: &str) {
    remark(ui, Icon::CircleAlert, palette(ui).error, &sentence(text));
}

/// A box of one line that is known by its name. Returns whether the text changed.
pub(crate) fn named_box(ui: &mut Ui, name: &str, text: &mut String, hint: &str) -> bool {
    TextBox::line(Id::unique(name), name, text).hint(hint).show(ui).changed
}

/// Returns the new text, if it changed.
pub(crate) fn search_box(ui: &mut Ui, id: Id, name: &str, text: &str, width: f32) -> Option<String> {
    let mut text = text.to_owned();
    let symbol = icon(Icon::Search).color(palette(ui).weak);
    let output = TextBox::line(id, name, &mut text).icon(symbol).hint(name).width(width).show(ui);
    output.changed.then_some(text)
}

/// A drop-down list. Returns the new choice, if one was made.
pub(crate) fn choice<T: PartialEq + Clone>(
    ui: &mut Ui,
    name: &str,
    chosen: &T,
    options: &[(T, impl AsRef<str>)],
) -> Option<T> {
    let shown = options.iter().find(|(value, _)| value == chosen).map_or("", |(_, label)| label.as_ref());
    let mut picked = None;
    // An option may be users' text. egui's copy only gives the list its width and its accessible value.
    let unseen = RichText::new(shown).color(Color32::TRANSPARENT);
    let list = egui::ComboBox::from_id_salt(name).selected_text(unseen).height(360.0).truncate().show_ui(ui, |ui| {
        make_room_for(ui, options.iter().map(|(_, label)| label.as_ref()));
        for (value, label) in options {
            let option = Label::new(label.as_ref()).button(ui, |text| Button::selectable(value == chosen, text));
            if option.clicked() && value != chosen {
                picked = Some(value.clone());
            }
        }
    });

    let spacing = ui.spacing();
    let mut room = list.response.rect.shrink2(spacing.button_padding);
    room.max.x -= spacing.icon_width;
    Label::new(shown).truncate().lay_out(ui, room.width()).paint(ui.painter(), room, egui::Align2::LEFT_CENTER);
    list.response.accessible_name(name);
    picked
}

/// Lets an open list be wider than its button, so that its options can be read.
fn make_room_for<'a>(ui: &mut Ui, labels: impl Iterator<Item = &'a str>) {
    const WIDEST_OPTION: f32 = 360.0;

    let mut width = ui.available_width();
    for label in labels {
        let text = Label::new(label).truncate().lay_out(ui, WIDEST_OPTION).size().x;
        width = width.max(text + 2.0 * ui.spacing().button_padding.x + 2.0);
    }
    ui.set_width(width);
}

/// A row of which one is chosen. Returns the new choice, if one was made.
pub(crate) fn segmented<T: PartialEq + Copy>(ui: &mut Ui, chosen: T, options: &[(T, &str)]) -> Option<T> {
    let mut picked = None;
    let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.x, 2.0);
    for (index, &(value, label)) in options.iter().enumerate() {
        if index + 1 == options.len() {
            ui.spacing_mut().item_spacing.x = spacing;
        }
        if ui.selectable_label(value == chosen, label).clicked() && value != chosen {
            picked = Some(value);
        }
    }
    picked
}

/// Returns the new value, if it was clicked.
pub(crate) fn checkbox(ui: &mut Ui, mut is_on: bool, label: &str) -> Option<bool> {
    ui.checkbox(&mut is_on, label).changed().then_some(is_on)
}

/// A label in a column of fixed width, and its control beside it.
pub(crate) fn form_row<R>(ui: &mut Ui, label: &str, width: f32, control: impl FnOnce(&mut Ui) -> R) -> R {
    let size = vec2(width, CONTROL_HEIGHT);
    let row = ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(size, egui::Layout::left_to_right(egui::Align::Center), |ui| {
            ui.set_min_size(size);
            ui.add(egui::Label::new(RichText::new(label).weak()).truncate());
        });
        ui.vertical(control).inner
    });
    row.inner
}

/// Lays out from the right edge of the row.
pub(crate) fn from_right<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), contents).inner
}

/// Fills what [`from_right`] has left of a row.
pub(crate) fn from_left<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), contents).inner
}

/// Content that fills its panel and scrolls, with room for the scroll bar and for focus rings.
pub(crate) fn scrolling(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    let frame = Frame::new().inner_margin(Margin { left: 1, right: 6, top: 2, bottom: 8 });
    egui::ScrollArea::vertical().id_salt(name).auto_shrink(false).show(ui, |ui| frame.show(ui, contents));
}

/// The ground of a toolbar or a foot.
pub(crate) fn bar(ui: &Ui) -> Frame {
    Frame::new().fill(palette(ui).panel).inner_margin(Margin::symmetric(10, 6))
}
