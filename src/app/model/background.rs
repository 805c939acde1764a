//! One-off work on other threads, with its answer delivered back to the window.

use super::super::App;
use crate::decode::Progress;
use eframe::egui;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

/// Asks for a repaint, once there is a window to paint.
#[derive(Clone, Default)]
pub(in crate::app) struct Waker(Arc<OnceLock<egui::Context>>);

impl Waker {
    pub(in crate::app) fn attach(&self, ctx: &egui::Context) {
        self.0.set(ctx.clone()).ok();
    }

    pub(in crate::app) fn wake(&self) {
        self.0.get().inspect(|ctx| ctx.request_repaint());
    }
}

/// Work that the user can see and cancel.
pub(in crate::app) struct Activity {
    pub label: String,
    pub progress: Arc<Progress>,
    pub started: Instant,
}

type Reply = Box<dyn FnOnce(&mut App) + Send>;

pub(in crate::app) struct Background {
    pub waker: Waker,
    pub activities: Vec<Activity>,
    replies: (Sender<Reply>, Receiver<Reply>),
}

impl Background {
    pub(in crate::app) fn new(waker: Waker) -> Self {
        Self { waker, activities: Vec::new(), replies: channel() }
    }

    pub(in crate::app) fn next_reply(&self) -> Option<Reply> {
        self.replies.1.try_recv().ok()
    }

    pub(in crate::app) fn spawn<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        let (replies, waker) = (self.replies.0.clone(), self.waker.clone());
        std::thread::spawn(move || {
            let reply: Reply = match catch_unwind(AssertUnwindSafe(work)) {
                Ok(answer) => Box::new(move |app| then(app, answer)),
                // The window must not be left waiting, unable to save or to close.
                Err(_) => Box::new(|app| {
                    (app.saves, app.background.activities) = Default::default();
                    app.notices.fail(
                        "Cutline met an internal error and stopped that task. Your unsaved edits are kept".into(),
                    );
                }),
            };
            replies.send(reply).ok();
            waker.wake();
        });
    }

    pub(in crate::app) fn spawn_shown<T: Send + 'static>(
        &mut self,
        label: String,
        work: impl FnOnce(&Progress) -> T + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        let progress = Arc::new(Progress::default());
        self.activities.push(Activity { label, progress: progress.clone(), started: Instant::now() });
        self.spawn(
            move || (work(&progress), progress),
            |app, (answer, progress)| {
                app.background.activities.retain(|activity| !Arc::ptr_eq(&activity.progress, &progress));
                then(app, answer);
            },
        );
    }
}
