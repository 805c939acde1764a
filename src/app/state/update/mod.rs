//! How each action changes the state, one module a subject.

mod aids;
mod archive;
mod arranging;
mod asking;
mod chooser;
mod closing;
pub(crate) mod commands;
pub(crate) mod deliver;
pub(crate) mod dialogs;
pub(crate) mod display;
mod editing;
mod exports;
mod files;
mod files_report;
mod folder_tree;
mod full_screen;
mod geotag;
mod import;
mod languages;
mod listed;
mod loading;
mod navigation;
pub(crate) mod open_with;
mod rating;
mod reading;
mod replacing;
mod save_queue;
mod save_report;
mod saving;
pub(crate) mod storage;
pub(crate) mod tag_editing;
pub(crate) mod templates;
pub(crate) mod time;
pub(crate) mod trash;
mod turning;
mod typing;

use crate::app::state::State;
use crate::app::state::action::{Action, ViewAction};
use crate::app::state::effect::{Effect, Request, Timer};
use crate::app::state::settings::Setting;
use crate::app::state::unsaved;

impl State {
    /// The one way in which the state changes.
    pub(crate) fn apply(&mut self, action: Action) -> Vec<Effect> {
        dispatch(self, action);
        settle(self);
        std::mem::take(&mut self.effects)
    }
}

fn dispatch(state: &mut State, action: Action) {
    match action {
        Action::Run(command) => commands::run(state, command),
        Action::RunSelecting(command) => commands::run_selecting(state, command),
        Action::Set(setting) => set(state, setting),
        Action::TimerEnded(timer) => end_timer(state, timer),
        Action::Notify(tone, text) => state.notices.add(tone, text),
        Action::ReportFailures(list) => state.notices.fail_all(list),
        Action::DismissNotice(id) => state.notices.dismiss(id),
        Action::Copy(text) => state.request(Request::Copy(text)),
        Action::CopyUnsaved => state.request(Request::Copy(unsaved::as_text(state))),
        Action::Folder(action) => listed::apply(state, action),
        Action::FolderTree(action) => folder_tree::apply(state, action),
        Action::View(ViewAction::Escape) if state.picture_alone.is_some() => full_screen::leave(state),
        Action::View(action) => navigation::apply(state, action),
        Action::Edit(action) => typing::apply(state, action),
        Action::Language(action) => languages::apply(state, action),
        Action::Aid(action) => aids::apply(state, action),
        Action::Import(action) => import::apply(state, action),
        Action::Replace(action) => replacing::apply(state, action),
        Action::Files(action) => files::apply(state, action),
        Action::Deliver(action) => deliver::apply(state, action),
        Action::Picture(action) => exports::apply(state, action),
        Action::Geotag(action) => geotag::apply(state, action),
        Action::Trash(action) => trash::apply(state, action),
        Action::OpenWith(action) => open_with::apply(state, action),
        Action::Tag(action) => tag_editing::apply(state, action),
        Action::Save(action) => saving::apply(state, action),
        Action::Close(action) => closing::apply(state, action),
        Action::Storage(action) => storage::apply(state, action),
        Action::Display(action) => display::apply(state, action),
        Action::Dialog(action) => dialogs::apply(state, action),
        Action::Chooser(action) => chooser::apply(state, action),
        Action::Template(action) => templates::apply(state, action),
        Action::Archive(action) => archive::apply(state, action),
    }
}

/// Draws the consequences of any action, so that no action has to remember them.
fn settle(state: &mut State) {
    save_queue::start_next(state);
    deliver::start_when_saved(state);
    closing::go_on(state);
    loading::relist_if_due(state);
    reading::start_next(state);
    folder_tree::settle(state);
    full_screen::settle(state);
    navigation::settle(state);
    typing::refresh_form(state);
    aids::refresh_completions(state);
    replacing::refresh(state);
    files::refresh(state);
    geotag::refresh(state);
    trash::refresh(state);
    archive::refresh(state);
    storage::schedule(state);
}

fn set(state: &mut State, setting: Setting) {
    state.settings.set(setting);
    if setting.changes_the_order() {
        arranging::arrange(state);
        state.request(Request::ScrollToCurrent);
    }
}

fn end_timer(state: &mut State, timer: Timer) {
    state.running_timers.retain(|running| *running != timer);
    match timer {
        Timer::Relist => state.loading.has_noticed_change = true,
        Timer::Poll => state.loading.needs_listing |= state.folder.remainder.has_unwatched_subfolders,
        Timer::Arrange => arranging::arrange_without_waiting(state),
        Timer::Store => storage::store(state),
        Timer::Roster => aids::reread_roster(state),
    }
}
