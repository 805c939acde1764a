//! Turns keys and dropped files into commands, leaving to a focused control the keys that it needs.

use super::commands::Command;
use super::{App, Mode};
use eframe::egui::{self, Event, Key, Modifiers};

impl App {
    pub(super) fn take_input(&mut self, ctx: &egui::Context) {
        if self.dialog.is_some() {
            return;
        }
        let dropped: Vec<_> =
            ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        if !dropped.is_empty() {
            self.open(dropped);
        }
        if egui::Popup::is_any_open(ctx) {
            return;
        }
        let focus = ctx.memory(egui::Memory::focused);
        let (is_typing, in_describe) = (ctx.text_edit_focused(), focus.is_some_and(super::panels::describe::owns));
        let is_free = |command: Command, key: Key, modifiers: Modifiers| match command {
            Command::Undo | Command::Redo => !is_typing || in_describe,
            Command::SelectAll | Command::CopyFields | Command::PasteFields => !is_typing,
            Command::PreviousFile | Command::NextFile | Command::FullScreen => true,
            _ if modifiers.command => true,
            _ => !is_typing && (focus.is_none() || !matches!(key, Key::Space | Key::ArrowLeft | Key::ArrowRight)),
        };
        let mut events = ctx.input_mut(|input| std::mem::take(&mut input.events)).into_iter();
        let (mut kept, mut has_typed) = (Vec::new(), false);
        // What was typed before a command must reach its field first, and what follows must reach the next photo's.
        let mut pending = std::mem::take(&mut self.panels.postponed).into_iter().chain(&mut events).peekable();
        while let Some(event) = pending.peek() {
            let pressed = match *event {
                Event::Key { key, pressed: true, modifiers, .. } => Some((key, modifiers)),
                Event::Copy => Some((Key::C, Modifiers::COMMAND)),
                Event::Paste(_) => Some((Key::V, Modifiers::COMMAND)),
                _ => None,
            };
            let command = pressed.and_then(|(key, modifiers)| {
                Command::for_key(key, modifiers).filter(|&command| is_free(command, key, modifiers))
            });
            match (command, pressed) {
                (Some(_), _) if has_typed => break,
                (Some(command), Some((_, modifiers))) => {
                    pending.next();
                    self.run_key(ctx, command, modifiers);
                    ctx.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
                    if is_typing || command == Command::EditCaption {
                        break;
                    }
                }
                (_, Some((key, modifiers))) if focus.is_none() && self.bare_key(key, modifiers) => _ = pending.next(),
                _ => {
                    has_typed |= is_typing && (pressed.is_some() || matches!(event, Event::Text(_)));
                    kept.extend(pending.next());
                }
            }
        }
        let is_typed = |event: &Event| {
            matches!(event, Event::Key { .. } | Event::Text(_) | Event::Paste(_) | Event::Copy | Event::Cut)
        };
        let (postponed, others): (Vec<Event>, Vec<Event>) = pending.partition(is_typed);
        if !postponed.is_empty() {
            ctx.request_repaint();
        }
        self.panels.postponed = postponed;
        ctx.input_mut(|input| input.events = [kept, others].concat());
        self.panels.had_focus = focus.is_some();
    }

    fn run_key(&mut self, ctx: &egui::Context, command: Command, modifiers: Modifiers) {
        let anchor = self.shelf.anchor();
        self.run(ctx, command);
        let moves = matches!(
            command,
            Command::Previous
                | Command::Next
                | Command::First
                | Command::Last
                | Command::PreviousFile
                | Command::NextFile
        );
        if moves && modifiers.shift {
            self.shelf.select_from(anchor, self.mode == Mode::Grid);
        }
    }

    /// Keys that mean something only in one view. Returns whether this was one.
    fn bare_key(&mut self, key: Key, modifiers: Modifiers) -> bool {
        let (anchor, columns) = (self.shelf.anchor(), self.panels.grid_columns as isize);
        match (key, self.mode) {
            (Key::ArrowUp | Key::ArrowDown, Mode::Grid) => {
                self.step_cell(if key == Key::ArrowUp { -columns } else { columns });
                if modifiers.shift {
                    self.shelf.select_from(anchor, true);
                }
            }
            (Key::Enter, Mode::Grid | Mode::Compare) => self.set_mode(Mode::Photo),
            // egui has already taken the focus away when Escape leaves a field.
            (Key::Escape, _) if self.panels.had_focus => return false,
            (Key::Escape, _) => {
                self.playback = None;
                self.notices.dismiss_all();
                self.shelf.select_current(false);
            }
            _ => return false,
        }
        true
    }
}
