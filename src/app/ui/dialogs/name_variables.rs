//! The links under a box for a name pattern, each of which adds its variable.

use crate::app::ui::{text, widgets};
use crate::library::naming::{NAME_VARIABLES, add_variable};
use eframe::egui::{Id, Ui};

pub(crate) fn links(ui: &mut Ui, name_box: Id, pattern: &mut String) {
    ui.horizontal_wrapped(|ui| {
        for name in NAME_VARIABLES {
            if widgets::passing_link(ui, &format!("{{{name}}}")).clicked() {
                add_variable(pattern, name);
                text::move_caret_to_end(ui.ctx(), name_box);
            }
        }
    });
}
