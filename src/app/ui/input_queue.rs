//! Hands keys and clicks to egui in the order that they were made, and no faster than the window can follow.
//!
//! A frame sees all of its events against one state and one focus. A fast typist's "end of a caption, Ctrl+Enter, start
//! of the next" may arrive in one frame, so whatever can change the photo or the focus gets a frame to itself.

use eframe::egui::{self, Event, Key, Plugin, RawInput, Ui};
use std::collections::VecDeque;

/// A dialog is measured in its first frame, and gives out its focus in the second.
const FRAMES_FOR_A_DIALOG: u8 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Text, and the key presses that come with it.
    Typing,
    /// What it does may depend on the text before it, as Backspace does in the box for keywords.
    Editing,
    /// It may change the photo, the focus or the dialog.
    Turning,
    Click,
    Other,
}

#[derive(Default)]
pub(crate) struct InputQueue {
    waiting: VecDeque<Event>,
    /// Frames that must pass before the next key, for the focus to arrive.
    pause: u8,
    /// Keys wait for something that is being read.
    is_held: bool,
    dialog_count: usize,
}

impl InputQueue {
    pub(crate) fn end_frame(&mut self, is_held: bool, dialog_count: usize) {
        self.is_held = is_held;
        if dialog_count != self.dialog_count {
            self.dialog_count = dialog_count;
            self.pause = FRAMES_FOR_A_DIALOG;
        }
    }

    #[cfg(test)]
    pub(crate) fn is_idle(&self) -> bool {
        self.waiting.is_empty() && self.pause == 0
    }

    /// A click ends the holding, so that a disk that hangs cannot lock the user out.
    fn holds_keys(&self) -> bool {
        self.is_held && !self.waiting.iter().any(|event| kind_of(event) == Kind::Click)
    }

    fn take_batch(&mut self) -> Vec<Event> {
        if self.holds_keys() {
            let (keys, others): (Vec<Event>, Vec<Event>) = self.waiting.drain(..).partition(is_of_keyboard);
            self.waiting = keys.into();
            return others;
        }

        let is_paused = self.pause > 0;
        self.pause = self.pause.saturating_sub(1);
        let mut batch = Vec::new();
        let mut batch_kind = None;
        while let Some(kind) = self.waiting.front().map(kind_of) {
            if kind != Kind::Other {
                let joins = batch_kind.is_none_or(|first| first == kind && kind != Kind::Turning);
                if is_paused || !joins {
                    break;
                }
                batch_kind = Some(kind);
            }
            batch.extend(self.waiting.pop_front());
        }

        if batch_kind == Some(Kind::Turning) {
            self.pause = 1;
        }
        batch
    }
}

fn is_of_keyboard(event: &Event) -> bool {
    matches!(event, Event::Key { .. } | Event::Text(_) | Event::Ime(_) | Event::Paste(_) | Event::Copy | Event::Cut)
}

fn kind_of(event: &Event) -> Kind {
    match event {
        Event::Key { key, pressed: true, modifiers, .. } => match key {
            _ if modifiers.command => Kind::Turning,
            Key::Tab | Key::Escape | Key::Enter | Key::F2 => Kind::Turning,
            Key::PageUp | Key::PageDown | Key::Backspace | Key::ArrowDown | Key::ArrowUp => Kind::Editing,
            _ => Kind::Typing,
        },
        Event::Text(_) | Event::Ime(_) => Kind::Typing,
        Event::Paste(_) | Event::Copy | Event::Cut => Kind::Turning,
        Event::PointerButton { pressed: true, .. } => Kind::Click,
        _ => Kind::Other,
    }
}

impl Plugin for InputQueue {
    fn debug_name(&self) -> &'static str {
        "input queue"
    }

    fn input_hook(&mut self, _: &egui::Context, input: &mut RawInput) {
        self.waiting.extend(input.events.drain(..));
        input.events = self.take_batch();
    }

    /// Held keys need no frames: the worker's answer brings one.
    fn on_end_pass(&mut self, ui: &mut Ui) {
        if !self.holds_keys() && (!self.waiting.is_empty() || self.pause > 0) {
            ui.request_repaint();
        }
    }
}
