//! Has the folder's files read, the current one first and then outward from where the user is looking.

use crate::app::state::State;
use crate::app::state::draft::Draft;
use crate::app::state::effect::{Task, Timer};
use crate::app::state::file::{Reading, SourceFile};
use crate::app::state::folder::Pixels;
use crate::app::state::listing::{ReadFile, ReadOrder, ReadPurpose};
use crate::app::state::update::{arranging, typing};
use crate::app::state::wording::counted;
use crate::edit::Edit;
use crate::library::summary::Summary;
use crate::metadata::text::Charset;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// Files read in one go. The next are chosen afresh, from wherever the user is looking by then.
const GROUP: usize = 96;

pub(crate) fn start_next(state: &mut State) {
    if state.folder.unread_count == 0 || state.loading.is_reading_current {
        return;
    }
    if let Some(shot) = state.current()
        && state.file(shot).ticket.is_some()
    {
        // It does not wait for a group, since keys may be waiting for it.
        state.loading.is_reading_current = true;
        read(state, ReadPurpose::Current, &[shot.file]);
    } else if !state.loading.is_reading_others {
        state.loading.is_reading_others = true;
        read(state, ReadPurpose::Others, &nearest_unread(state));
    }
}

fn nearest_unread(state: &State) -> Vec<usize> {
    let files = &state.folder.files;
    let mut unread: Vec<usize> = (0..files.len()).filter(|&index| files[index].ticket.is_some()).collect();
    let distance = |&index: &usize| match state.arrangement.place_of_photo(index) {
        Some(place) => place.abs_diff(state.loading.looking_at),
        None => usize::MAX,
    };

    // Each choice looks at every file, so a large folder is read in larger groups.
    let most = GROUP.max((files.len() - unread.len()) / 16);
    if unread.len() > most {
        unread.select_nth_unstable_by_key(most, distance);
        unread.truncate(most);
    }
    unread
}

fn read(state: &mut State, purpose: ReadPurpose, indices: &[usize]) {
    let files = indices.iter().map(|&index| &state.folder.files[index]);
    let files = files.map(|file| ReadOrder { file: file.source(), ticket: file.ticket }).collect();
    state.start(Task::Read { purpose, files });
}

/// Takes the files as they are now, and leaves the edits unsaved on top of them.
pub(crate) fn reload_under_drafts(state: &mut State, paths: Vec<PathBuf>) {
    let mut files = Vec::new();
    for path in paths {
        let charset = state.drafts.get(&path).and_then(|draft| draft.charset);
        files.push(ReadOrder { file: SourceFile { path, charset }, ticket: None });
    }
    state.start(Task::Read { purpose: ReadPurpose::Reload, files });
}

pub(crate) fn read_text_as(state: &mut State, charset: Charset) {
    for target in state.shown_targets() {
        let file = &mut state.folder.files[target.file];
        file.charset = Some(charset);
        state.drafts.change(&file.path, |draft| draft.charset = Some(charset));
        state.folder.mark_stale(target.file);
    }
}

pub(crate) fn take(state: &mut State, purpose: ReadPurpose, files: Vec<ReadFile>) {
    match purpose {
        ReadPurpose::Current => state.loading.is_reading_current = false,
        ReadPurpose::Others => state.loading.is_reading_others = false,
        ReadPurpose::Reload => rebase_drafts(state, &files),
    }
    for ReadFile { path, ticket, reading } in files {
        let is_wanted = state.folder.get(&path).is_some_and(|file| file.ticket == ticket);
        if is_wanted || purpose == ReadPurpose::Reload {
            set_reading(state, &path, reading, Pixels::MayDiffer);
        }
    }
    arrange_soon(state);
}

fn rebase_drafts(state: &mut State, files: &[ReadFile]) {
    for file in files {
        if let Ok(summary) = &file.reading {
            state.drafts.change(&file.path, |draft| {
                draft.base_on(summary);
                draft.hindrance = None;
            });
        }
    }
    state.drafts.forget_steps(&files.iter().map(|file| file.path.as_path()).collect());
    let count = counted(files.len(), "file");
    state.notices.say(format!("Reloaded {count}. Your edits are still unsaved: look them over, then save."));
}

pub(crate) fn set_reading(state: &mut State, path: &Path, reading: Reading, pixels: Pixels) {
    let Some(index) = state.folder.find(path) else { return };
    if let Ok(summary) = &reading
        && let Some(draft) = state.drafts.get(path)
        && draft.seen.is_none()
    {
        let typed_unseen = draft.typed_unseen.clone();
        if !typed_unseen.is_empty() {
            state.drafts.forget_steps(&HashSet::from([path]));
        }
        state.drafts.change(path, |draft| base_early_draft(draft, summary));
        typing::share_early_text(state, index, &typed_unseen);
    }

    state.folder.set_reading(index, reading, pixels);
    if let Some(current) = &mut state.selection.current
        && current.file == index
    {
        current.frame = current.frame.min(state.folder.files[index].frames() - 1);
    }
}

/// What was typed before the file was read goes after its stored text, which is where the caret would have been.
fn base_early_draft(draft: &mut Draft, summary: &Summary) {
    draft.base_on(summary);
    let typed_unseen = std::mem::take(&mut draft.typed_unseen);
    let Some(first_frame) = summary.frames.first() else { return };
    for edit in &mut draft.edits {
        if let Edit::Translate { field, language, values } = &mut edit.edit
            && typed_unseen.contains(field)
            && let Some(stored) = first_frame.translations.get(language, *field)
        {
            values.insert(0, stored.clone());
            *values = vec![values.join(" ")];
        }
        if let Edit::Set { field, values } = &mut edit.edit
            && field.is_text()
            && typed_unseen.contains(field)
        {
            values.splice(..0, first_frame.fields.get(*field).iter().cloned());
            if !field.is_list() && values.len() > 1 {
                *values = vec![values.join(" ")];
            }
        }
    }
}

pub(crate) fn arrange_soon(state: &mut State) {
    if state.folder.unread_count == 0 {
        arranging::arrange_without_waiting(state);
    } else {
        state.start_timer(Timer::Arrange);
    }
}
