//! Carries actions and effects between the state, the workers and the interface, and speaks for them to eframe.

use crate::app::state::State;
use crate::app::state::action::{Action, CloseAction, FolderAction, StorageAction};
use crate::app::state::display::DisplayAction;
use crate::app::state::effect::{Effect, Request, Task};
use crate::app::state::save::Closing;
use crate::app::state::settings::{MIN_WINDOW_SIZE, Settings};
use crate::app::state::update::storage::store_order;
use crate::app::ui::interface::Interface;
use crate::app::ui::theme;
use crate::app::workers::environment::{Folders, Waker};
use crate::app::workers::{Workers, pictures, storage};
use crate::platform;
use crate::platform::trash::DesktopTrash;
use eframe::egui::{self, Vec2, ViewportBuilder, ViewportCommand, vec2};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// What a window leaves of the screen for its borders, its title bar and a task bar.
const ROOM_AROUND_WINDOW: Vec2 = vec2(32.0, 80.0);

pub(crate) fn run(paths: Vec<PathBuf>) -> Result<(), String> {
    let folders = Folders {
        config: platform::config_folder(),
        data: platform::data_folder(),
        uses_system_dictionaries: true,
        trash: Some(Arc::new(DesktopTrash)),
    };
    // Decoding starts here, while the window is still being made.
    let mut app = App::new(folders, paths);
    app.state.uses_system_dialogs = platform::has_file_dialog();
    app.state.misses_dropped_files = platform::display::is_wayland();
    app.send(DisplayAction::AskSystem);

    let viewport = ViewportBuilder::default()
        .with_app_id("cutline")
        .with_title("Cutline")
        .with_icon(theme::window_icon())
        .with_inner_size(app.state.settings.window_size)
        .with_min_inner_size(MIN_WINDOW_SIZE)
        .with_maximized(app.state.settings.maximized);
    let mut options = eframe::NativeOptions { viewport, centered: true, dithering: false, ..Default::default() };
    // A size that the user chose is left alone.
    if app.state.settings.window_size == Settings::default().window_size {
        options.window_builder = Some(Box::new(fitted_to_screen));
    }
    eframe::run_native("Cutline", options, Box::new(|creation| Ok(Box::new(app.attached(&creation.egui_ctx)))))
        .map_err(|error| format!("the window could not be opened: {error}"))
}

/// With no delay at all egui paints twice, which takes time from the decoders where there is no GPU.
const ONE_FRAME: Duration = Duration::from_nanos(1);

/// eframe fits only the inside of a window to the screen. Where it has `centred` that tells how much room is left.
pub(super) fn fitted_to_screen(centred: ViewportBuilder) -> ViewportBuilder {
    let (Some(corner), Some(size)) = (centred.position, centred.inner_size) else { return centred };
    let excess = (ROOM_AROUND_WINDOW - 2.0 * corner.to_vec2()).max(Vec2::ZERO);
    let fitted = (size - excess).max(MIN_WINDOW_SIZE.into());
    // Its top stays, since the title bar pushes the rest down.
    let left = corner.x + (size.x - fitted.x).max(0.0) / 2.0;
    centred.with_inner_size(fitted).with_position([left, corner.y])
}

pub(crate) struct App {
    pub state: State,
    pub workers: Workers,
    pub interface: Interface,
    waker: Waker,
    /// These wait for the next frame, since there may be no window yet.
    requests: Vec<Request>,
    title: String,
}

impl App {
    pub(crate) fn new(folders: Folders, paths: Vec<PathBuf>) -> Self {
        let waker = Waker::default();
        let mut app = Self {
            state: first_state(&folders),
            interface: Interface::new(pictures::start_pool(waker.clone(), folders.journal())),
            workers: Workers::new(folders, waker.clone()),
            waker,
            requests: Vec::new(),
            title: String::new(),
        };

        // Without this a picture would be decoded twice: once in sRGB and once for the display.
        if let Some(profile) = &app.state.settings.display_profile
            && let Some(loaded) = app.workers.run_now(Task::LoadDisplayProfile(profile.to_path()))
        {
            app.send(loaded);
        }
        app.send(FolderAction::Open(paths.into_iter().map(absolute).collect()));
        app.interface.start_early(&app.state);
        app.send(StorageAction::Start);
        app
    }

    pub(crate) fn attached(self, ctx: &egui::Context) -> Self {
        Interface::install(ctx);
        let ctx = ctx.clone();
        self.waker.attach(move || ctx.request_repaint_after(ONE_FRAME));
        self
    }

    pub(crate) fn send(&mut self, action: impl Into<Action>) {
        for effect in self.state.apply(action.into()) {
            match effect {
                Effect::Task(task) => self.workers.start(task),
                Effect::Interface(request) => self.requests.push(request),
            }
        }
    }

    /// Sends `actions`, and does what they ask of the interface.
    fn send_all(&mut self, ctx: &egui::Context, actions: Vec<Action>) {
        for action in actions {
            self.send(action);
        }
        while !self.requests.is_empty() {
            for request in std::mem::take(&mut self.requests) {
                if let Some(action) = self.interface.fulfil(ctx, &self.state, request) {
                    self.send(action);
                }
            }
        }
    }

    pub(crate) fn store_now(&self) {
        self.workers.run_now(Task::Store(Box::new(store_order(&self.state))));
    }

    fn keep_title(&mut self, ctx: &egui::Context) {
        let title = self.state.title();
        if title != self.title {
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

fn first_state(folders: &Folders) -> State {
    let (settings, complaint) = storage::load_settings(folders);
    let mut state = State::default();
    state.storage.settings = settings.clone();
    state.settings = settings;
    if let Some(complaint) = complaint {
        state.notices.warn(complaint);
    }
    if let Some(user_folders) = directories::UserDirs::new() {
        state.home_folder = user_folders.home_dir().to_owned();
    }
    state
}

fn absolute(path: PathBuf) -> PathBuf {
    match std::path::absolute(&path) {
        Ok(absolute) => crate::platform::plain_path(absolute).components().collect(),
        Err(_) => path,
    }
}

impl eframe::App for App {
    /// This alone is called while the window is hidden, so saving and closing must not depend on drawing.
    fn logic(&mut self, ctx: &egui::Context, _: &mut eframe::Frame) {
        let answers = self.workers.take_answers();
        if !answers.is_empty() {
            // Unlike a picture, an answer may change the layout, which settles in the frame after.
            ctx.request_repaint_after(ONE_FRAME);
        }
        self.send_all(ctx, answers);

        if ctx.input(|input| input.viewport().close_requested()) {
            self.send_all(ctx, vec![CloseAction::Requested.into()]);
            if self.state.closing != Closing::Now {
                ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            }
        }
        self.keep_title(ctx);
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        let ctx = ui.ctx().clone();
        // Keys act before anything is drawn, so that a step shows in the frame of its key.
        let pressed = self.interface.take_input(&ctx, &self.state);
        self.send_all(&ctx, pressed);

        let actions = self.interface.show(ui, &self.state, &self.workers.activities);
        if !actions.is_empty() {
            ctx.request_repaint();
        }
        self.send_all(&ctx, actions);
        self.interface.end_frame(&ctx, &self.state);
        self.keep_title(&ctx);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.store_now();
    }

    /// The viewer's ground is this colour, so that it need not be painted.
    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        theme::Palette::of(visuals).ground.to_normalized_gamma_f32()
    }
}
