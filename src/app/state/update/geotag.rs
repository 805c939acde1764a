//! Geotag from a track: choosing tracks, keeping the review true, and the unsaved edits that it becomes.

use crate::app::state::State;
use crate::app::state::chooser::{PathUse, Wanted};
use crate::app::state::dialog::Dialog;
use crate::app::state::effect::Task;
use crate::app::state::geotag::{ChosenTrack, GeotagAction, GeotagDialog, GeotagForm, Outcome, Review};
use crate::app::state::geotag_review;
use crate::app::state::scope::Scope;
use crate::app::state::update::asking;
use crate::app::state::update::editing::{self, TargetedEdit};
use crate::library::track::placing;
use std::path::PathBuf;

/// A track is seldom for one photo, so without a selection it is for all on show.
pub(crate) fn open(state: &mut State) {
    let scope = if state.selection.has_several() { Scope::Selected } else { Scope::Shown };
    let form = GeotagForm::new(scope);
    let dialog = GeotagDialog { form, tracks: Vec::new(), review: Review::default(), reviewed: None };
    state.dialogs.push(Dialog::Geotag(Box::new(dialog)));
}

/// A track may be read while the file dialog lies on top.
fn dialog_of(state: &mut State) -> Option<&mut GeotagDialog> {
    state.dialogs.iter_mut().find_map(|dialog| match dialog {
        Dialog::Geotag(dialog) => Some(&mut **dialog),
        _ => None,
    })
}

pub(crate) fn apply(state: &mut State, action: GeotagAction) {
    let Some(dialog) = dialog_of(state) else { return };
    dialog.reviewed = None;
    match action {
        GeotagAction::Change(form) => dialog.form = form,
        GeotagAction::ChooseTracks => {
            let wanted = Wanted::Files { title: "Choose a GPX track", endings: &["gpx"] };
            asking::for_paths(state, wanted, PathUse::Tracks);
        }
        GeotagAction::AddTypedTrack => {
            let typed = std::mem::take(&mut dialog.form.typed_track);
            add_typed_track(state, &typed);
        }
        GeotagAction::AddTracks(paths) => add_tracks(state, paths),
        GeotagAction::RemoveTrack(path) => dialog.tracks.retain(|track| track.path != path),
        GeotagAction::TrackRead { path, reading } => {
            if let Some(track) = dialog.tracks.iter_mut().find(|track| track.path == path) {
                track.reading = Some(reading);
            }
        }
        GeotagAction::Apply => make_edits(state),
    }
}

fn add_typed_track(state: &mut State, typed: &str) {
    if let Some(path) = state.path_meant(typed) {
        add_tracks(state, vec![path]);
    }
}

pub(crate) fn add_tracks(state: &mut State, paths: Vec<PathBuf>) {
    let Some(dialog) = dialog_of(state) else { return };
    dialog.tracks.retain(|track| !paths.contains(&track.path) && !matches!(track.reading, Some(Err(_))));
    dialog.tracks.extend(paths.iter().map(|path| ChosenTrack { path: path.clone(), reading: None }));
    dialog.reviewed = None;
    for path in paths {
        state.start(Task::ReadTrack(path));
    }
}

fn make_edits(state: &mut State) {
    let is_ready = |dialog: &mut Dialog| matches!(dialog, Dialog::Geotag(dialog) if dialog.can_be_applied());
    let Some(Dialog::Geotag(dialog)) = state.dialogs.pop_if(is_ready) else { return };

    let review = &dialog.review;
    let mut edits = Vec::new();
    for row in &review.rows {
        let Some(position) = row.outcome.new_position() else { continue };
        for &shot in &row.shots {
            edits.push(TargetedEdit { target: shot.into(), edit: placing::edit_for(position) });
        }
    }
    editing::make_each(state, edits);

    let placed = review.count(Outcome::is_change);
    let all = review.size_in_words();
    let photos = if placed == review.rows.len() { all } else { format!("{placed} of {all}") };
    state.notices.say(format!("Placed {photos}. Nothing is written until you save."));
}

/// Keeps the review true to what is typed, and to files that are read or changed meanwhile.
pub(crate) fn refresh(state: &mut State) {
    let revisions = Some([state.folder.revision, state.drafts.revision, state.selection.revision]);
    let Some(Dialog::Geotag(dialog)) = state.dialogs.last() else { return };
    if dialog.reviewed == revisions {
        return;
    }

    let review = geotag_review::review(state, dialog);
    if let Some(dialog) = dialog_of(state) {
        dialog.review = review;
        dialog.reviewed = revisions;
    }
}
