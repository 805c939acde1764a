//! Does the state's tasks off the interface thread, and answers each with an action.

mod aids;
mod archive;
mod changes;
mod chooser;
mod deliver;
mod display;
mod draft_file;
pub(crate) mod environment;
mod export_picture;
mod exports;
mod files;
mod folder_tree;
mod geotag;
mod import;
mod launch;
mod listing;
pub(crate) mod pictures;
mod saving;
pub(crate) mod storage;
pub(crate) mod tasks;
pub(crate) mod tiles;
pub(crate) mod trash;
mod watch;

use crate::app::state::action::Action;
use crate::app::state::effect::Task;
use crate::app::workers::environment::{Environment, Folders, Outbox, Waker};
use crate::decode::Progress;
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Weak};
use std::time::Instant;

/// A task that the user can see and stop.
pub(crate) struct Activity {
    pub label: String,
    pub started: Instant,
    /// The task holds the other end for as long as it runs.
    progress: Weak<Progress>,
}

impl Activity {
    pub(crate) fn fraction(&self) -> Option<f32> {
        self.progress.upgrade()?.fraction()
    }

    pub(crate) fn stop(&self) {
        if let Some(progress) = self.progress.upgrade() {
            progress.cancel();
        }
    }
}

pub(crate) struct Workers {
    environment: Arc<Environment>,
    answers: Receiver<Action>,
    pub activities: Vec<Activity>,
}

impl Workers {
    pub(crate) fn new(folders: Folders, waker: Waker) -> Self {
        let (sender, answers) = channel();
        let environment = Environment::new(folders, Outbox { sender, waker });
        Self { environment: Arc::new(environment), answers, activities: Vec::new() }
    }

    pub(crate) fn start(&mut self, task: Task) {
        let progress = Arc::new(Progress::default());
        if let Some(label) = tasks::label(&task) {
            self.activities.push(Activity { label, started: Instant::now(), progress: Arc::downgrade(&progress) });
        }

        // A timer must not keep the locks of a window that has closed.
        if let Task::Wait(timer) = task {
            let outbox = self.environment.outbox.clone();
            std::thread::spawn(move || {
                std::thread::sleep(timer.delay());
                outbox.send(Action::TimerEnded(timer));
            });
            return;
        }

        let environment = self.environment.clone();
        std::thread::spawn(move || {
            let answer = tasks::run(task, &environment, &progress);
            drop(progress);
            match answer {
                Some(answer) => environment.outbox.send(answer),
                None => environment.outbox.waker.wake(),
            }
        });
    }

    /// On this thread, for before the window exists and after it has gone.
    pub(crate) fn run_now(&self, task: Task) -> Option<Action> {
        tasks::run(task, &self.environment, &Progress::default())
    }

    pub(crate) fn take_answers(&mut self) -> Vec<Action> {
        self.activities.retain(|activity| activity.progress.strong_count() > 0);
        self.answers.try_iter().collect()
    }
}
