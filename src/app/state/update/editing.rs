//! Turns what the user does into drafts, for the photos that an edit should reach.

use crate::app::state::State;
use crate::app::state::draft::{Draft, Input, PendingText};
use crate::app::state::drafts::Undone;
use crate::app::state::effect::Request;
use crate::app::state::file::{Shot, Target};
use crate::app::state::pair_facts;
use crate::app::state::tags::belongs_to_one_frame;
use crate::app::state::unsaved::DraftPart;
use crate::app::state::update::navigation;
use crate::app::state::wording::counted;
use crate::edit::{Edit, FrameEdit};
use crate::library::summary::Summary;
use crate::metadata::Field;
use std::path::{Path, PathBuf};

pub(crate) struct TargetedEdit {
    pub target: Target,
    pub edit: Edit,
}

pub(crate) fn frame_on_show(state: &State) -> usize {
    state.current().map_or(0, |shot| shot.frame)
}

/// Changes a file's draft, given the file as stored if that can be relied on. A file that cannot be read is passed
/// over, unless it alone is being edited: what is typed there must be kept somewhere.
pub(crate) fn change_draft(state: &mut State, file: usize, change: impl FnOnce(&mut Draft, Option<&Summary>)) {
    let file = &state.folder.files[file];
    if file.failure().is_some() && state.selection.has_several() && !state.drafts.has(&file.path) {
        return;
    }
    // A save is about to change what the file holds, so even its present text is then worth keeping as an edit.
    let is_being_saved = state.saves.in_flight.contains_key(&*file.path);
    let stored = if is_being_saved { None } else { file.summary() };

    state.drafts.change(&file.path, |draft| {
        if draft.seen.is_none()
            && let Some(summary) = file.summary()
        {
            draft.base_on(summary);
        }
        draft.charset = file.charset;
        change(draft, stored);
    });
}

pub(crate) fn add(state: &mut State, target: Target, edit: Edit) {
    change_draft(state, target.file, |draft, stored| draft.add(FrameEdit { frame: target.frame, edit }, stored));
}

/// One step, to be undone together.
pub(crate) fn make_each(state: &mut State, edits: Vec<TargetedEdit>) {
    if edits.is_empty() {
        return;
    }
    let targets: Vec<Target> = edits.iter().map(|edit| edit.target).collect();
    state.drafts.begin_step(state.folder.paths_of(&targets), frame_on_show(state));
    for TargetedEdit { target, edit } in edits {
        add(state, target, edit);
    }
}

pub(crate) fn make(state: &mut State, edit: &Edit) {
    let edits = state.targets().into_iter().map(|target| TargetedEdit { target, edit: edit.clone() }).collect();
    make_each(state, edits);
}

pub(crate) fn discard(state: &mut State, paths: Vec<PathBuf>) {
    state.drafts.begin_step(paths.clone(), frame_on_show(state));
    for path in paths {
        state.drafts.change(&path, |draft| *draft = Draft::default());
    }
}

pub(crate) fn discard_part(state: &mut State, path: &Path, part: DraftPart) {
    state.drafts.begin_step(vec![path.to_owned()], frame_on_show(state));
    state.drafts.change(path, |draft| match part {
        DraftPart::Edit(index) if index < draft.edits.len() => drop(draft.edits.remove(index)),
        DraftPart::Pending(index) if index < draft.pending.len() => drop(draft.pending.remove(index)),
        _ => {}
    });
}

pub(crate) fn undo(state: &mut State) {
    if let Some(undone) = state.drafts.undo() {
        show_undone(state, &undone);
    }
}

pub(crate) fn redo(state: &mut State) {
    if let Some(redone) = state.drafts.redo() {
        show_undone(state, &redone);
    }
}

/// An undo that happened out of sight would be a puzzle.
fn show_undone(state: &mut State, undone: &Undone) {
    let Some(file) = state.folder.find(&undone.path) else { return };
    let shot = Shot { file, frame: undone.frame.min(state.folder.files[file].frames() - 1) };
    if state.arrangement.place_of_photo(file).is_some() && !state.target_shots().contains(&state.folder.editable(shot))
    {
        navigation::go_to(state, shot);
    }
}

pub(crate) fn remove_private(state: &mut State, edit: &Edit, what: &str) {
    let mut edits = Vec::new();
    for target in state.targets() {
        edits.push(TargetedEdit { target: Target::whole_file(target.file), edit: edit.clone() });
    }
    let files = pair_facts::count_in_words(state, state.target_paths().iter().map(PathBuf::as_path));
    state.notices.say(format!("The {what} will be removed from every frame of {files} when you save."));
    make_each(state, edits);
}

/// The words only: a rating, a label, a time or an orientation belongs to one shot.
pub(crate) fn copy_fields(state: &mut State) {
    let Some(shot) = state.current() else { return };
    state.copied_fields.clear();
    let mut text = String::new();
    for field in Field::all().filter(|field| field.is_shareable()) {
        let values = state.value(shot, field);
        if !values.is_empty() {
            text += &format!("{}: {}\n", field.homes().label, values.join("; "));
            state.copied_fields.insert(field, values);
        }
    }
    // The system sends a paste only when its own clipboard holds text.
    state.request(Request::Copy(text));
    state.notices.say(format!("Copied {}.", counted(state.copied_fields.len(), "field")));
}

pub(crate) fn paste_fields(state: &mut State) {
    let mut edits = Vec::new();
    for target in state.targets() {
        for (&field, values) in &state.copied_fields {
            edits.push(TargetedEdit { target, edit: Edit::Offer { field, values: values.clone() } });
        }
    }
    make_each(state, edits);
}

pub(crate) fn toggle_whole_burst(state: &mut State) {
    state.whole_burst = !state.whole_burst;
    if state.whole_burst && !state.selection.has_several() {
        carry_to_burst(state);
        // The typing goes on, so a keyword that is half typed must not be taken as left behind.
        state.form.targets = state.shown_targets();
        state.drafts.end_typing();
    }
}

/// Gives the current frame's unsaved work to the burst's other frames.
fn carry_to_burst(state: &mut State) {
    let Some(source) = state.current().map(|shot| state.folder.editable(shot)) else { return };
    let Some(draft) = state.drafts.get(&state.file(source).path).cloned() else { return };
    state.drafts.begin_step(state.target_paths(), source.frame);

    // The source's companions have had its edits from the start.
    let companions: Vec<usize> = state.arrangement.pairing.companions(source.file).collect();
    let mut others = state.target_shots();
    others.retain(|shot| *shot != source && !companions.contains(&shot.file));
    for edit in draft.edits.iter().filter(|edit| edit.applies_to(source.frame)) {
        for &shot in &others {
            carry_edit(state, edit, shot);
        }
    }

    for pending in draft.pending.iter().filter(|pending| pending.frame.is_none_or(|frame| frame == source.frame)) {
        let is_for_tag = matches!(pending.input, Input::Tag { .. });
        for target in if is_for_tag { state.shown_targets() } else { state.targets() } {
            let carried = PendingText { frame: None, ..pending.clone() };
            change_draft(state, target.file, |draft, _| draft.set_pending(carried));
        }
    }
}

fn carry_edit(state: &mut State, original: &FrameEdit, to: Shot) {
    let carried = FrameEdit { frame: original.frame.map(|_| to.frame), edit: original.edit.clone() };
    let can_carry = match &carried.edit {
        Edit::SetTag { group, .. } | Edit::RemoveTag { group, .. } => {
            !belongs_to_one_frame(group) && state.arrangement.pairing.shown(to.file) == to.file
        }
        // A frame that has this shift already must not get it twice.
        Edit::ShiftTaken { .. } | Edit::ShiftYears { .. } => {
            !state.value(to, Field::Taken).is_empty() && !state.drafts.edits(&state.file(to).path).contains(&carried)
        }
        _ => true,
    };
    // An edit of all frames has reached the rest of its own file already, and goes to another file once.
    let is_own_file = state.current().is_some_and(|current| current.file == to.file);
    if can_carry && (original.frame.is_some() || !is_own_file) {
        add(state, Target { file: to.file, frame: carried.frame }, carried.edit);
    }
}
