//! Users' text in every script: one box, one label, and text painted into a rectangle.
//!
//! egui lays text out from left to right, letter by letter, which suits Cutline's own words only. Whatever comes from
//! a file, a file name or the keyboard goes through this module, which depends on egui and on nothing of the app.
//!
//! ```text
//! let output = TextBox::wrapping(id, "Caption", &mut text, 4..=8).hint("Who and what").show(ui);
//! ui.add(Label::new(name).weak().truncate());
//! Label::new(keyword).button(ui, |text| Button::new((text, cross)));
//! response.on_hover_ui(|ui| _ = ui.add(Label::new(path)));
//! Label::new(name).small().truncate().lay_out(ui, rect.width()).paint(ui.painter(), rect, Align2::CENTER_BOTTOM);
//! ```
//!
//! Text goes from `segments` and `fonts` through `shaping` (cached in `engine`) to `rows`, which a `page` places on
//! the screen and `atlas` paints. `keys`, `pointer`, `menu` and `access` change a box's `editor`.

mod access;
mod assistant;
mod atlas;
mod box_frame;
mod box_state;
mod editor;
mod engine;
mod fonts;
mod history;
mod input_order;
mod keys;
mod label;
mod label_selection;
mod menu;
mod page;
mod pointer;
mod raster;
mod rows;
mod scroll;
mod segments;
mod selection;
mod shaping;
#[cfg(test)]
mod tests;
mod text_box;
mod word_menu;

pub(crate) use assistant::{Advice, Assistant, Expansion, Mark, WordRequest};
pub(crate) use box_state::{is_typing, move_caret_to_end, select_all};
pub(crate) use label::Label;
pub(crate) use menu::{ExtraItem, offer_extras, take_chosen_extra};
pub(crate) use text_box::{TextBox, TextBoxOutput};
