//! Cutline's own files: settings, drafts, and the journal and its interrupted saves.

use crate::app::state::State;
use crate::app::state::action::StorageAction;
use crate::app::state::chooser::{PathUse, Wanted};
use crate::app::state::dialog::{Dialog, JournalSize};
use crate::app::state::effect::{Request, Task, Timer};
use crate::app::state::file::Shot;
use crate::app::state::stored_drafts::{StoreOrder, StoredDrafts};
use crate::app::state::update::{aids, asking, loading, navigation};
use crate::app::state::wording::file_name;
use crate::edit::save::{Recovery, WaitingSave};
use std::path::PathBuf;

pub(crate) fn apply(state: &mut State, action: StorageAction) {
    match action {
        StorageAction::Start => {
            state.start(Task::Recover);
            state.start(Task::FindAbandonedDrafts);
            aids::load(state);
        }
        StorageAction::AbandonedFound { drafts, complaints } => {
            state.abandoned = drafts;
            for complaint in complaints {
                state.notices.warn(complaint);
            }
        }
        StorageAction::RestoreAbandoned => restore_abandoned(state),
        StorageAction::DiscardAbandoned => drop_abandoned(state),
        StorageAction::Recover => state.start(Task::Recover),
        StorageAction::Recovered(recovery) => take_recovery(state, recovery),
        StorageAction::ShowWaitingSaves => state.dialogs.push(Dialog::WaitingSaves),
        StorageAction::HideWaitingSaves => state.notices.tells_of_waiting_saves = false,
        StorageAction::RestoreWaitingSave(save) => ask_where_to_restore(state, save),
        StorageAction::JournalMeasured(size) => take_journal_size(state, size),
        StorageAction::ChooseRoster => aids::choose_roster(state),
        StorageAction::ChooseKeywordList => aids::choose_keyword_list(state),
    }
}

pub(crate) fn open_settings(state: &mut State) {
    state.dialogs.push(Dialog::Settings { journal: JournalSize::default() });
    state.start(Task::MeasureJournal);
    aids::find_dictionaries(state);
    state.start(Task::Recover);
}

fn take_journal_size(state: &mut State, size: JournalSize) {
    for dialog in &mut state.dialogs {
        if let Dialog::Settings { journal } = dialog {
            *journal = size;
        }
    }
    state.request(Request::ForgetJournal);
}

/// The settings and drafts are stored a moment after they change.
pub(crate) fn schedule(state: &mut State) {
    if state.storage.drafts_revision != state.drafts.revision || state.storage.settings != state.settings {
        state.start_timer(Timer::Store);
    }
}

pub(crate) fn store(state: &mut State) {
    let order = store_order(state);
    start_storing(state, order);
}

pub(crate) fn store_order(state: &State) -> StoreOrder {
    let has_new_settings = state.storage.settings != state.settings;
    StoreOrder {
        settings: has_new_settings.then(|| state.settings.clone()),
        drafts: StoredDrafts::of(&state.drafts),
        drafts_revision: state.drafts.revision,
        deletes_abandoned: false,
    }
}

fn start_storing(state: &mut State, order: StoreOrder) {
    state.storage.settings = state.settings.clone();
    state.storage.drafts_revision = state.drafts.revision;
    state.start(Task::Store(Box::new(order)));
}

fn restore_abandoned(state: &mut State) {
    let abandoned = std::mem::take(&mut state.abandoned);
    let paths: Vec<PathBuf> = abandoned.iter().map(|stored| stored.file.to_path()).collect();
    let Some(first) = paths.first().cloned() else { return };

    state.drafts.begin_step(paths, 0);
    for stored in abandoned {
        state.drafts.change(&stored.file.to_path(), |draft| stored.restore_under(draft));
    }
    drop_abandoned(state);

    match state.folder.find(&first) {
        Some(file) if state.arrangement.place(file).is_some() => navigation::go_to(state, Shot::first(file)),
        _ => loading::open(state, vec![first]),
    }
}

fn drop_abandoned(state: &mut State) {
    state.abandoned.clear();
    let order = StoreOrder { deletes_abandoned: true, ..store_order(state) };
    start_storing(state, order);
}

fn take_recovery(state: &mut State, recovery: Recovery) {
    for news in recovery.news {
        state.notices.warn(news);
    }
    if recovery.waiting.is_empty() {
        state.notices.tells_of_waiting_saves = false;
        state.dialogs.retain(|dialog| !matches!(dialog, Dialog::WaitingSaves));
    } else if recovery.waiting.len() > state.waiting_saves.len() {
        state.notices.tells_of_waiting_saves = true;
    }
    state.waiting_saves = recovery.waiting;
}

fn ask_where_to_restore(state: &mut State, save: WaitingSave) {
    let name = match save.file() {
        Some(file) => format!("recovered {}", file_name(&file)),
        None => format!("recovered {}", save.id()),
    };
    asking::for_paths(state, Wanted::NewFile { title: "Restore to a new file", name }, PathUse::Restore(save));
}
