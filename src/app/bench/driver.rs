//! Runs the real window, lets another thread work it, and times its frames.

use crate::app::state::action::Action;
use crate::app::state::command::Command;
use crate::app::window::App;
use crate::app::workers::environment::Folders;
use eframe::egui;
use std::path::Path;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

type Order = Box<dyn FnOnce(&mut Timed, &egui::Context) + Send>;

type Condition = fn(&App) -> bool;

pub(super) struct Timed {
    pub app: App,
    /// The interface's work in each frame, up to handing its shapes to the GPU.
    pub frames: Vec<Duration>,
    /// How often the frame on show has changed.
    pub steps: usize,
    orders: Receiver<Order>,
    awaited: Option<Awaited>,
}

struct Awaited {
    is_done: Condition,
    done: Sender<()>,
}

impl eframe::App for Timed {
    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut eframe::Frame) {
        let began = Instant::now();
        let before = self.app.state.current();
        if let Ok(order) = self.orders.try_recv() {
            order(self, &ui.ctx().clone());
        }
        self.app.logic(&ui.ctx().clone(), frame);
        self.app.ui(ui, frame);

        self.frames.push(began.elapsed());
        self.steps += usize::from(before != self.app.state.current());
        if let Some(awaited) = self.awaited.take_if(|awaited| (awaited.is_done)(&self.app)) {
            awaited.done.send(()).ok();
        }
    }
}

pub(super) struct Driver {
    orders: Sender<Order>,
    ctx: egui::Context,
}

impl Driver {
    /// Runs `work` at the start of a frame.
    pub(super) fn with<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Timed, &egui::Context) -> T + Send + 'static,
    ) -> T {
        let (answer, answered) = channel();
        self.orders.send(Box::new(move |timed, ctx| drop(answer.send(work(timed, ctx))))).ok();
        self.ctx.request_repaint();
        answered.recv().expect("the window stays open until its script ends")
    }

    pub(super) fn send(&self, action: impl Into<Action>) {
        let action = action.into();
        self.with(move |timed, _| timed.app.send(action));
    }

    /// Waits for a frame after which `is_done`. Asking for frames of our own would take the cores from the work.
    pub(super) fn until(&self, is_done: Condition) {
        let (done, awaited) = channel();
        self.with(move |timed, _| timed.awaited = Some(Awaited { is_done, done }));
        awaited.recv().ok();
    }

    /// Milliseconds, shortest first, of the frames since the last call.
    pub(super) fn take_frames(&self) -> Vec<f64> {
        let mut frames = self.with(|timed, _| std::mem::take(&mut timed.frames));
        frames.sort();
        frames.iter().map(|frame| frame.as_secs_f64() * 1e3).collect()
    }
}

/// Opens an empty window with fresh settings, and closes it when `script` returns.
pub(super) fn drive(home: &Path, script: impl FnOnce(&Driver) + Send + 'static) -> eframe::Result {
    let app = App::new(
        Folders { config: None, data: Some(home.join("data")), uses_system_dictionaries: true, trash: None },
        Vec::new(),
    );
    let viewport = egui::ViewportBuilder::default().with_inner_size(app.state.settings.window_size);
    let create: eframe::AppCreator = Box::new(|creation| {
        let (orders, received) = channel();
        let driver = Driver { orders, ctx: creation.egui_ctx.clone() };
        std::thread::spawn(move || {
            driver.take_frames();
            script(&driver);
            driver.send(Command::Quit);
        });
        Ok(Box::new(Timed {
            app: app.attached(&creation.egui_ctx),
            frames: Vec::new(),
            steps: 0,
            orders: received,
            awaited: None,
        }))
    });
    eframe::run_native("Cutline", eframe::NativeOptions { viewport, dithering: false, ..Default::default() }, create)
}
