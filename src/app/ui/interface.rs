//! One frame of the interface, from the keys to the pixels, and what the state may ask of it.

use crate::app::state::State;
use crate::app::state::action::{Action, Selecting, ViewAction};
use crate::app::state::effect::Request;
use crate::app::state::settings::Setting;
use crate::app::ui::context::{Context, WidgetState, is_first_frame};
use crate::app::ui::focus::{self, Focus};
use crate::app::ui::input_queue::InputQueue;
use crate::app::ui::pictures::Pictures;
use crate::app::ui::playback::Playback;
use crate::app::ui::{dialogs, keyboard, panels, prefetch, theme};
use crate::app::workers::Activity;
use crate::app::workers::pictures::PicturePool;
use eframe::egui::{self, Ui, ViewportCommand};

pub(crate) struct Interface {
    pub pictures: Pictures,
    pub widgets: WidgetState,
    focus: Focus,
    playback: Playback,
}

impl Interface {
    pub(crate) fn new(pool: PicturePool) -> Self {
        Self {
            pictures: Pictures::new(pool),
            widgets: WidgetState::default(),
            focus: Focus::default(),
            playback: Playback::default(),
        }
    }

    pub(crate) fn install(ctx: &egui::Context) {
        theme::install(ctx);
        ctx.add_plugin(InputQueue::default());
    }

    /// Starts on the first picture without waiting for a frame to be drawn.
    pub(crate) fn start_early(&mut self, state: &State) {
        self.pictures.cache.set_output(&state.output);
        self.pictures.set_room(state.settings.viewer_pixels);
        if let Some(shot) = state.current() {
            self.pictures.screen(&state.folder.version(shot), None);
            self.pictures.cache.end_frame();
        }
    }

    /// What the keys, dropped files and the clock ask for.
    pub(crate) fn take_input(&mut self, ctx: &egui::Context, state: &State) -> Vec<Action> {
        self.pictures.cache.begin_frame(ctx);
        let mut actions = keyboard::take_actions(ctx, state, &self.focus, self.widgets.grid_columns);
        if actions.is_empty() {
            actions.extend(self.playback.advance(ctx, state, &self.pictures));
        }
        actions
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, state: &State, activities: &[Activity]) -> Vec<Action> {
        theme::follow(ui.ctx(), state.settings.theme);
        self.pictures.cache.set_output(&state.output);
        self.widgets.awaits_tags = false;

        let mut cx = Context {
            state,
            activities,
            pictures: &mut self.pictures,
            widgets: &mut self.widgets,
            actions: Vec::new(),
        };
        panels::layout::show(&mut cx, ui);
        dialogs::show(&mut cx, ui.ctx());
        remember_window(&mut cx, ui.ctx());
        let actions = cx.actions;

        if is_first_frame(ui.ctx()) {
            ui.request_repaint();
        } else {
            prefetch::neighbours(state, &mut self.pictures);
        }
        self.pictures.cache.end_frame();
        self.playback.schedule(ui.ctx(), state);
        self.focus.keep(ui.ctx(), state);
        actions
    }

    /// Keys wait while the box that they are typed for does not hold its photo's text yet.
    pub(crate) fn end_frame(&mut self, ctx: &egui::Context, state: &State) {
        let has_a_place = state.current().is_some() && !self.focus.is_in_photo_box();
        let awaits_photo = state.is_waiting_for_photo() && !has_a_place;
        let awaits_tags = self.widgets.awaits_tags && self.focus.is_in_photo_box();
        let must_wait = state.dialogs.is_empty() && (awaits_photo || awaits_tags);
        ctx.with_plugin(|queue: &mut InputQueue| queue.end_frame(must_wait, state.dialogs.len()));
    }

    pub(crate) fn fulfil(&mut self, ctx: &egui::Context, state: &State, request: Request) -> Option<Action> {
        match request {
            Request::Focus(target) => self.focus.give(ctx, focus::id(target)),
            Request::LeaveBox => self.focus.leave_box(ctx),
            Request::Copy(text) => ctx.copy_text(text),
            Request::Zoom(zoom) => self.widgets.view.obey(zoom),
            Request::GoToSharpest => {
                let sharpest = prefetch::sharpest(state, &self.pictures)?;
                return Some(ViewAction::Select(sharpest, Selecting::Only).into());
            }
            Request::ScrollToCurrent => self.widgets.scrolled_to = None,
            Request::ScrollToOpenedTag => self.widgets.scrolls_to_opened_tag = true,
            Request::ForgetJournal => self.pictures.cache.forget_inspections(),
            Request::FullScreen(is_on) => ctx.send_viewport_cmd(ViewportCommand::Fullscreen(is_on)),
            Request::Raise => {
                ctx.send_viewport_cmd(ViewportCommand::Minimized(false));
                ctx.send_viewport_cmd(ViewportCommand::Focus);
            }
            Request::Close => ctx.send_viewport_cmd(ViewportCommand::Close),
        }
        None
    }
}

fn remember_window(cx: &mut Context, ctx: &egui::Context) {
    if ctx.input(|input| input.viewport().fullscreen == Some(true)) {
        return;
    }
    let is_maximized = ctx.input(|input| input.viewport().maximized == Some(true));
    if is_maximized != cx.state.settings.maximized {
        cx.send(Setting::Maximized(is_maximized));
    }
    let size: [f32; 2] = (ctx.viewport_rect().size() * ctx.zoom_factor()).into();
    if !is_maximized && size != cx.state.settings.window_size {
        cx.send(Setting::WindowSize(size));
    }
}
