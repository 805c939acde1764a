//! Closing the window: never in the middle of a save, and never with unsaved work unless the user has said so.

use crate::app::state::State;
use crate::app::state::action::CloseAction;
use crate::app::state::dialog::{Confirmation, Dialog};
use crate::app::state::effect::Request;
use crate::app::state::save::{Asking, Closing};
use crate::app::state::update::{editing, save_queue};

pub(crate) fn apply(state: &mut State, action: CloseAction) {
    match action {
        CloseAction::Requested => request(state),
        CloseAction::SaveAll => {
            state.dialogs.retain(|dialog| !asks_about_closing(dialog));
            state.closing = Closing::AfterSaving;
            save_queue::save_drafts(state, state.drafts.paths(), Asking::AtOnce);
        }
        CloseAction::DiscardAll => {
            state.dialogs.retain(|dialog| !asks_about_closing(dialog));
            drop_unanswered_save(state);
            state.closing = Closing::Discarding;
        }
    }
}

fn asks_about_closing(dialog: &Dialog) -> bool {
    matches!(dialog, Dialog::Quit | Dialog::Unsaved { is_closing: true })
}

pub(crate) fn request(state: &mut State) {
    if matches!(state.closing, Closing::Discarding | Closing::Now) {
        return;
    }
    if state.import.is_none() {
        go_ahead(state);
        return;
    }
    if !matches!(state.dialogs.last(), Some(Dialog::Confirm(Confirmation::CloseDuringImport))) {
        state.dialogs.push(Dialog::Confirm(Confirmation::CloseDuringImport));
    }
    state.request(Request::Raise);
}

/// An import that is cut off loses nothing, so once the user knows of it, only unsaved edits matter.
pub(crate) fn go_ahead(state: &mut State) {
    if state.drafts.is_empty() {
        drop_unanswered_save(state);
        state.closing = Closing::AfterSaving;
        return;
    }
    if !state.dialogs.last().is_some_and(asks_about_closing) {
        state.dialogs.push(Dialog::Quit);
    }
    state.request(Request::Raise);
}

/// A save that still waits for its answer has written nothing.
fn drop_unanswered_save(state: &mut State) {
    if let Some(index) = state.dialogs.iter().position(|dialog| matches!(dialog, Dialog::Save(_))) {
        state.dialogs.remove(index);
        save_queue::cancel(state);
    }
}

pub(crate) fn go_on(state: &mut State) {
    if state.saves.is_busy() {
        return;
    }
    if state.deliveries.is_busy() {
        return;
    }
    let is_question_moot = state.drafts.is_empty() && state.dialogs.last().is_some_and(asks_about_closing);
    match state.closing {
        Closing::No if is_question_moot => close(state),
        Closing::No | Closing::Now => {}
        Closing::AfterSaving if state.drafts.is_empty() => close(state),
        Closing::AfterSaving => {
            // Trying again would fail again, so the user gets the means to copy what is left and let it go.
            state.closing = Closing::No;
            state.dialogs.retain(|dialog| !asks_about_closing(dialog));
            state.dialogs.push(Dialog::Unsaved { is_closing: true });
            state.request(Request::Raise);
        }
        Closing::Discarding => {
            editing::discard(state, state.drafts.paths());
            close(state);
        }
    }
}

fn close(state: &mut State) {
    state.closing = Closing::Now;
    state.request(Request::Close);
}
