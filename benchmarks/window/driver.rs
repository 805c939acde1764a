//! Runs the real window, lets another thread work it, and times what it does.

use crate::app::state::action::Action;
use crate::app::state::command::Command;
use crate::app::ui::wanted::Urgency;
use crate::app::window::App;
use crate::app::workers::environment::Folders;
use eframe::egui;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

/// How long a frame waits for the script to answer what the last one showed.
const REACTION_TIME: Duration = Duration::from_millis(2);

type Order = Box<dyn FnOnce(&mut Timed, &egui::Context) + Send>;

pub(super) type Condition = fn(&App) -> bool;

pub(super) struct Timed {
    pub app: App,
    /// The interface's work in each frame, up to handing its shapes to the GPU.
    pub frames: Vec<Duration>,
    /// How often the frame on show has changed.
    pub steps: usize,
    orders: Receiver<Order>,
    awaited: Option<Awaited>,
    /// Its condition held in the last frame. That is uploaded, painted and on the screen when the next begins.
    met: Option<Awaited>,
}

struct Awaited {
    is_done: Condition,
    done: Sender<Instant>,
}

impl Timed {
    fn next_order(&mut self) -> Option<Order> {
        let Some(met) = self.met.take() else { return self.orders.try_recv().ok() };
        met.done.send(Instant::now()).ok();
        // This frame is only the benchmark's, and the next step should not have to wait for its painting.
        self.orders.recv_timeout(REACTION_TIME).ok()
    }
}

impl eframe::App for Timed {
    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut eframe::Frame) {
        let ctx = ui.ctx().clone();
        let is_first_pass = ctx.current_pass_index() == 0;
        let order = if is_first_pass { self.next_order() } else { None };

        let began = Instant::now();
        let before = self.app.state.current();
        if let Some(order) = order {
            order(self, &ctx);
        }
        self.app.logic(&ctx, frame);
        self.app.ui(ui, frame);
        self.frames.push(began.elapsed());
        self.steps += usize::from(before != self.app.state.current());

        if let Some(awaited) = self.awaited.take_if(|awaited| (awaited.is_done)(&self.app)) {
            self.met = Some(awaited);
            ctx.request_repaint();
        }
    }

    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        self.app.clear_color(visuals)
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

    /// From now until a frame in which `is_done` is on the screen.
    pub(super) fn time(&self, action: impl Into<Action>, is_done: Condition) -> Duration {
        let action = action.into();
        let began = Instant::now();
        self.after(move |app| app.send(action), is_done) - began
    }

    /// When a frame in which `is_done` is on the screen.
    pub(super) fn until(&self, is_done: Condition) -> Instant {
        self.after(|_| {}, is_done)
    }

    /// As [`Self::until`], after a change. It asks for no frames meanwhile, which would take the cores from the work.
    pub(super) fn after(&self, change: impl FnOnce(&mut App) + Send + 'static, is_done: Condition) -> Instant {
        let (done, awaited) = channel();
        self.with(move |timed, _| {
            change(&mut timed.app);
            timed.awaited = Some(Awaited { is_done, done });
        });
        awaited.recv().expect("the window stays open until its script ends")
    }

    /// The interface's time in each frame since the last call.
    pub(super) fn take_frames(&self) -> Vec<Duration> {
        self.with(|timed, _| std::mem::take(&mut timed.frames))
    }
}

/// Whether the last frame lacked nothing that is at least this urgent.
pub(super) fn has_all(app: &App, urgency: Urgency) -> bool {
    app.state.current().is_some() && app.interface.pictures.cache.wanted.up_to(urgency).next().is_none()
}

pub(super) fn is_read(app: &App) -> bool {
    let loading = &app.state.loading;
    app.state.current().is_some() && !loading.is_listing && !loading.is_sorting && app.state.folder.unread_count == 0
}

pub(super) fn is_quiet(app: &App) -> bool {
    is_read(app) && has_all(app, Urgency::Later)
}

/// Opens an empty window with fresh settings, and closes it when `script` returns.
pub(super) fn drive(home: &Path, script: impl FnOnce(&Driver) + Send + 'static) -> eframe::Result {
    let folders = Folders { data: Some(home.join("data")), uses_system_dictionaries: true, ..Folders::default() };
    let app = App::new(folders, Vec::new());
    let viewport = egui::ViewportBuilder::default().with_inner_size(app.state.settings.window_size);
    let create: eframe::AppCreator = Box::new(|creation| {
        let (sender, orders) = channel();
        let driver = Driver { orders: sender, ctx: creation.egui_ctx.clone() };
        std::thread::spawn(move || run_script(&driver, script));
        let app = app.attached(&creation.egui_ctx);
        Ok(Box::new(Timed { app, frames: Vec::new(), steps: 0, orders, awaited: None, met: None }))
    });
    eframe::run_native("Cutline", eframe::NativeOptions { viewport, dithering: false, ..Default::default() }, create)
}

fn run_script(driver: &Driver, script: impl FnOnce(&Driver)) {
    // The first frames load fonts and compile shaders, which belongs to the launch.
    for _ in 0..3 {
        driver.take_frames();
    }
    if catch_unwind(AssertUnwindSafe(|| script(driver))).is_err() {
        std::process::exit(1);
    }
    driver.send(Command::Quit);
}
