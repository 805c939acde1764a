//! What the window remembers between runs.

use super::super::{Folders, MIN_SIZE};
use crate::error::Result;
use crate::library::bursts::DEFAULT_GAP_SECONDS;
use crate::store::{self, Stored, StoredPath};
use eframe::egui::ThemePreference;
use serde::{Deserialize, Serialize};
use std::path::Path;

const FILE_NAME: &str = "settings.json";
const MOST_RECENT: usize = 8;
pub(in crate::app) const CELL_SIZES: std::ops::RangeInclusive<f32> = 96.0..=360.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(in crate::app) enum Theme {
    Dark,
    Light,
    System,
}

impl From<Theme> for ThemePreference {
    fn from(theme: Theme) -> Self {
        match theme {
            Theme::Dark => Self::Dark,
            Theme::Light => Self::Light,
            Theme::System => Self::System,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(in crate::app) enum Sort {
    Name,
    CaptureTime,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub(in crate::app) struct Settings {
    pub theme: Theme,
    pub window_size: [f32; 2],
    pub maximized: bool,
    /// The picture area in pixels, so that the first decode can start before the window exists.
    pub viewer_pixels: [u32; 2],
    pub recent: Vec<StoredPath>,
    pub sort: Sort,
    pub cell_size: f32,
    pub stack_bursts: bool,
    pub burst_gap_seconds: f64,
    /// None plays a burst at its real timing.
    pub frames_per_second: Option<u8>,
    pub compare_count: usize,
    pub show_subject: bool,
    pub keep_modified: bool,
    pub display_profile: Option<StoredPath>,
    pub nsk_service_id: String,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            theme: Theme::Dark,
            window_size: [1280.0, 800.0],
            maximized: false,
            viewer_pixels: [896, 576],
            recent: Vec::new(),
            sort: Sort::Name,
            cell_size: 168.0,
            stack_bursts: true,
            burst_gap_seconds: DEFAULT_GAP_SECONDS,
            frames_per_second: None,
            compare_count: 2,
            show_subject: false,
            keep_modified: false,
            display_profile: None,
            nsk_service_id: crate::archive::convert::DEFAULT_SERVICE_ID.into(),
        }
    }
}

impl Stored for Settings {
    const VERSION: u32 = 1;
}

impl Settings {
    /// With a complaint if the file could not be read.
    pub(in crate::app) fn load(folders: &Folders) -> (Self, Option<String>) {
        let (mut settings, complaint): (Self, _) =
            folders.config.as_ref().map(|folder| store::load_or_set_aside(&folder.join(FILE_NAME))).unwrap_or_default();
        settings.window_size = [0, 1].map(|way| settings.window_size[way].clamp(MIN_SIZE[way], 16_000.0));
        settings.viewer_pixels = settings.viewer_pixels.map(|side| side.clamp(64, 16_000));
        settings.cell_size = settings.cell_size.clamp(*CELL_SIZES.start(), *CELL_SIZES.end());
        settings.compare_count = settings.compare_count.clamp(2, 4);
        (settings, complaint)
    }

    pub(in crate::app) fn save(&self, folders: &Folders) -> Result<()> {
        folders.config.as_ref().map_or(Ok(()), |folder| store::save(&folder.join(FILE_NAME), self))
    }

    pub(in crate::app) fn remember(&mut self, path: &Path) {
        let path = StoredPath::new(path);
        self.recent.retain(|earlier| *earlier != path);
        self.recent.insert(0, path);
        self.recent.truncate(MOST_RECENT);
    }
}
