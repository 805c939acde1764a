//! Turns what the user does into drafts, for the photos that an edit should reach.

use super::App;
use super::model::drafts::Target;
use super::model::shelf::Shot;
use super::widgets::counted;
use crate::edit::Edit;
use crate::metadata::{Field, Values};
use eframe::egui;
use std::path::PathBuf;

/// The orientation after a quarter turn clockwise, by the orientation before. 9, unknown, counts as 1.
const TURNED_RIGHT: [u8; 10] = [6, 6, 7, 8, 5, 2, 3, 4, 1, 6];

impl App {
    /// The files that an edit reaches, each with the one frame that it is for, if not all.
    pub(super) fn targets(&self) -> Vec<(usize, Option<usize>)> {
        let Some(current) = self.shelf.current else { return Vec::new() };
        let mut items: Vec<usize> = match () {
            () if self.shelf.selected.len() > 1 => {
                self.shelf.order.iter().copied().filter(|item| self.shelf.selected.contains(item)).collect()
            }
            () if self.whole_burst => self.shelf.run().iter().map(|shot| shot.item).collect(),
            () => return vec![(current.item, Some(self.shelf.editable(current).frame))],
        };
        items.dedup();
        items.into_iter().map(|item| (item, None)).collect()
    }

    /// Each frame that an edit reaches.
    pub(super) fn target_shots(&self) -> Vec<Shot> {
        let frames = |(item, frame): (usize, Option<usize>)| {
            frame
                .map_or(0..self.shelf.items[item].editable_frames(), |frame| frame..frame + 1)
                .map(move |frame| Shot { item, frame })
        };
        self.targets().into_iter().flat_map(frames).collect()
    }

    pub(super) fn target_paths(&self) -> Vec<PathBuf> {
        self.targets().into_iter().map(|(item, _)| self.shelf.items[item].path.to_path_buf()).collect()
    }

    pub(super) fn has_unsaved_target(&self) -> bool {
        self.drafts.count() > 0
            && self.targets().into_iter().any(|(item, _)| self.drafts.has(&self.shelf.items[item].path))
    }

    /// A field as it will be once the drafts are saved.
    pub(super) fn value(&self, shot: Shot, field: Field) -> Values {
        self.drafts.value(&self.shelf.items[shot.item], self.shelf.editable(shot).frame, field)
    }

    pub(super) fn number(&self, shot: Shot, field: Field) -> Option<i8> {
        self.value(shot, field).first()?.parse().ok()
    }

    /// One undoable step. Steps that follow each other with the same `typing` field and targets are undone together.
    pub(super) fn edit_each(&mut self, edits: Vec<((usize, Option<usize>), Edit)>, typing: Option<Field>) {
        let edits =
            edits.into_iter().map(|((item, frame), edit)| (Target { item: &self.shelf.items[item], frame }, edit));
        self.drafts.apply(edits.collect(), typing, self.shelf.current.map(|shot| shot.frame));
    }

    pub(super) fn edit(&mut self, edit: Edit, typing: Option<Field>) {
        self.edit_each(self.targets().into_iter().map(|target| (target, edit.clone())).collect(), typing);
    }

    pub(super) fn undo(&mut self, is_redo: bool) {
        let Some((path, frame)) = self.drafts.undo(is_redo) else { return };
        // An undo that happened out of sight would be a puzzle.
        let shot = self
            .shelf
            .find(&path)
            .map(|item| Shot { item, frame: frame.unwrap_or(0).min(self.shelf.items[item].frames() - 1) });
        let targets = self.target_shots();
        shot.filter(|shot| !targets.contains(shot)).into_iter().for_each(|shot| self.go_to(shot));
    }

    pub(super) fn rate(&mut self, stars: i8) {
        let is_unreject =
            stars == -1 && self.shelf.current.is_some_and(|shot| self.number(shot, Field::Rating) == Some(-1));
        let values = if stars == 0 || is_unreject { Vec::new() } else { vec![stars.to_string()] };
        self.edit(Edit::Set { field: Field::Rating, values }, None);
    }

    pub(super) fn rotate(&mut self, clockwise: bool) {
        let turn = |shot: Shot| {
            let before = self.number(shot, Field::Orientation).unwrap_or(1).clamp(1, 9) as u8;
            let after = (0..if clockwise { 1 } else { 3 }).fold(before, |code, _| TURNED_RIGHT[usize::from(code)]);
            ((shot.item, Some(shot.frame)), Edit::Set { field: Field::Orientation, values: vec![after.to_string()] })
        };
        self.edit_each(self.target_shots().into_iter().map(turn).collect(), None);
    }

    pub(super) fn remove_private(&mut self, edit: Edit, what: &str) {
        let files: Vec<_> = self.targets().into_iter().map(|(item, _)| ((item, None), edit.clone())).collect();
        self.notices.say(format!(
            "The {what} will be removed from every frame of {} when you save.",
            counted(files.len(), "file")
        ));
        self.edit_each(files, None);
    }

    /// The words only: a rating, a time or an orientation belongs to one shot.
    pub(super) fn copy_fields(&mut self, ctx: &egui::Context) {
        let Some(shot) = self.shelf.current else { return };
        self.copied_fields = Field::all()
            .filter(|field| field.is_text())
            .map(|field| (field, self.value(shot, field)))
            .filter(|(_, values)| !values.is_empty())
            .collect();
        // The system sends a paste only when its own clipboard holds text.
        ctx.copy_text(
            self.copied_fields
                .iter()
                .map(|(field, values)| format!("{}: {}\n", field.homes().label, values.join("; ")))
                .collect(),
        );
        self.notices.say(format!("Copied {}.", counted(self.copied_fields.len(), "field")));
    }

    pub(super) fn paste_fields(&mut self) {
        let set = |target| {
            self.copied_fields
                .iter()
                .map(move |(field, values)| (target, Edit::Set { field: *field, values: values.clone() }))
        };
        self.edit_each(self.targets().into_iter().flat_map(set).collect(), None);
    }
}
