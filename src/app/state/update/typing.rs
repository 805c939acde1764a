//! Keystrokes in the boxes that edit a photo. Each one lands in a draft at once: as an edit while the box is valid,
//! and otherwise as pending text.

use crate::app::state::State;
use crate::app::state::action::EditAction;
use crate::app::state::agreement::Agreement;
use crate::app::state::draft::{Draft, Input, KEYWORD_SEPARATORS, PendingText, parse_keywords};
use crate::app::state::file::{Shot, Target};
use crate::app::state::form::{FormSource, commonest_first};
use crate::app::state::pair_facts;
use crate::app::state::update::editing::{self, TargetedEdit};
use crate::app::state::update::turning;
use crate::captioning::keyword_list::{self, Completion};
use crate::edit::{Edit, FrameEdit};
use crate::metadata::Field;
use std::path::PathBuf;

pub(crate) fn apply(state: &mut State, action: EditAction) {
    match action {
        EditAction::Type(Field::Keywords, text) => type_keyword(state, &text),
        EditAction::Type(field, text) => type_field(state, field, text),
        EditAction::EnterKeyword => enter_keywords(state, &state.target_paths()),
        EditAction::TakeCompletion(completion) => take_completion(state, &completion),
        EditAction::RemoveKeyword(word) => remove_keyword(state, &word),
        EditAction::Make(edit) => make(state, &edit),
        EditAction::DiscardFile(path) => editing::discard(state, vec![path]),
        EditAction::DiscardPart(path, part) => editing::discard_part(state, &path, part),
    }
}

fn make(state: &mut State, edit: &Edit) {
    if let Edit::Set { field: Field::Orientation, values } = edit
        && let Ok(code) = values.concat().parse()
    {
        turning::set_orientation(state, code);
    } else {
        editing::make(state, edit);
    }
}

pub(crate) fn begin_keystroke(state: &mut State, input: &Input, targets: &[Target]) {
    let frame = editing::frame_on_show(state);
    state.drafts.begin_keystroke(input, state.folder.paths_of(targets), frame);
}

fn type_field(state: &mut State, field: Field, text: String) {
    let input = state.form.input(field);
    let shown = state.shown_targets();
    let unread = match shown[..] {
        [only] if state.folder.files[only.file].is_unread() => Some(only),
        _ => None,
    };
    // Text for an unread photo is not whole until it has met what the photo holds. Its companions get it then.
    let targets = if unread.is_some() { shown.clone() } else { state.targets() };
    if !state.drafts.is_typing_in(&input) {
        state.form.began_mixed = state.form.get(field).is_mixed;
    }
    begin_keystroke(state, &input, &targets);

    // Photos that differed get their own unsaved values back, whenever the box holds nothing to replace them with.
    let began_mixed = state.form.began_mixed;
    if began_mixed {
        state.drafts.rewind_step();
    }
    for &target in &targets {
        match field.parse(&text).and_then(|values| field.entered(values)) {
            Ok(values) if values.is_empty() && began_mixed => clear_pending(state, target, &input),
            Ok(values) => editing::add(state, target, state.form.edit(field, values)),
            Err(fault) => {
                if !began_mixed {
                    withdraw(state, target, &input);
                }
                hold(state, target, &input, &text, Some(fault.to_string()));
            }
        }
    }

    if let Some(only) = unread {
        editing::change_draft(state, only.file, |draft, _| draft.typed_unseen.push(field));
    } else if let [only] = shown[..] {
        spare_companions(state, only, field);
    }
    state.form.boxes.entry(field).or_default().text = text;
}

/// Typing that leaves a box as it was changes nothing, even in a companion that holds something else.
fn spare_companions(state: &mut State, shown: Target, field: Field) {
    if state.is_box_edited(Shot { file: shown.file, frame: shown.frame.unwrap_or(0) }, field) {
        return;
    }
    let input = state.form.input(field);
    for companion in state.companion_targets(shown).collect::<Vec<_>>() {
        withdraw(state, companion, &input);
    }
}

/// Gives a file's companions what was typed into these fields before the file was read.
pub(crate) fn share_early_text(state: &mut State, file: usize, fields: &[Field]) {
    for FrameEdit { frame, edit } in state.drafts.edits(&state.folder.files[file].path).to_vec() {
        if matches!(&edit, Edit::Set { field, .. } | Edit::Translate { field, .. } if fields.contains(field)) {
            for companion in state.companion_targets(Target { file, frame }).collect::<Vec<_>>() {
                editing::add(state, companion, edit.clone());
            }
        }
    }
}

pub(crate) fn withdraw(state: &mut State, target: Target, input: &Input) {
    editing::change_draft(state, target.file, |draft, _| draft.withdraw(target.frame, input));
}

pub(crate) fn clear_pending(state: &mut State, target: Target, input: &Input) {
    editing::change_draft(state, target.file, |draft, _| draft.clear_pending(target.frame, input));
}

/// Keeps text that is no edit with its photo.
pub(crate) fn hold(state: &mut State, target: Target, input: &Input, text: &str, error: Option<String>) {
    let pending = PendingText { frame: target.frame, input: input.clone(), text: text.into(), error };
    editing::change_draft(state, target.file, |draft, _| draft.set_pending(pending));
}

/// All up to the last semicolon is entered, and the rest is the next keyword's beginning.
fn type_keyword(state: &mut State, text: &str) {
    if state.form.get(Field::Keywords).text.is_empty() {
        state.form.vocabulary = keywords_in_use(state);
    }

    let mut rest = text;
    if let Some((finished, begun)) = text.rsplit_once(KEYWORD_SEPARATORS)
        && parse_keywords(finished).is_ok()
    {
        hold_keyword(state, finished);
        enter_keywords(state, &state.target_paths());
        rest = begun.trim_start();
        if rest.is_empty() {
            return;
        }
    }
    hold_keyword(state, rest);
    if rest == text {
        state.form.boxes.entry(Field::Keywords).or_default().text = text.into();
    }
}

fn hold_keyword(state: &mut State, text: &str) {
    let input = Input::Field(Field::Keywords);
    let targets = state.targets();
    let error = parse_keywords(text).err().map(|fault| fault.to_string());
    begin_keystroke(state, &input, &targets);
    for target in targets {
        if text.trim().is_empty() {
            clear_pending(state, target, &input);
        } else {
            hold(state, target, &input, text, error.clone());
        }
    }
}

fn take_completion(state: &mut State, Completion { keyword, path, .. }: &Completion) {
    let input = Input::Field(Field::Keywords);
    let targets = state.targets();
    begin_keystroke(state, &input, &targets);
    for target in targets {
        clear_pending(state, target, &input);
        editing::add(state, target, Edit::AddItems { field: Field::Keywords, values: vec![keyword.clone()] });
        editing::add(state, target, Edit::AddItems { field: Field::KeywordPaths, values: vec![path.clone()] });
    }
    state.drafts.end_typing();
}

/// A path that came with the keyword, and is not saved yet, goes with it. A save sees to those in the file.
fn remove_keyword(state: &mut State, word: &str) {
    let mut edits = Vec::new();
    for target in state.targets() {
        let edit = Edit::RemoveItems { field: Field::Keywords, values: vec![word.into()] };
        edits.push(TargetedEdit { target, edit });
    }
    for shot in state.target_shots().into_iter().filter(|&shot| state.is_edited(shot, Field::KeywordPaths)) {
        let mut values = state.value(shot, Field::KeywordPaths);
        values.retain(|path| keyword_list::last_level(path) == word);
        if !values.is_empty() {
            let edit = Edit::RemoveItems { field: Field::KeywordPaths, values };
            edits.push(TargetedEdit { target: shot.into(), edit });
        }
    }
    editing::make_each(state, edits);
}

/// Adds the keywords that were typed for these files and not yet entered.
pub(crate) fn enter_keywords(state: &mut State, paths: &[PathBuf]) {
    for path in paths {
        if !state.drafts.get(path).is_some_and(Draft::has_keyword_to_enter) {
            continue;
        }
        match state.folder.find(path) {
            Some(file) => editing::change_draft(state, file, Draft::enter_keywords),
            None => state.drafts.change(path, |draft| draft.enter_keywords(None)),
        }
        state.drafts.end_typing();
    }
}

fn form_source(state: &State) -> FormSource {
    FormSource {
        current: state.current(),
        whole_burst: state.whole_burst,
        folder_revision: state.folder.revision,
        selection_revision: state.selection.revision,
        drafts_revision: state.drafts.revision,
    }
}

/// Fills the boxes anew if the photos or their drafts have changed.
pub(crate) fn refresh_form(state: &mut State) {
    if state.form.source == Some(form_source(state)) {
        return;
    }
    let targets = state.shown_targets();
    if targets != state.form.targets {
        leave_targets(state);
        state.form.targets = targets;
    }

    let is_same_photo = state.form.source.is_some_and(|source| source.current == state.current());
    let shown = state.shots_of(&state.form.targets);
    let shots = state.target_shots();
    let agreement = Agreement::among(state, &box_sources(state, &shown, &shots));
    for field in Field::all() {
        let pending = shared_pending(state, &shown, &state.form.input(field)).cloned();
        state.form.boxes.entry(field).or_default().fill(
            field,
            agreement.shared(field),
            pending.as_ref(),
            is_same_photo,
        );
    }
    state.form.keywords = agreement.keywords();
    state.form.languages = state.languages_of(&shots);
    state.form.reaches_companions = shots.len() > shown.len();
    state.form.unsaved_photos = pair_facts::photo_count(state, state.drafts.iter().map(|(path, _)| path.as_path()));
    state.form.source = Some(form_source(state));
}

/// One photo's boxes hold what its file on show does, and Describe says where the others differ. With several photos
/// nothing says so, and a companion that differs makes the box mixed.
fn box_sources(state: &State, shown: &[Shot], all: &[Shot]) -> Vec<Shot> {
    if state.form.targets.len() == 1 {
        return shown.to_vec();
    }
    let is_shown = |shot: Shot| state.arrangement.pairing.shown(shot.file) == shot.file;
    all.iter().copied().filter(|&shot| is_shown(shot) || state.folder.frame(shot).is_some()).collect()
}

fn leave_targets(state: &mut State) {
    enter_keywords(state, &state.drafts.paths_where(Draft::has_keyword_to_enter));
    state.drafts.end_typing();
    state.tags.typed = None;
}

/// The pending text that all of these have, leaving aside files that cannot be read and so were given none.
fn shared_pending<'a>(state: &'a State, shots: &[Shot], input: &Input) -> Option<&'a PendingText> {
    let mut shared: Option<&PendingText> = None;
    for &shot in shots {
        let file = state.file(shot);
        match state.drafts.get(&file.path).and_then(|draft| draft.pending_in(shot.frame, input)) {
            Some(pending) if shared.is_none_or(|shared| shared.text == pending.text) => shared = Some(pending),
            None if file.failure().is_some() => {}
            _ => return None,
        }
    }
    shared
}

/// A folder may have 50,000 files, so only the edited ones' keywords are copied.
fn keywords_in_use(state: &State) -> Vec<String> {
    let mut edited = Vec::new();
    let mut stored = Vec::new();
    for file in &state.folder.files {
        if state.drafts.has(&file.path) {
            edited.extend(state.drafts.value(file, 0, Field::Keywords));
        } else if let Some(frame) = file.summary().and_then(|summary| summary.frames.first()) {
            stored.extend(frame.fields.get(Field::Keywords));
        }
    }
    commonest_first(stored.into_iter().chain(&edited))
}
