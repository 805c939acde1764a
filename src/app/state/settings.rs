//! What the window remembers between runs.

use crate::app::state::display::ProfileSource;
use crate::app::state::import::ImportForm;
use crate::app::state::sections::{OpenSections, Section, SectionLayout};
use crate::archive::convert::DEFAULT_SERVICE_ID;
use crate::captioning::dictionaries::DictionaryChoice;
use crate::library::bursts::DEFAULT_GAP_SECONDS;
use crate::library::companions::Reach;
use crate::store::{Stored, StoredPath};
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;
use std::path::Path;

pub(crate) const MIN_WINDOW_SIZE: [f32; 2] = [900.0, 560.0];
pub(crate) const CELL_SIZES: RangeInclusive<f32> = 96.0..=360.0;
const MOST_RECENT: usize = 8;
const MOST_DESTINATIONS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Theme {
    Dark,
    Light,
    System,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Sort {
    Name,
    CaptureTime,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub(crate) struct Settings {
    pub theme: Theme,
    pub window_size: [f32; 2],
    pub maximized: bool,
    /// The picture area in pixels, so that the first decode can start before the window exists.
    pub viewer_pixels: [u32; 2],
    pub recent: Vec<StoredPath>,
    pub recent_folders: Vec<StoredPath>,
    pub pinned_folders: Vec<StoredPath>,
    pub show_folders: bool,
    pub sort: Sort,
    pub cell_size: f32,
    pub stack_bursts: bool,
    /// Whether a raw file and its JPEG or HEIF are one photo.
    pub pair_files: bool,
    pub burst_gap_seconds: f64,
    /// None plays a burst at its real timing.
    pub frames_per_second: Option<u8>,
    pub compare_count: usize,
    pub show_subject: bool,
    pub show_regions: bool,
    pub open_sections: OpenSections,
    pub sections: SectionLayout,
    pub keep_modified: bool,
    /// Photos are never written, and every edit goes to a sidecar.
    pub always_use_sidecars: bool,
    pub add_iptc_to_jpegs: bool,
    pub move_on_after_rating: bool,
    pub save_ratings_at_once: bool,
    /// The last by which several photos were renamed.
    pub rename_pattern: String,
    /// The folders that photos were last copied or moved to.
    pub destinations: Vec<StoredPath>,
    pub display_profile: Option<StoredPath>,
    /// Whether the system is asked for the display's profile, if the user has chosen no file.
    pub use_system_profile: bool,
    pub roster: Option<StoredPath>,
    pub import: ImportForm,
    /// Those that photos were opened with, the latest first.
    pub programs: Vec<StoredPath>,
    pub dictionary: DictionaryChoice,
    pub nsk_service_id: String,
}

/// A new value for one setting.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Setting {
    Theme(Theme),
    WindowSize([f32; 2]),
    Maximized(bool),
    ViewerPixels([u32; 2]),
    Sort(Sort),
    CellSize(f32),
    StackBursts(bool),
    PairFiles(bool),
    BurstGap(f64),
    FramesPerSecond(Option<u8>),
    OpenSections(OpenSections),
    ShowSection(Section),
    HideSection(Section),
    RaiseSection(Section),
    KeepModified(bool),
    AlwaysUseSidecars(bool),
    AddIptcToJpegs(bool),
    MoveOnAfterRating(bool),
    SaveRatingsAtOnce(bool),
}

impl Setting {
    pub(crate) fn changes_the_order(self) -> bool {
        matches!(self, Self::Sort(_) | Self::StackBursts(_) | Self::PairFiles(_) | Self::BurstGap(_))
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            theme: Theme::Dark,
            window_size: [1280.0, 800.0],
            maximized: false,
            viewer_pixels: [896, 576],
            recent: Vec::new(),
            recent_folders: Vec::new(),
            pinned_folders: Vec::new(),
            show_folders: false,
            sort: Sort::Name,
            cell_size: 168.0,
            stack_bursts: true,
            pair_files: true,
            burst_gap_seconds: DEFAULT_GAP_SECONDS,
            frames_per_second: None,
            compare_count: 2,
            show_subject: false,
            show_regions: false,
            open_sections: OpenSections::default(),
            sections: SectionLayout::default(),
            keep_modified: false,
            always_use_sidecars: false,
            add_iptc_to_jpegs: false,
            move_on_after_rating: false,
            save_ratings_at_once: false,
            rename_pattern: "{date}_{sequence}".into(),
            destinations: Vec::new(),
            display_profile: None,
            use_system_profile: true,
            roster: None,
            import: ImportForm::default(),
            programs: Vec::new(),
            dictionary: DictionaryChoice::Automatic,
            nsk_service_id: DEFAULT_SERVICE_ID.into(),
        }
    }
}

impl Stored for Settings {
    const VERSION: u32 = 1;
}

impl Settings {
    pub(crate) fn set(&mut self, setting: Setting) {
        match setting {
            Setting::Theme(theme) => self.theme = theme,
            Setting::WindowSize(size) => self.window_size = size,
            Setting::Maximized(is_on) => self.maximized = is_on,
            Setting::ViewerPixels(pixels) => self.viewer_pixels = pixels,
            Setting::Sort(sort) => self.sort = sort,
            Setting::CellSize(size) => self.cell_size = size,
            Setting::StackBursts(is_on) => self.stack_bursts = is_on,
            Setting::PairFiles(is_on) => self.pair_files = is_on,
            Setting::BurstGap(seconds) => self.burst_gap_seconds = seconds,
            Setting::FramesPerSecond(rate) => self.frames_per_second = rate,
            Setting::OpenSections(sections) => self.open_sections = sections,
            Setting::ShowSection(section) => {
                self.sections.show(section);
                *self.open_sections.of(section) = true;
            }
            Setting::HideSection(section) => self.sections.hide(section),
            Setting::RaiseSection(section) => self.sections.raise(section),
            Setting::AlwaysUseSidecars(is_on) => self.always_use_sidecars = is_on,
            Setting::AddIptcToJpegs(is_on) => self.add_iptc_to_jpegs = is_on,
            Setting::KeepModified(is_on) => self.keep_modified = is_on,
            Setting::MoveOnAfterRating(is_on) => self.move_on_after_rating = is_on,
            Setting::SaveRatingsAtOnce(is_on) => self.save_ratings_at_once = is_on,
        }
    }

    pub(crate) fn profile_source(&self) -> ProfileSource {
        if self.display_profile.is_some() {
            ProfileSource::File
        } else if self.use_system_profile {
            ProfileSource::System
        } else {
            ProfileSource::Srgb
        }
    }

    /// Which files go along with a photo.
    pub(crate) fn reach(&self) -> Reach {
        if self.pair_files { Reach::WholeShot } else { Reach::OwnSidecars }
    }

    /// Brings what a stored file says within what the window can do.
    pub(crate) fn clamp(&mut self) {
        for (side, least) in self.window_size.iter_mut().zip(MIN_WINDOW_SIZE) {
            *side = side.clamp(least, 16_000.0);
        }
        self.viewer_pixels = self.viewer_pixels.map(|side| side.clamp(64, 16_000));
        self.cell_size = self.cell_size.clamp(*CELL_SIZES.start(), *CELL_SIZES.end());
        self.compare_count = self.compare_count.clamp(2, 4);
    }

    pub(crate) fn remember_destination(&mut self, folder: &Path) {
        let folder = StoredPath::new(folder);
        self.destinations.retain(|earlier| *earlier != folder);
        self.destinations.insert(0, folder);
        self.destinations.truncate(MOST_DESTINATIONS);
    }

    pub(crate) fn remember(&mut self, path: &Path) {
        put_first(&mut self.recent, path);
    }

    pub(crate) fn remember_folder(&mut self, folder: &Path) {
        put_first(&mut self.recent_folders, folder);
    }

    pub(crate) fn is_pinned(&self, folder: &Path) -> bool {
        self.pinned_folders.contains(&StoredPath::new(folder))
    }

    pub(crate) fn toggle_pin(&mut self, folder: &Path) {
        let folder = StoredPath::new(folder);
        if self.pinned_folders.contains(&folder) {
            self.pinned_folders.retain(|pinned| *pinned != folder);
        } else {
            self.pinned_folders.push(folder);
        }
    }
}

fn put_first(recent: &mut Vec<StoredPath>, path: &Path) {
    let path = StoredPath::new(path);
    recent.retain(|earlier| *earlier != path);
    recent.insert(0, path);
    recent.truncate(MOST_RECENT);
}
