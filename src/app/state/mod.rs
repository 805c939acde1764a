//! What is open, selected, typed, unsaved and being asked. There is no egui here, no I/O and no clock.
//!
//! The files beside this one hold data. Only `update` changes it: an `Action` goes in, and `Effect`s come out.

pub(crate) mod action;
mod agreement;
pub(crate) mod aids;
pub(crate) mod arrangement;
mod box_values;
pub(crate) mod chooser;
pub(crate) mod command;
pub(crate) mod deliver;
pub(crate) mod dialog;
pub(crate) mod display;
pub(crate) mod draft;
pub(crate) mod drafts;
pub(crate) mod effect;
pub(crate) mod export;
pub(crate) mod file;
pub(crate) mod files;
pub(crate) mod filter;
pub(crate) mod folder;
pub(crate) mod folder_tree;
pub(crate) mod form;
pub(crate) mod geotag;
mod geotag_review;
pub(crate) mod import;
pub(crate) mod listing;
pub(crate) mod marks;
pub(crate) mod notices;
pub(crate) mod open_with;
pub(crate) mod pair_facts;
pub(crate) mod pairing;
pub(crate) mod photo_facts;
pub(crate) mod picture_alone;
pub(crate) mod playback;
pub(crate) mod replacing;
pub(crate) mod save;
pub(crate) mod scope;
pub(crate) mod sections;
pub(crate) mod selection;
pub(crate) mod settings;
pub(crate) mod sorting;
pub(crate) mod stored_drafts;
pub(crate) mod tag_offers;
pub(crate) mod tag_use;
pub(crate) mod tags;
mod targets;
#[cfg(test)]
mod tests;
pub(crate) mod translations;
pub(crate) mod trash;
mod typed_paths;
pub(crate) mod unsaved;
pub(crate) mod update;
pub(crate) mod wording;

use crate::app::state::aids::Aids;
use crate::app::state::arrangement::Arrangement;
use crate::app::state::command::{Mode, Tab};
use crate::app::state::deliver::Deliveries;
use crate::app::state::dialog::Dialog;
use crate::app::state::display::SystemProfile;
use crate::app::state::drafts::Drafts;
use crate::app::state::effect::{Effect, Request, Task, Timer};
use crate::app::state::export::PictureChoices;
use crate::app::state::file::{PhotoFile, Shot};
use crate::app::state::files::FileJobs;
use crate::app::state::filter::Filter;
use crate::app::state::folder::OpenFolder;
use crate::app::state::folder_tree::FolderTree;
use crate::app::state::form::Form;
use crate::app::state::import::RunningImport;
use crate::app::state::listing::Loading;
use crate::app::state::notices::Notices;
use crate::app::state::picture_alone::PictureAlone;
use crate::app::state::save::{Closing, Saves};
use crate::app::state::scope::Scope;
use crate::app::state::selection::Selection;
use crate::app::state::settings::Settings;
use crate::app::state::stored_drafts::{Storage, StoredDraft};
use crate::app::state::tags::TagsTab;
use crate::archive::check::Profile;
use crate::decode::Output;
use crate::edit::save::WaitingSave;
use crate::edit::template::Template;
use crate::library::summary::Summary;
use crate::metadata::{Field, Values};
use std::collections::BTreeMap;
use std::path::PathBuf;

#[derive(Default)]
pub(crate) struct State {
    pub settings: Settings,
    /// The colours that pictures are decoded to.
    pub output: Output,
    pub system_profile: SystemProfile,
    pub uses_system_dialogs: bool,
    /// winit does not tell of files that are dropped on a Wayland window.
    pub misses_dropped_files: bool,
    pub home_folder: PathBuf,

    pub folder: OpenFolder,
    pub folder_tree: FolderTree,
    pub loading: Loading,
    pub filter: Filter,
    pub arrangement: Arrangement,
    pub selection: Selection,

    pub mode: Mode,
    pub tab: Tab,
    pub hides_side_panel: bool,
    pub picture_alone: Option<PictureAlone>,
    /// The rendition that the user chose for the frame on show.
    pub rendition: Option<usize>,
    pub is_playing: bool,
    pub compared: Vec<Shot>,
    pub check_profile: Option<Profile>,
    /// Whether the Check tab and its report decode the pictures too.
    pub is_check_deep: bool,

    pub drafts: Drafts,
    pub form: Form,
    pub aids: Aids,
    pub tags: TagsTab,
    /// Whether edits reach the whole burst.
    pub whole_burst: bool,
    pub copied_fields: BTreeMap<Field, Values>,
    pub last_template: Option<Template>,

    pub saves: Saves,
    pub import: Option<RunningImport>,
    pub file_jobs: FileJobs,
    pub deliveries: Deliveries,
    pub picture_choices: PictureChoices,
    pub closing: Closing,
    pub storage: Storage,
    /// Interrupted saves that could not be mended yet.
    pub waiting_saves: Vec<WaitingSave>,
    /// The drafts of windows that ended without saving or discarding them.
    pub abandoned: Vec<StoredDraft>,

    /// The last is on show, and the others come back as it closes.
    pub dialogs: Vec<Dialog>,
    pub notices: Notices,

    running_timers: Vec<Timer>,
    effects: Vec<Effect>,
}

impl State {
    fn start(&mut self, task: Task) {
        self.effects.push(Effect::Task(task));
    }

    /// A timer that is running is left to run.
    fn start_timer(&mut self, timer: Timer) {
        if !self.running_timers.contains(&timer) {
            self.running_timers.push(timer);
            self.start(Task::Wait(timer));
        }
    }

    fn request(&mut self, request: Request) {
        self.effects.push(Effect::Interface(request));
    }

    pub(crate) fn current(&self) -> Option<Shot> {
        self.selection.current
    }

    pub(crate) fn file(&self, shot: Shot) -> &PhotoFile {
        &self.folder.files[shot.file]
    }

    pub(crate) fn current_summary(&self) -> Option<&Summary> {
        self.file(self.current()?).summary()
    }

    /// Whether the photo that keys would act on is not known yet, or not read yet.
    pub(crate) fn is_waiting_for_photo(&self) -> bool {
        match self.current() {
            Some(shot) => self.file(shot).is_unread(),
            None => self.loading.is_opening,
        }
    }

    /// The burst that the current shot is in: a file's frames, or several files. A lone shot is a burst of one.
    pub(crate) fn burst(&self) -> Vec<Shot> {
        let Some(current) = self.current() else { return Vec::new() };
        let mut shots = Vec::new();
        for &file in self.arrangement.burst_of(current.file) {
            shots.extend((0..self.folder.files[file].frames()).map(|frame| Shot { file, frame }));
        }
        shots
    }

    pub(crate) fn place_in_burst(&self) -> Option<PlaceInBurst> {
        let current = self.current()?;
        let files = self.arrangement.burst_of(current.file);
        let place = if files.len() > 1 {
            PlaceInBurst { index: files.iter().position(|&file| file == current.file)?, count: files.len() }
        } else {
            PlaceInBurst { index: current.frame, count: self.file(current).frames() }
        };
        (place.count > 1).then_some(place)
    }

    /// In the order on show.
    pub(crate) fn paths_in(&self, scope: Scope) -> Vec<PathBuf> {
        let files: Vec<usize> = match scope {
            Scope::Selected if self.selection.has_several() => self.selection.in_order(&self.arrangement).collect(),
            Scope::Selected => self.current().iter().map(|shot| shot.file).collect(),
            Scope::Shown => self.arrangement.order.clone(),
        };
        files.into_iter().map(|file| self.folder.files[file].path.to_path_buf()).collect()
    }

    pub(crate) fn count_in(&self, scope: Scope) -> usize {
        match scope {
            Scope::Selected if self.selection.has_several() => self.selection.count(),
            Scope::Selected => usize::from(self.current().is_some()),
            Scope::Shown => self.arrangement.order.len(),
        }
    }

    /// A field as it will be once the drafts are saved.
    pub(crate) fn value(&self, shot: Shot, field: Field) -> Values {
        self.drafts.value(self.file(shot), self.folder.editable(shot).frame, field)
    }

    pub(crate) fn number(&self, shot: Shot, field: Field) -> Option<i8> {
        self.value(shot, field).first()?.parse().ok()
    }

    pub(crate) fn is_edited(&self, shot: Shot, field: Field) -> bool {
        let draft = self.drafts.get(&self.file(shot).path);
        draft.is_some_and(|draft| draft.touches(self.folder.editable(shot).frame, field))
    }

    pub(crate) fn title(&self) -> String {
        let mark = if self.drafts.is_empty() { "" } else { "• " };
        let Some(shot) = self.current() else { return format!("{mark}Cutline") };
        let name = &self.file(shot).name;
        match self.place_in_burst() {
            Some(place) => format!("{mark}{name} ({}/{}) — Cutline", place.index + 1, place.count),
            None => format!("{mark}{name} — Cutline"),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct PlaceInBurst {
    pub index: usize,
    pub count: usize,
}
