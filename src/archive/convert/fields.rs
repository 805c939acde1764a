//! Gives a new file its source's fields by an ordinary plan, so that each goes to the homes that its format has.

use crate::archive::check::check;
use crate::edit::{Destination, Edit, FrameEdit, Plan};
use crate::error::{Fault, Result};
use crate::metadata::{Field, Values};
use crate::photo::{Frame, Photo};

/// A field's values as a save would take them. None if no save would.
pub(super) fn values_to_write(frame: &Frame, field: Field) -> Option<Values> {
    let is_unwritable = |character: char| character.is_control() && !matches!(character, '\n' | '\t');
    let texts = frame.fields.get(field).iter().map(|text| text.replace(is_unwritable, " "));
    field.values(texts).ok().filter(|values| !values.is_empty())
}

/// Sets those of `fields` that `new` does not show yet. One that it cannot take is left out.
pub(super) fn complete(new: Photo, source: &Frame, fields: &[Field]) -> Result<Photo> {
    let mut edits = Vec::new();
    for &field in fields.iter().filter(|&&field| field != Field::Orientation) {
        let is_there = new.frames.first().is_some_and(|frame| frame.fields.get(field) == source.fields.get(field));
        if !is_there && let Some(values) = values_to_write(source, field) {
            edits.push(FrameEdit { frame: Some(0), edit: Edit::Set { field, values } });
        }
    }
    if edits.is_empty() {
        return Ok(new);
    }
    if let Some(whole) = edited(&new, &edits)? {
        return Ok(whole);
    }

    let mut taken = Vec::new();
    let mut best = new.clone();
    for edit in edits {
        taken.push(edit);
        match edited(&new, &taken)? {
            Some(better) => best = better,
            None => taken.truncate(taken.len() - 1),
        }
    }
    Ok(best)
}

/// None if the edits are refused, or would add an error.
fn edited(photo: &Photo, edits: &[FrameEdit]) -> Result<Option<Photo>> {
    let plan = match Plan::to(Destination::Copy, photo, edits) {
        Ok(plan) => plan,
        // Copied data is still read from the source, which reports a failed read only once.
        Err(Fault::Io(error)) => return Err(error.into()),
        Err(_) => return Ok(None),
    };
    let edited = Photo::from_source(plan.photo_bytes(photo))?;
    let errors = check(&edited, None).errors();
    let adds_an_error = errors > 0 && errors > check(photo, None).errors();
    Ok(if adds_an_error { None } else { Some(edited) })
}
