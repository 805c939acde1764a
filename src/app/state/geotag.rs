//! What is chosen in Geotag from a track, and what it would do to each photo.

use crate::app::state::file::Shot;
use crate::app::state::scope::Scope;
use crate::app::state::wording::counted;
use crate::error::Result;
use crate::library::track::placing::{DEFAULT_LONGEST_GAP, Matching, Unplaced};
use crate::library::track::{Span, TrackFile};
use crate::metadata::position::Position;
use crate::metadata::time::Zone;
use chrono::NaiveDateTime;
use std::path::PathBuf;

#[derive(Clone, PartialEq)]
pub(crate) struct GeotagForm {
    pub scope: Scope,
    pub typed_track: String,
    pub zone: String,
    pub clock_error: String,
    pub longest_gap: String,
    pub replaces: bool,
}

impl GeotagForm {
    pub(crate) fn new(scope: Scope) -> Self {
        Self {
            scope,
            typed_track: String::new(),
            zone: String::new(),
            clock_error: String::new(),
            longest_gap: DEFAULT_LONGEST_GAP.into(),
            replaces: false,
        }
    }

    pub(crate) fn matching(&self) -> Result<Matching> {
        Matching::parse(&self.zone, &self.clock_error, &self.longest_gap)
    }
}

pub(crate) struct ChosenTrack {
    pub path: PathBuf,
    /// None until it is read.
    pub reading: Option<Result<TrackFile, String>>,
}

pub(crate) struct GeotagDialog {
    pub form: GeotagForm,
    pub tracks: Vec<ChosenTrack>,
    pub review: Review,
    /// The revisions of the folder, the drafts and the selection that the review was made from.
    pub reviewed: Option<[u64; 3]>,
}

impl GeotagDialog {
    pub(crate) fn can_be_applied(&self) -> bool {
        let are_tracks_read = self.tracks.iter().all(|track| track.reading.is_some());
        are_tracks_read && self.review.unread == 0 && self.review.count(Outcome::is_change) > 0
    }
}

#[derive(Default)]
pub(crate) struct Review {
    /// Those that get no position come first.
    pub rows: Vec<Row>,
    /// Files whose times are not known yet.
    pub unread: usize,
    pub track_span: Option<Span>,
    /// Of the photos whose zone is known.
    pub photo_span: Option<Span>,
    /// Those that would put more photos on the track.
    pub better_zones: Vec<Zone>,
}

impl Review {
    /// Such as "12 photos", or "12 frames" where a file has several.
    pub(crate) fn size_in_words(&self) -> String {
        let has_frames = self.rows.iter().flat_map(|row| &row.shots).any(|shot| shot.frame > 0);
        counted(self.rows.len(), if has_frames { "frame" } else { "photo" })
    }

    pub(crate) fn count(&self, is_counted: impl Fn(&Outcome) -> bool) -> usize {
        self.rows.iter().filter(|row| is_counted(&row.outcome)).count()
    }
}

/// A photo, or one frame of a file that has several.
pub(crate) struct Row {
    /// The frames that take its position, the one on show first.
    pub shots: Vec<Shot>,
    /// By the camera's clock.
    pub time: Option<NaiveDateTime>,
    pub outcome: Outcome,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outcome {
    Placed(Position),
    Replaced(Position),
    /// It has another position, and the user has not asked to replace that.
    Kept,
    AlreadyThere,
    Unplaced(Unplaced),
    Unreadable,
}

impl Outcome {
    pub(crate) fn new_position(&self) -> Option<Position> {
        match *self {
            Self::Placed(position) | Self::Replaced(position) => Some(position),
            _ => None,
        }
    }

    pub(crate) fn is_change(&self) -> bool {
        self.new_position().is_some()
    }

    pub(crate) fn is_miss(&self) -> bool {
        matches!(self, Self::Unplaced(_) | Self::Unreadable)
    }
}

pub(crate) enum GeotagAction {
    Change(GeotagForm),
    ChooseTracks,
    AddTypedTrack,
    AddTracks(Vec<PathBuf>),
    RemoveTrack(PathBuf),
    TrackRead { path: PathBuf, reading: Result<TrackFile, String> },
    Apply,
}
