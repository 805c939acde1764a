//! A dialog's frame: a title, a body that scrolls if it must, and buttons from the right.
//!
//! Only Enter, Esc or a click answers. The button that does nothing has the focus first, and Esc chooses it.

use crate::app::state::action::{Action, DialogAction};
use crate::app::ui::context::Context;
use crate::app::ui::text::TextBox;
use crate::app::ui::widgets;
use eframe::egui::{
    self, Button, Color32, Event, Frame, Id, Key, Label, Modal, Modifiers, Response, RichText, ScrollArea, Ui,
};

struct Answer {
    label: String,
    is_enabled: bool,
    action: Action,
}

pub(crate) struct Shell<'a> {
    title: &'a str,
    width: f32,
    /// The label of the button that closes it and does nothing.
    dismiss: &'a str,
    /// A guard stands between the user and a risk, so its dismissal is the button that stands out.
    is_guard: bool,
    answers: Vec<Answer>,
}

impl<'a> Shell<'a> {
    pub(crate) fn asking(title: &'a str, width: f32) -> Self {
        Self { title, width, dismiss: "Cancel", is_guard: false, answers: Vec::new() }
    }

    pub(crate) fn guarding(title: &'a str, width: f32) -> Self {
        Self { is_guard: true, ..Self::asking(title, width) }
    }

    pub(crate) fn showing(title: &'a str, width: f32) -> Self {
        Self { dismiss: "Close", ..Self::asking(title, width) }
    }

    /// Adds a button. The first is the main one.
    pub(crate) fn button(self, label: &str, action: impl Into<Action>) -> Self {
        self.button_if(true, label, action)
    }

    /// Adds a button that is greyed unless `is_enabled`.
    pub(crate) fn button_if(mut self, is_enabled: bool, label: &str, action: impl Into<Action>) -> Self {
        self.answers.push(Answer { label: label.into(), is_enabled, action: action.into() });
        self
    }

    pub(crate) fn show(self, cx: &mut Context, ctx: &egui::Context, body: impl FnOnce(&mut Context, &mut Ui)) {
        let id = Id::unique(("dialog", self.title));
        let screen = ctx.content_rect();
        let is_new = is_new(ctx, id);
        let had_popup = egui::Popup::is_any_open(ctx);

        let modal = Modal::new(id)
            .area(Modal::default_area(id).fade_in(false))
            .frame(Frame::window(&ctx.global_style()).inner_margin(20.0))
            .backdrop_color(Color32::from_black_alpha(140));
        modal.show(ctx, |ui| {
            if is_new {
                ui.memory_mut(egui::Memory::stop_text_input);
            }
            ui.set_width(self.width.min(screen.width() - 72.0));
            ui.set_max_height(screen.height() - 64.0);
            ui.add(Label::new(RichText::new(self.title).heading()).wrap());
            ui.add_space(6.0);

            let area = ScrollArea::vertical().max_height(screen.height() - 170.0).auto_shrink([false, true]);
            area.show(ui, |ui| Frame::new().inner_margin(1.0).show(ui, |ui| body(cx, ui)));
            ui.add_space(12.0);
            ui.horizontal(|ui| widgets::from_right(ui, |ui| self.buttons(cx, ui, had_popup)));
        });

        if !had_popup && ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape)) {
            cx.send(DialogAction::Dismiss);
        }
    }

    fn buttons(self, cx: &mut Context, ui: &mut Ui, had_popup: bool) {
        for (index, answer) in self.answers.into_iter().enumerate() {
            let response = if index == 0 && !self.is_guard {
                widgets::primary(ui, answer.is_enabled, &answer.label)
            } else {
                ui.add_enabled(answer.is_enabled, Button::new(&answer.label))
            };
            if is_answered(&response) {
                cx.send(answer.action);
            }
        }

        let dismiss = if self.is_guard { widgets::primary(ui, true, self.dismiss) } else { ui.button(self.dismiss) };
        if is_answered(&dismiss) {
            cx.send(DialogAction::Dismiss);
        }
        if !had_popup && ui.memory(|memory| memory.focused().is_none()) {
            dismiss.request_focus();
        }
    }
}

/// Whether the dialog was not on show in the frame before.
pub(crate) fn is_new(ctx: &egui::Context, id: Id) -> bool {
    let pass = ctx.cumulative_pass_nr();
    let last_shown = ctx.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, 0), pass));
    last_shown + 1 < pass
}

/// egui also clicks a focused button on Space and on Ctrl+Enter, which someone who is typing on has not meant for it.
/// Nor is the second half of a double click meant for a button that the first half put under the pointer.
fn is_answered(button: &Response) -> bool {
    let is_typing_on = |event: &Event| match event {
        Event::Key { key: Key::Space, pressed: true, .. } => true,
        Event::Key { key: Key::Enter, pressed: true, modifiers, .. } => modifiers.command,
        _ => false,
    };
    let is_repeated = button.double_clicked() || button.triple_clicked();
    button.clicked() && !is_repeated && !button.ctx.input(|input| input.events.iter().any(is_typing_on))
}

pub(crate) struct Typed {
    /// The new text, if it changed.
    pub text: Option<String>,
    pub is_entered: bool,
}

/// A dialog's first box. It takes the focus that Cancel would otherwise have, and keeps it on Enter.
pub(crate) fn first_box(ui: &mut Ui, name: &str, text: &str, hint: &str) -> Typed {
    let mut text = text.to_owned();
    let output = TextBox::line(Id::unique(name), name, &mut text).hint(hint).show(ui);
    let is_leaving = output.response.lost_focus() && !output.entered;
    if !is_leaving && ui.memory(|memory| memory.focused().is_none()) {
        output.response.request_focus();
    }
    Typed { text: output.changed.then_some(text), is_entered: output.entered }
}
