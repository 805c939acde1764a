//! Drives the whole window through its accessibility tree, on real files in a temporary folder.

use crate::app::state::State;
use crate::app::state::action::Action;
use crate::app::state::command::Command;
use crate::app::ui::input_queue::InputQueue;
use crate::app::window::App;
use crate::app::workers::environment::Folders;
use crate::metadata::Field;
use crate::platform::trash::FolderTrash;
use crate::testing::fixtures::{edited, plain_jpeg, set};
use eframe::egui::accesskit::Role;
use eframe::egui::{Event, Key, Modifiers};
use egui_kittest::kittest::{NodeT, Queryable};
use egui_kittest::{Harness, Node};
use std::fs;
use std::path::PathBuf;
use std::sync::Arc;
use tempfile::TempDir;

pub(crate) struct Window {
    pub ui: Harness<'static, App>,
    pub home: TempDir,
}

pub(crate) fn captioned(caption: &str, keywords: &str) -> Vec<u8> {
    edited(&plain_jpeg(), &[set(Field::Caption, caption), set(Field::Keywords, keywords)])
}

/// A home folder that has these files in `photos`.
pub(crate) fn home_with(files: &[(&str, Vec<u8>)]) -> TempDir {
    let home = tempfile::tempdir().unwrap();
    fs::create_dir(home.path().join("photos")).unwrap();
    for (name, bytes) in files {
        fs::write(home.path().join("photos").join(name), bytes).unwrap();
    }
    home
}

impl Window {
    /// Opens the first of these files.
    pub(crate) fn on(files: &[(&str, Vec<u8>)]) -> Self {
        let mut window = Self::within(home_with(files), files[0].0);
        window.until("the files are read", |state| {
            !state.loading.is_opening && state.folder.total == files.len() && state.folder.unread_count == 0
        });
        window
    }

    pub(crate) fn within(home: TempDir, name: &str) -> Self {
        let folders = Folders {
            config: Some(home.path().join("config")),
            data: Some(home.path().join("data")),
            trash: Some(Arc::new(FolderTrash(home.path().join("trash")))),
            ..Folders::default()
        };
        let app = App::new(folders, vec![home.path().join("photos").join(name)]);
        let builder = Harness::builder().with_size([1280.0, 900.0]).allow_missing_glyphs();
        Self { ui: builder.build_eframe(|creation| app.attached(&creation.egui_ctx)), home }
    }

    pub(crate) fn state(&self) -> &State {
        &self.ui.state().state
    }

    pub(crate) fn shows_picture(&self) -> bool {
        let App { state, interface, .. } = self.ui.state();
        state.current().is_some_and(|shot| interface.pictures.is_ready(&state.folder.version(shot)))
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.home.path().join("photos").join(name)
    }

    pub(crate) fn file(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Draws frames until `is_done` and all input is taken. The limit only keeps a failure from hanging.
    #[track_caller]
    pub(crate) fn wait(&mut self, what: &str, is_done: impl Fn(&Self) -> bool) {
        for _ in 0..3000 {
            self.ui.step();
            if self.ui.ctx.with_plugin(|queue: &mut InputQueue| queue.is_idle()) == Some(true) && is_done(self) {
                self.ui.run_steps(2);
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        panic!("waited in vain for: {what}\n{:?}", self.ui.root());
    }

    #[track_caller]
    pub(crate) fn settle(&mut self) {
        self.wait("the input to be taken", |_| true);
    }

    #[track_caller]
    pub(crate) fn until(&mut self, what: &str, is_done: impl Fn(&State) -> bool) {
        self.wait(what, |window| is_done(window.state()));
    }

    #[track_caller]
    pub(crate) fn see(&mut self, words: &str) {
        self.wait(words, |window| window.ui.query_all_by_label_contains(words).next().is_some());
    }

    /// A dialog comes last in the tree, so its buttons win over any behind it.
    #[track_caller]
    pub(crate) fn click(&mut self, label: &str) {
        self.see(label);
        let is_it = |node: &Node| node.accesskit_node().label().is_some_and(|own| own.ends_with(label));
        self.ui.get_all_by_label_contains(label).rfind(is_it).unwrap().click_accesskit();
        self.settle();
    }

    #[track_caller]
    pub(crate) fn fill(&mut self, label: &str, text: &str) {
        self.see(label);
        let is_box = |node: &Node| matches!(node.accesskit_node().role(), Role::TextInput | Role::MultilineTextInput);
        self.ui.get_all_by_label(label).find(is_box).unwrap().focus();
        self.settle();
        self.ctrl(Key::A);
        self.ui.event(Event::Text(text.into()));
        self.settle();
    }

    pub(crate) fn press(&mut self, key: Key) {
        self.ui.key_press(key);
        self.settle();
    }

    pub(crate) fn ctrl(&mut self, key: Key) {
        self.ui.key_press_modifiers(Modifiers::COMMAND, key);
        self.settle();
    }

    /// Types all of this within one frame. A step such as `<ctrl+Enter>` or `<Tab>` is a key, and any other is text.
    pub(crate) fn type_at_once(&mut self, steps: &[&str]) {
        let events = &mut self.ui.input_mut().events;
        for step in steps {
            match step.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
                Some(name) => events.extend(named_key(name)),
                None => events.extend(step.chars().flat_map(letter)),
            }
        }
        self.settle();
    }

    pub(crate) fn send(&mut self, action: impl Into<Action>) {
        self.ui.state_mut().send(action);
        self.settle();
    }

    pub(crate) fn command(&mut self, command: Command) {
        self.send(command);
    }

    #[track_caller]
    pub(crate) fn saved(&mut self) {
        self.until("the save", |state| state.drafts.is_empty() && !state.saves.is_busy() && state.dialogs.is_empty());
    }

    /// Answers the file dialog with a new name in the photos' folder.
    #[track_caller]
    pub(crate) fn write_as(&mut self, name: &str) -> Vec<u8> {
        self.fill("File name", name);
        self.click("Write");
        self.wait(name, |window| window.path(name).exists());
        self.file(name)
    }

    /// Enter alone must do no harm in a guard.
    #[track_caller]
    pub(crate) fn is_cancelled_by_default(&mut self, title: &str, name: &str) {
        let before = self.file(name);
        self.ctrl(Key::S);
        self.see(title);
        self.press(Key::Enter);
        self.until("the dialog to close", |state| state.dialogs.is_empty() && !state.saves.is_busy());
        assert!(self.file(name) == before && self.state().drafts.count() == 1);
        self.ctrl(Key::S);
    }
}

fn stroke(key: Key, modifiers: Modifiers) -> [Event; 2] {
    [true, false].map(|pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers })
}

fn named_key(name: &str) -> [Event; 2] {
    match name.strip_prefix("ctrl+") {
        Some(name) => stroke(Key::from_name(name).unwrap(), Modifiers::COMMAND),
        None => stroke(Key::from_name(name).unwrap(), Modifiers::NONE),
    }
}

/// A real keyboard sends the key as well as its text.
fn letter(letter: char) -> Vec<Event> {
    let mut events = Vec::new();
    if let Some(key) = Key::from_name(&letter.to_string()) {
        events.extend(stroke(key, Modifiers::NONE));
    }
    events.push(Event::Text(letter.into()));
    events
}

/// The place and size of a window of 1280 × 800 that was centred at `corner`.
fn fitted_from(corner: [f32; 2]) -> [[f32; 2]; 2] {
    let centred = eframe::egui::ViewportBuilder::default().with_inner_size([1280.0, 800.0]).with_position(corner);
    let fitted = crate::app::window::fitted_to_screen(centred);
    [fitted.position.unwrap().into(), fitted.inner_size.unwrap().into()]
}

#[test]
fn the_first_window_leaves_room_for_its_frame_on_a_small_screen() {
    assert_eq!(fitted_from([0.0, 0.0]), [[16.0, 0.0], [1248.0, 720.0]]);
}

#[test]
fn the_first_window_keeps_its_size_on_a_large_screen() {
    assert_eq!(fitted_from([320.0, 140.0]), [[320.0, 140.0], [1280.0, 800.0]]);
}
