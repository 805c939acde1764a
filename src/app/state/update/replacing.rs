//! Find and replace across the selection: its review, and the unsaved edits that it becomes.

use crate::app::state::State;
use crate::app::state::dialog::Dialog;
use crate::app::state::file::Shot;
use crate::app::state::replacing::{Change, ReplaceAction, ReplaceForm, Review};
use crate::app::state::update::editing::{self, TargetedEdit};
use crate::app::state::update::typing;
use crate::app::state::wording::counted;
use crate::edit::Edit;
use crate::metadata::{Field, Values};

pub(crate) fn open(state: &mut State) {
    typing::enter_keywords(state, &state.target_paths());
    state.dialogs.push(Dialog::Replace(Box::default()));
}

pub(crate) fn apply(state: &mut State, action: ReplaceAction) {
    let Some(Dialog::Replace(dialog)) = state.dialogs.last_mut() else { return };
    match action {
        ReplaceAction::Change(form) => {
            dialog.form = form;
            dialog.reviewed = None;
        }
        ReplaceAction::Apply if dialog.review.can_be_applied() => {
            let changes = std::mem::take(&mut dialog.review.changes);
            state.dialogs.pop();
            make(state, changes);
        }
        ReplaceAction::Apply => {}
    }
}

fn make(state: &mut State, changes: Vec<Change>) {
    state.notices.say(format!("Changed {}. Nothing is written until you save.", counted(changes.len(), "field")));
    let mut edits = Vec::new();
    for Change { shot, field, new, .. } in changes {
        edits.push(TargetedEdit { target: shot.into(), edit: Edit::Set { field, values: new } });
    }
    editing::make_each(state, edits);
}

/// Keeps the review true to what is typed, and to files that are read or changed meanwhile.
pub(crate) fn refresh(state: &mut State) {
    let revisions = Some([state.folder.revision, state.drafts.revision]);
    let Some(Dialog::Replace(dialog)) = state.dialogs.last() else { return };
    if dialog.reviewed == revisions {
        return;
    }

    let review = review(state, &dialog.form);
    if let Some(Dialog::Replace(dialog)) = state.dialogs.last_mut() {
        dialog.review = review;
        dialog.reviewed = revisions;
    }
}

fn review(state: &State, form: &ReplaceForm) -> Review {
    let mut review = Review::default();
    for shot in state.target_shots() {
        let file = state.file(shot);
        if file.is_unread() {
            review.unread += 1;
        } else if let Some(failure) = file.failure() {
            review.refusals.push(format!("{}: {failure}", file.name));
        } else {
            if state.arrangement.pairing.shown(shot.file) == shot.file {
                review.searched += 1;
            }
            search(state, form, shot, &mut review);
        }
    }
    review
}

fn search(state: &State, form: &ReplaceForm, shot: Shot, review: &mut Review) {
    if form.replacement.find.is_empty() {
        return;
    }
    for field in Field::all().filter(|&field| field.is_text() && form.field.is_none_or(|chosen| chosen == field)) {
        let old = state.value(shot, field);
        let replaced: Values = old.iter().map(|value| form.replacement.apply(value)).collect();
        if replaced == old {
            continue;
        }
        match field.values(replaced) {
            Ok(new) if new == old => {}
            Ok(new) => review.changes.push(Change { shot, field, old, new }),
            Err(fault) => review.refusals.push(format!("{}: {fault}", state.file(shot).name)),
        }
    }
}
