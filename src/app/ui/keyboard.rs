//! Turns keys and dropped files into actions, leaving to a focused control the keys that it needs.

use crate::app::state::State;
use crate::app::state::action::{Action, FolderAction, Selecting, ViewAction};
use crate::app::state::command::Command;
use crate::app::ui::commands;
use crate::app::ui::focus::Focus;
use eframe::egui::{self, Event, FocusDirection, Key, Modifiers};

/// Takes the keys that are commands out of this frame's input.
pub(crate) fn take_actions(ctx: &egui::Context, state: &State, focus: &Focus, grid_columns: usize) -> Vec<Action> {
    let mut actions = Vec::new();
    if !state.dialogs.is_empty() {
        return actions;
    }
    let dropped: Vec<_> =
        ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
    if !dropped.is_empty() {
        actions.push(FolderAction::Open(dropped).into());
    }
    if egui::Popup::is_any_open(ctx) {
        return actions;
    }

    let mut kept = Vec::new();
    for event in ctx.input_mut(|input| std::mem::take(&mut input.events)) {
        match action_for(&event, focus, grid_columns) {
            Some(action) => {
                actions.push(action);
                ctx.memory_mut(|memory| memory.move_focus(FocusDirection::None));
            }
            None => kept.push(event),
        }
    }
    ctx.input_mut(|input| input.events = kept);
    actions
}

fn action_for(event: &Event, focus: &Focus, grid_columns: usize) -> Option<Action> {
    let (key, modifiers) = match *event {
        Event::Key { key, pressed: true, modifiers, .. } => (key, modifiers),
        Event::Copy => (Key::C, Modifiers::COMMAND),
        Event::Paste(_) => (Key::V, Modifiers::COMMAND),
        _ => return None,
    };
    match commands::for_key(key, modifiers) {
        Some(command) if !is_free(command, key, modifiers, focus) => None,
        Some(command) if command.is_move() && modifiers.shift => Some(Action::RunSelecting(command)),
        Some(command) => Some(command.into()),
        None if focus.is_anywhere() => None,
        None => view_key(key, modifiers, grid_columns).map(Action::from),
    }
}

/// Whether the control with the focus has no use for the key.
fn is_free(command: Command, key: Key, modifiers: Modifiers, focus: &Focus) -> bool {
    match command {
        Command::Undo | Command::Redo => !focus.is_in_box() || focus.is_in_photo_box(),
        Command::SelectAll | Command::CopyFields | Command::PasteFields => !focus.is_in_box(),
        Command::PreviousFile | Command::NextFile | Command::FullScreen | Command::FolderPane => true,
        Command::Files(_) => true,
        _ if modifiers.command => true,
        _ if focus.is_in_box() => false,
        _ => !focus.is_anywhere() || !matches!(key, Key::Space | Key::ArrowLeft | Key::ArrowRight),
    }
}

/// Keys that mean something only in some views.
fn view_key(key: Key, modifiers: Modifiers, grid_columns: usize) -> Option<ViewAction> {
    let selecting = if modifiers.shift { Selecting::Range } else { Selecting::Only };
    match key {
        Key::ArrowUp => Some(ViewAction::StepCells(-(grid_columns as isize), selecting)),
        Key::ArrowDown => Some(ViewAction::StepCells(grid_columns as isize, selecting)),
        Key::Enter => Some(ViewAction::OpenCurrent),
        Key::Escape => Some(ViewAction::Escape),
        _ => None,
    }
}
