//! Small controls that several panels share. Each has an accessible name.

use super::theme::{self, CONTROL_HEIGHT, palette};
pub(super) use crate::metadata::text::counted;
use eframe::egui::{self, Button, Color32, Id, Label, Margin, Response, RichText, TextEdit, Ui, vec2};
pub(super) use lucide_icons::Icon;

pub(super) fn icon(icon: Icon) -> RichText {
    RichText::new(icon.unicode()).font(theme::icon_font(15.0))
}

/// A button that shows only an icon. `name` is its tooltip too.
pub(super) fn icon_button(ui: &mut Ui, symbol: Icon, name: &str) -> Response {
    toggle_icon(ui, symbol, name, false).on_hover_text(name)
}

pub(super) fn toggle_icon(ui: &mut Ui, symbol: Icon, name: &str, is_on: bool) -> Response {
    let button = Button::new(icon(symbol))
        .selected(is_on)
        .frame_when_inactive(is_on)
        .min_size(vec2(CONTROL_HEIGHT, CONTROL_HEIGHT));
    let padding = std::mem::replace(&mut ui.spacing_mut().button_padding, vec2(6.0, 4.0));
    let response = ui.add(button).accessible_name(name);
    ui.spacing_mut().button_padding = padding;
    response
}

pub(super) fn labelled_button(ui: &mut Ui, symbol: Icon, label: &str) -> Response {
    ui.add(Button::new((icon(symbol), label)).gap(6.0)).accessible_name(label)
}

/// The one button in view that does the main thing.
pub(super) fn primary(ui: &mut Ui, enabled: bool, label: &str) -> Response {
    let colours = palette(ui);
    let button = if enabled {
        Button::new(RichText::new(label).color(colours.on_accent)).fill(colours.accent)
    } else {
        Button::new(label)
    };
    ui.add_enabled(enabled, button.min_size(vec2(64.0, 0.0)))
}

pub(super) fn weak(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(Label::new(RichText::new(text).weak()).wrap())
}

pub(super) fn small(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(Label::new(RichText::new(text).small().weak()).wrap())
}

/// One line, cut short with an ellipsis where it must be.
pub(super) fn clipped(ui: &mut Ui, text: impl Into<egui::WidgetText>) -> Response {
    ui.add(Label::new(text).truncate())
}

/// A sentence with an icon in front, both in `colour`.
pub(super) fn remark(ui: &mut Ui, symbol: Icon, colour: Color32, text: &str) {
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 6.0;
        ui.label(icon(symbol).color(colour));
        ui.add(Label::new(RichText::new(text).color(colour)).wrap());
    });
}

pub(super) fn warning(ui: &mut Ui, text: &str) {
    remark(ui, Icon::TriangleAlert, palette(ui).warning, &sentence(text));
}

pub(super) fn error(ui: &mut Ui, text: &str) {
    remark(ui, Icon::CircleAlert, palette(ui).error, &sentence(text));
}

/// A cause, which the lower layers word as a clause, as a sentence of its own.
pub(super) fn sentence(clause: &str) -> String {
    // A file's name keeps its case.
    let starts_with_name = clause.split(' ').next().is_some_and(|word| word.contains(['.', '/', '_']));
    let first = clause.chars().next().filter(|_| !starts_with_name);
    let rest = &clause[first.map_or(0, char::len_utf8)..];
    let start: String = first.into_iter().flat_map(char::to_uppercase).collect();
    format!("{start}{rest}{}", if clause.ends_with(['.', '?', '…']) { "" } else { "." })
}

/// Fainter than any value, so that an empty box is never taken for a filled one.
pub(super) fn hint(text: &str) -> RichText {
    RichText::new(text).italics().color(Color32::from_gray(124))
}

pub(super) fn text_box(text: &mut String) -> TextEdit<'_> {
    TextEdit::singleline(text).margin(Margin::symmetric(6, 4)).desired_width(f32::INFINITY)
}

pub(super) fn search_box(ui: &mut Ui, text: &mut String, name: &'static str, width: f32) -> Response {
    let prefix = icon(Icon::Search).color(palette(ui).weak);
    ui.add(text_box(text).id(Id::unique(name)).prefix(prefix).hint_text(hint(name)).desired_width(width))
        .accessible_name(name)
}

/// A drop-down list. Returns whether the choice changed.
pub(super) fn choice<T: PartialEq + Clone>(
    ui: &mut Ui,
    name: &str,
    chosen: &mut T,
    options: &[(T, impl AsRef<str>)],
) -> bool {
    let shown = options.iter().find(|(value, _)| value == chosen).map_or("", |(_, label)| label.as_ref());
    let mut changed = false;
    let list = egui::ComboBox::from_id_salt(name).selected_text(shown).height(360.0).truncate().show_ui(ui, |ui| {
        for (value, label) in options {
            changed |= ui.selectable_value(chosen, value.clone(), label.as_ref()).changed();
        }
    });
    list.response.accessible_name(name);
    changed
}

/// A row of which one is chosen. Returns whether the choice changed.
pub(super) fn segmented<T: PartialEq + Copy>(ui: &mut Ui, chosen: &mut T, options: &[(T, &str)]) -> bool {
    let before = *chosen;
    let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.x, 2.0);
    for (index, &(value, label)) in options.iter().enumerate() {
        if index + 1 == options.len() {
            ui.spacing_mut().item_spacing.x = spacing;
        }
        ui.selectable_value(chosen, value, label);
    }
    before != *chosen
}

/// A label in a column of fixed width, and its control beside it.
pub(super) fn form_row<R>(ui: &mut Ui, label: &str, width: f32, control: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(
            vec2(width, CONTROL_HEIGHT),
            egui::Layout::left_to_right(egui::Align::Center),
            |ui| {
                ui.set_min_size(vec2(width, CONTROL_HEIGHT));
                clipped(ui, RichText::new(label).weak());
            },
        );
        ui.vertical(control).inner
    });
    row.inner
}

/// Lays out from the right edge of the row.
pub(super) fn from_right<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), contents).inner
}

pub(super) fn file_name(path: &std::path::Path) -> String {
    crate::metadata::text::printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy()).into_owned()
}
