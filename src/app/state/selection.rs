//! The current shot, and the selected files.

use crate::app::state::arrangement::Arrangement;
use crate::app::state::file::Shot;
use std::collections::HashSet;

/// What selecting one file selects.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unit {
    File,
    /// All that its cell in the grid stands for.
    Stack,
}

#[derive(Default)]
pub(crate) struct Selection {
    pub current: Option<Shot>,
    /// Whether the last move was towards the start, which is where the next is expected to go.
    pub went_back: bool,
    files: HashSet<usize>,
    anchor: Option<usize>,
    /// Changes with the selected files, or their order.
    pub revision: u64,
}

impl Selection {
    pub(crate) fn count(&self) -> usize {
        self.files.len()
    }

    pub(crate) fn has_several(&self) -> bool {
        self.files.len() > 1
    }

    pub(crate) fn contains(&self, file: usize) -> bool {
        self.files.contains(&file)
    }

    pub(crate) fn in_order(&self, arrangement: &Arrangement) -> impl Iterator<Item = usize> {
        arrangement.order.iter().copied().filter(|&file| self.contains(file))
    }

    /// Where a range starts.
    pub(crate) fn anchor(&self, arrangement: &Arrangement) -> Option<usize> {
        match self.anchor {
            Some(file) if arrangement.place(file).is_some() => Some(file),
            _ => self.current.map(|shot| shot.file),
        }
    }

    pub(crate) fn select_current(&mut self, arrangement: &Arrangement, unit: Unit) {
        self.select_range(arrangement, self.current.map(|shot| shot.file), unit);
    }

    /// Selects from `anchor` to the current file.
    pub(crate) fn select_range(&mut self, arrangement: &Arrangement, anchor: Option<usize>, unit: Unit) {
        let mut places = Vec::new();
        for end in [anchor, self.current.map(|shot| shot.file)].into_iter().flatten() {
            places.extend(files_of(arrangement, end, unit).into_iter().filter_map(|file| arrangement.place(file)));
        }

        self.files.clear();
        if let (Some(&first), Some(&last)) = (places.iter().min(), places.iter().max()) {
            self.files.extend(&arrangement.order[first..=last]);
        }
        self.anchor = anchor;
        self.revision += 1;
    }

    /// The last selected file stays selected.
    pub(crate) fn toggle(&mut self, arrangement: &Arrangement, file: usize, unit: Unit) {
        let toggled = files_of(arrangement, file, unit);
        if !self.contains(file) {
            self.files.extend(toggled);
        } else if self.files.iter().any(|other| !toggled.contains(other)) {
            self.files.retain(|other| !toggled.contains(other));
            let first = self.in_order(arrangement).next();
            self.current = first.map(Shot::first);
        }
        self.anchor = Some(file);
        self.revision += 1;
    }

    pub(crate) fn select_all(&mut self, arrangement: &Arrangement) {
        self.files = arrangement.order.iter().copied().collect();
        self.revision += 1;
    }

    /// Keeps each photo on show as its file on show, and drops the rest. If that is the current file, the one that is now at `old_place` takes over.
    pub(crate) fn keep_shown(&mut self, arrangement: &Arrangement, old_place: usize) {
        let shown = self.files.iter().map(|&file| arrangement.pairing.shown(file));
        self.files = shown.filter(|&file| arrangement.place(file).is_some()).collect();
        self.anchor = self.anchor.map(|file| arrangement.pairing.shown(file));
        self.revision += 1;
        if self.current.is_none_or(|shot| arrangement.place(shot.file).is_none()) {
            let file = arrangement.order.get(old_place).or(arrangement.order.last());
            self.current = file.copied().map(Shot::first);
            self.select_current(arrangement, Unit::File);
        }
    }
}

fn files_of(arrangement: &Arrangement, file: usize, unit: Unit) -> Vec<usize> {
    match unit {
        Unit::File => vec![file],
        Unit::Stack => arrangement.stack_of(file).to_vec(),
    }
}
