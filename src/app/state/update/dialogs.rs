//! Dismissing any dialog, and answering the small ones.

use crate::app::state::State;
use crate::app::state::action::DialogAction;
use crate::app::state::dialog::{Confirmation, Dialog};
use crate::app::state::effect::Task;
use crate::app::state::save::{Closing, QueuedWrite};
use crate::app::state::update::{archive, closing, save_queue, time};

pub(crate) fn apply(state: &mut State, action: DialogAction) {
    match action {
        DialogAction::Dismiss => dismiss(state),
        DialogAction::Ask(confirmation) => state.dialogs.push(Dialog::Confirm(confirmation)),
        DialogAction::ArrangeSections => state.dialogs.push(Dialog::Sections),
        DialogAction::Confirm => confirm(state),
        DialogAction::ShowFailures { notice } => {
            let shown = state.notices.list.iter().find(|listed| listed.id == notice);
            if let Some(list) = shown.and_then(|notice| notice.failures.clone()) {
                state.dialogs.push(Dialog::Failures(list));
            }
        }
        DialogAction::ChangeTime(changed) => {
            if let Some(Dialog::Time(dialog)) = state.dialogs.last_mut() {
                *dialog = changed;
            }
        }
        DialogAction::CorrectTime => time::correct(state),
    }
}

fn dismiss(state: &mut State) {
    match state.dialogs.pop() {
        Some(Dialog::Save(_)) => save_queue::cancel(state),
        Some(Dialog::Quit) => state.closing = Closing::No,
        Some(Dialog::Templates(dialog)) => state.last_template = Some(dialog.editing),
        Some(Dialog::Record(dialog)) => archive::keep_profile(state, &dialog),
        _ => {}
    }
}

fn confirm(state: &mut State) {
    let Some(Dialog::Confirm(confirmed)) = state.dialogs.pop_if(|dialog| matches!(dialog, Dialog::Confirm(_))) else {
        return;
    };
    match confirmed {
        Confirmation::Revert { revert, .. } => state.saves.queue.push_back(QueuedWrite::Revert(revert)),
        Confirmation::CloseDuringImport => closing::go_ahead(state),
        Confirmation::ClearJournal { .. } => state.start(Task::ClearJournal),
        Confirmation::DiscardWaitingSave(save) => state.start(Task::DiscardWaitingSave(save)),
    }
}
