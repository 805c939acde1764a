//! Opens single tags, and edits them. As in any box, a valid value is an edit from the keystroke that makes it.
//! Tags differ between a raw file and its JPEG, so these edits leave companions alone.

use crate::app::state::State;
use crate::app::state::action::TagAction;
use crate::app::state::command::Tab;
use crate::app::state::draft::Input;
use crate::app::state::effect::{FocusTarget, Request};
use crate::app::state::file::{Shot, Target};
use crate::app::state::tags::{self, EditableTag, TagChange, TagName, TypedValue};
use crate::app::state::update::editing::{self, TargetedEdit};
use crate::app::state::update::{navigation, typing};
use crate::edit::Edit;
use crate::photo::listing;

pub(crate) fn apply(state: &mut State, action: TagAction) {
    match action {
        TagAction::Search(text) => state.tags.search = text,
        TagAction::SearchToAdd(text) => state.tags.add_search = text,
        TagAction::Open(name) => open(state, Some(name)),
        TagAction::Reveal(name) => reveal(state, name),
        TagAction::RevealIn(shot, name) => {
            navigation::go_to(state, shot);
            navigation::show_tab(state, Tab::Tags);
            state.tags.search.clear();
            reveal(state, name);
        }
        TagAction::Add(name) => {
            open(state, Some(name));
            state.request(Request::Focus(FocusTarget::TagValue));
        }
        TagAction::Close => open(state, None),
        TagAction::Type { tag, text, is_as_stored } => type_value(state, &tag, text, is_as_stored),
        TagAction::Remove(tag) => remove(state, &tag),
        TagAction::RemoveItem(paths) => remove_item(state, &paths),
        TagAction::KeepAsItWas(tag) => keep_as_it_was(state, &tag),
    }
}

fn open(state: &mut State, name: Option<TagName>) {
    state.tags.opened = name;
    state.tags.typed = None;
}

fn reveal(state: &mut State, name: TagName) {
    open(state, Some(name));
    state.request(Request::ScrollToOpenedTag);
}

fn targets(state: &State, tag: &EditableTag) -> Vec<Target> {
    let is_single_tag = matches!(tag.input(), Input::Tag { .. });
    match state.current() {
        Some(shot) if is_single_tag && tags::belongs_to_one_frame(&tag.row.group) => {
            vec![state.folder.editable(shot).into()]
        }
        _ => state.shown_targets(),
    }
}

fn type_value(state: &mut State, tag: &EditableTag, text: String, is_as_stored: bool) {
    let input = tag.input();
    let targets = targets(state, tag);
    typing::begin_keystroke(state, &input, &targets);

    // Other frames may hold other values, and a save is about to change what this one holds.
    let is_one_frame = matches!(targets[..], [Target { frame: Some(_), .. }]);
    let changes_nothing = is_as_stored && is_one_frame && !state.saves.is_running;
    for target in targets {
        match tag.edit_for(&text) {
            _ if changes_nothing => {
                typing::withdraw(state, target, &input);
                typing::clear_pending(state, target, &input);
            }
            Ok(edit) => editing::add(state, target, edit),
            Err(fault) => {
                typing::withdraw(state, target, &input);
                typing::hold(state, target, &input, &text, Some(fault.to_string()));
            }
        }
    }
    state.tags.typed = Some(TypedValue { text, user_revision: state.drafts.user_revision });
}

fn remove(state: &mut State, tag: &EditableTag) {
    let edit = Edit::RemoveTag { group: tag.row.group.clone(), tag: tags::key(&tag.row) };
    let targets = match state.current() {
        Some(shot) if tags::belongs_to_one_frame(&tag.row.group) => vec![state.folder.editable(shot).into()],
        _ => state.shown_targets(),
    };
    editing::make_each(state, targets.into_iter().map(|target| TargetedEdit { target, edit: edit.clone() }).collect());
    if tags::is_unknown(&tag.row) {
        state.notices.say("Cutline will list this unknown tag and ask again when you save.".into());
    }
}

/// The item goes with its last member, so the other items keep their numbers until the save.
fn remove_item(state: &mut State, paths: &[String]) {
    let mut edits = Vec::new();
    for target in state.shown_targets() {
        for path in paths {
            edits
                .push(TargetedEdit { target, edit: Edit::RemoveTag { group: listing::XMP.into(), tag: path.clone() } });
        }
    }
    editing::make_each(state, edits);
}

fn keep_as_it_was(state: &mut State, tag: &EditableTag) {
    let input = tag.input();
    let targets = targets(state, tag);
    state.drafts.begin_step(state.folder.paths_of(&targets), editing::frame_on_show(state));
    for target in targets {
        typing::withdraw(state, Target::whole_file(target.file), &input);
        typing::clear_pending(state, target, &input);
    }
}

/// What the tag editor's box shows.
pub(crate) struct TagBox {
    pub text: String,
    pub error: Option<String>,
}

pub(crate) fn tag_box(state: &State, shot: Shot, tag: &EditableTag) -> TagBox {
    let path = &state.file(shot).path;
    let frame = state.folder.editable(shot).frame;
    if let Some(pending) = state.drafts.get(path).and_then(|draft| draft.pending_in(frame, &tag.input()))
        && pending.error.is_some()
    {
        return TagBox { text: pending.text.clone(), error: pending.error.clone() };
    }

    let text = match (&state.tags.typed, tags::unsaved_change(state.drafts.edits(path), frame, &tag.row)) {
        (Some(typed), _) if typed.user_revision == state.drafts.user_revision => typed.text.clone(),
        (_, Some(TagChange::Set(text))) => text,
        _ => tags::editable_text(&tag.row),
    };
    TagBox { text, error: None }
}
