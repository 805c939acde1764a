//! The drafts of all files, whatever folder is open, with undo and redo.

use crate::app::state::draft::{Draft, Hindrance, Input, value_after};
use crate::app::state::file::PhotoFile;
use crate::app::state::folder::Moves;
use crate::edit::FrameEdit;
use crate::library::folder::natural_key;
use crate::library::job::Job;
use crate::metadata::{Field, Values};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

const MOST_STEPS: usize = 200;

struct Snapshot {
    path: PathBuf,
    draft: Option<Draft>,
}

/// What some files' drafts were before a step.
struct Step {
    before: Vec<Snapshot>,
    /// The frame that was on show.
    frame: usize,
}

/// Where an undo or a redo had its effect.
pub(crate) struct Undone {
    pub path: PathBuf,
    pub frame: usize,
}

#[derive(Default)]
pub(crate) struct Drafts {
    files: HashMap<PathBuf, Draft>,
    undo: Vec<Step>,
    redo: Vec<Step>,
    /// The box whose keystrokes make up the last step, while more may join it.
    typing_in: Option<Input>,
    /// Changes with any draft.
    pub revision: u64,
    /// Changes only with what the user does, and not with a save.
    pub user_revision: u64,
}

impl Drafts {
    /// How many files have unsaved work.
    #[cfg(test)]
    pub(crate) fn count(&self) -> usize {
        self.files.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    pub(crate) fn has(&self, path: &Path) -> bool {
        self.files.contains_key(path)
    }

    pub(crate) fn get(&self, path: &Path) -> Option<&Draft> {
        self.files.get(path)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&PathBuf, &Draft)> {
        self.files.iter()
    }

    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        self.paths_where(|_| true)
    }

    pub(crate) fn paths_where(&self, is_wanted: impl Fn(&Draft) -> bool) -> Vec<PathBuf> {
        let wanted = self.files.iter().filter(|(_, draft)| is_wanted(draft));
        let mut paths: Vec<PathBuf> = wanted.map(|(path, _)| path.clone()).collect();
        paths.sort_by_cached_key(|path| natural_key(path));
        paths
    }

    /// The files that wait for the answer to a question.
    pub(crate) fn in_question(&self) -> impl Iterator<Item = &Path> {
        let waiting = self.files.iter().filter(|(_, draft)| draft.hindrance == Some(Hindrance::Question));
        waiting.map(|(path, _)| path.as_path())
    }

    pub(crate) fn question_count(&self) -> usize {
        self.in_question().count()
    }

    pub(crate) fn edits(&self, path: &Path) -> &[FrameEdit] {
        self.get(path).map_or(&[], |draft| &draft.edits)
    }

    pub(crate) fn value(&self, file: &PhotoFile, frame: usize, field: Field) -> Values {
        value_after(self.edits(&file.path), file.summary(), frame, field)
    }

    /// None if there is nothing to write.
    pub(crate) fn job(&self, path: &Path) -> Option<Job> {
        let draft = self.get(path).filter(|draft| !draft.edits.is_empty())?;
        Some(Job {
            path: path.to_owned(),
            edits: draft.edits.clone(),
            charset: draft.charset,
            seen: draft.seen,
            ..Job::default()
        })
    }

    /// A draft exists only while it holds something.
    pub(crate) fn change(&mut self, path: &Path, change: impl FnOnce(&mut Draft)) {
        let mut draft = self.files.remove(path).unwrap_or_default();
        change(&mut draft);
        if !draft.is_empty() {
            self.files.insert(path.to_owned(), draft);
        }
        self.revision += 1;
    }

    /// Whatever happens to these files' drafts from now on is undone together.
    pub(crate) fn begin_step(&mut self, paths: Vec<PathBuf>, frame: usize) {
        let before = paths.into_iter().map(|path| Snapshot { draft: self.files.get(&path).cloned(), path }).collect();
        self.undo.push(Step { before, frame });
        if self.undo.len() > MOST_STEPS {
            self.undo.remove(0);
        }
        self.redo.clear();
        self.typing_in = None;
        self.user_revision += 1;
    }

    /// As [`Self::begin_step`], but keystrokes in one box that follow each other are one step.
    pub(crate) fn begin_keystroke(&mut self, input: &Input, paths: Vec<PathBuf>, frame: usize) {
        if !self.is_typing_in(input) {
            self.begin_step(paths, frame);
            self.typing_in = Some(input.clone());
        } else {
            self.widen_step(paths);
        }
    }

    /// A photo may gain a file while it is being typed in.
    fn widen_step(&mut self, paths: Vec<PathBuf>) {
        let Some(step) = self.undo.last_mut() else { return };
        if step.before.iter().map(|snapshot| snapshot.path.as_os_str()).eq(paths.iter().map(|path| path.as_os_str())) {
            return;
        }
        let known: HashSet<PathBuf> = step.before.iter().map(|snapshot| snapshot.path.clone()).collect();
        for path in paths.into_iter().filter(|path| !known.contains(path)) {
            step.before.push(Snapshot { draft: self.files.get(&path).cloned(), path });
        }
    }

    pub(crate) fn is_typing_in(&self, input: &Input) -> bool {
        self.typing_in.as_ref() == Some(input)
    }

    pub(crate) fn end_typing(&mut self) {
        self.typing_in = None;
    }

    /// Takes back all of the last step so far, and leaves it open.
    pub(crate) fn rewind_step(&mut self) {
        let Some(step) = self.undo.last() else { return };
        for Snapshot { path, draft } in &step.before {
            match draft {
                Some(draft) => self.files.insert(path.clone(), draft.clone()),
                None => self.files.remove(path),
            };
        }
        self.revision += 1;
    }

    pub(crate) fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub(crate) fn undo(&mut self) -> Option<Undone> {
        let step = self.undo.pop()?;
        let reverse = self.restore(step);
        self.redo.push(reverse);
        self.redo.last()?.place()
    }

    pub(crate) fn redo(&mut self) -> Option<Undone> {
        let step = self.redo.pop()?;
        let reverse = self.restore(step);
        self.undo.push(reverse);
        self.undo.last()?.place()
    }

    /// Returns the step that takes this back.
    fn restore(&mut self, mut step: Step) -> Step {
        for snapshot in &mut step.before {
            snapshot.draft = match snapshot.draft.take() {
                Some(draft) => self.files.insert(snapshot.path.clone(), draft),
                None => self.files.remove(&snapshot.path),
            };
        }
        self.typing_in = None;
        self.revision += 1;
        self.user_revision += 1;
        step
    }

    /// Undoing past a save would bring back edits to a file that is no longer the same.
    pub(crate) fn forget_steps(&mut self, paths: &HashSet<&Path>) {
        let is_forgotten = |snapshot: &Snapshot| paths.contains(snapshot.path.as_path());
        if self.undo.last().is_some_and(|step| step.before.iter().any(is_forgotten)) {
            self.typing_in = None;
        }
        for steps in [&mut self.undo, &mut self.redo] {
            for step in steps.iter_mut() {
                step.before.retain(|snapshot| !is_forgotten(snapshot));
            }
            steps.retain(|step| !step.before.is_empty());
        }
    }

    /// Moves drafts and their steps with their files. A move that would bury another draft is taken out of `moves`.
    pub(crate) fn follow(&mut self, moves: &mut Moves) {
        while let Some(blocked) = self.find_blocked(moves) {
            moves.remove(&blocked);
        }
        if moves.is_empty() {
            return;
        }

        let replaced = moves.values().filter(|to| !moves.contains_key(*to)).map(PathBuf::as_path).collect();
        self.forget_steps(&replaced);
        let moved = |path: &PathBuf| moves.get(path).unwrap_or(path).clone();
        self.files = self.files.drain().map(|(path, draft)| (moved(&path), draft)).collect();
        for snapshot in self.undo.iter_mut().chain(&mut self.redo).flat_map(|step| &mut step.before) {
            snapshot.path = moved(&snapshot.path);
        }
        self.revision += 1;
    }

    fn find_blocked(&self, moves: &Moves) -> Option<PathBuf> {
        let (from, _) = moves.iter().find(|(_, to)| self.has(to) && !moves.contains_key(*to))?;
        Some(from.clone())
    }
}

impl Step {
    fn place(&self) -> Option<Undone> {
        Some(Undone { path: self.before.first()?.path.clone(), frame: self.frame })
    }
}
