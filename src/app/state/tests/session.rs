//! A state whose tasks run on real files, but only when the test says so.

use crate::app::state::State;
use crate::app::state::action::{Action, EditAction, FolderAction};
use crate::app::state::effect::{Effect, Task, Timer};
use crate::app::workers::environment::{Environment, Folders, Outbox, Waker};
use crate::app::workers::tasks;
use crate::decode::Progress;
use crate::metadata::Field;
use crate::photo::Photo;
use crate::platform::trash::FolderTrash;
use crate::testing::fixtures::{edited, plain_jpeg, set};
use std::fs;
use std::path::PathBuf;
use std::sync::Arc;
use tempfile::TempDir;

pub(crate) struct Session {
    pub state: State,
    /// Started and not yet done, oldest first.
    pub tasks: Vec<Task>,
    pub home: TempDir,
    environment: Environment,
}

pub(crate) fn captioned(caption: &str) -> Vec<u8> {
    edited(&plain_jpeg(), &[set(Field::Caption, caption)])
}

impl Session {
    /// Opens a folder of photos with these captions, named `0.jpg`, `1.jpg` and so on, and reads them.
    pub(crate) fn with_captions(captions: &[&str]) -> Self {
        Self::on(&captions.iter().map(|caption| captioned(caption)).collect::<Vec<_>>())
    }

    pub(crate) fn on(files: &[Vec<u8>]) -> Self {
        let mut session = Self::listed(files);
        session.finish();
        session
    }

    /// Opens a folder of these files, and reads them.
    pub(crate) fn named(files: &[(&str, Vec<u8>)]) -> Self {
        let mut session = Self::on(&[]);
        for (name, bytes) in files {
            fs::write(session.path(name), bytes).unwrap();
        }
        session.send(FolderAction::Open(vec![session.home.path().join("shoot")]));
        session.finish();
        session
    }

    /// As [`Self::on`], but no file is read yet.
    pub(crate) fn listed(files: &[Vec<u8>]) -> Self {
        let outbox = Outbox { sender: std::sync::mpsc::channel().0, waker: Waker::default() };
        let home = tempfile::tempdir().unwrap();
        let folders = Folders { trash: Some(Arc::new(FolderTrash(home.path().join("trash")))), ..Folders::default() };
        let mut session =
            Self { state: State::default(), tasks: Vec::new(), home, environment: Environment::new(folders, outbox) };
        fs::create_dir(session.path("")).unwrap();
        for (number, bytes) in files.iter().enumerate() {
            fs::write(session.path(&format!("{number}.jpg")), bytes).unwrap();
        }
        session.send(FolderAction::Open(vec![session.home.path().join("shoot")]));
        session.do_task(0);
        session
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.home.path().join("shoot").join(name)
    }

    pub(crate) fn stored(&self, name: &str, wanted: Field) -> String {
        Photo::open(&self.path(name)).unwrap().frames[0].fields.get(wanted).join("; ")
    }

    pub(crate) fn protect(&self, name: &str) {
        let mut permissions = fs::metadata(self.path(name)).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(self.path(name), permissions).unwrap();
    }

    pub(crate) fn send(&mut self, action: impl Into<Action>) {
        for effect in self.state.apply(action.into()) {
            // Polling never ends.
            if let Effect::Task(task) = effect
                && !matches!(task, Task::Wait(Timer::Poll))
            {
                self.tasks.push(task);
            }
        }
    }

    /// Does a task, and returns its answer without delivering it.
    pub(crate) fn work_on(&mut self, index: usize) -> Option<Action> {
        tasks::run(self.tasks.remove(index), &self.environment, &Progress::default())
    }

    pub(crate) fn do_task(&mut self, index: usize) {
        if let Some(answer) = self.work_on(index) {
            self.send(answer);
        }
    }

    /// Does all tasks, and those that they lead to.
    pub(crate) fn finish(&mut self) {
        while !self.tasks.is_empty() {
            self.do_task(0);
        }
    }

    /// Does tasks until a save is about to be written.
    pub(crate) fn run_up_to_writing(&mut self) {
        while !matches!(self.tasks[0], Task::WriteSave { .. }) {
            self.do_task(0);
        }
    }

    pub(crate) fn notice_changes(&mut self) {
        self.send(FolderAction::ChangedOnDisk);
        self.finish();
    }

    pub(crate) fn text(&self, field: Field) -> &str {
        &self.state.form.get(field).text
    }

    /// Types at the end of a box, one letter at a time.
    pub(crate) fn type_in(&mut self, field: Field, letters: &str) {
        for letter in letters.chars() {
            self.send(EditAction::Type(field, format!("{}{letter}", self.text(field))));
        }
    }

    pub(crate) fn backspace(&mut self, field: Field) {
        let mut text = self.text(field).to_owned();
        text.pop();
        self.send(EditAction::Type(field, text));
    }
}
