//! `set --track`: gives each frame the position that a GPX track has for its capture time.

use crate::cli::console::{Console, Status};
use crate::edit::{Destination, FrameEdit};
use crate::error::{Fault, Result};
use crate::library::job::Job;
use crate::library::track::placing::{self, DEFAULT_LONGEST_GAP, Matching, Sighting, Unplaced};
use crate::library::track::{self, Miss, Track, TrackFile};
use crate::metadata::text::Charset;
use crate::photo::Photo;
use crate::photo::capture::Capture;
use crate::photo::reading::Fields;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
#[command(next_help_heading = "Position from a track")]
pub(super) struct TrackFlags {
    /// Take each position from this track, by capture time; repeat for several
    #[arg(long, value_name = "FILE.gpx", conflicts_with = "gps")]
    pub track: Vec<PathBuf>,
    /// The zone that the camera's clock was set to [default: each photo's own]
    #[arg(long, value_name = "±HH:MM", allow_hyphen_values = true, requires = "track")]
    camera_zone: Option<String>,
    /// How far the camera's clock was ahead, such as +45s, or behind, such as "-2m 10s"; capture times stay
    #[arg(long, value_name = "AMOUNT", allow_hyphen_values = true, requires = "track")]
    clock_error: Option<String>,
    /// The longest time between two points of a track that a photo is placed within
    #[arg(long, value_name = "AMOUNT", default_value = DEFAULT_LONGEST_GAP, requires = "track")]
    max_gap: String,
    /// Replace a position that a photo has already
    #[arg(long, requires = "track")]
    replace_position: bool,
}

impl TrackFlags {
    /// Adds the positions to `jobs`, and drops those that are left with nothing to do. `only_frame` counts from 0.
    /// Returns None, having said why, if nothing should be saved.
    pub(super) fn place(
        &self,
        jobs: Vec<Job>,
        only_frame: Option<usize>,
        encoding: Option<Charset>,
        console: &mut Console,
    ) -> Option<Vec<Job>> {
        if self.track.is_empty() {
            return Some(jobs);
        }
        let mut placer = Placer {
            matching: self.matching(console)?,
            track: self.read_tracks(console)?,
            replaces: self.replace_position,
            only_frame,
            seen: Vec::new(),
            has_missed: false,
        };

        let paths: Vec<PathBuf> = jobs.iter().map(|job| job.path.clone()).collect();
        let mut waiting = jobs.into_iter();
        let mut placed = Vec::new();
        let read = |photo: Photo| stored_frames(&photo, only_frame);
        console.each_of(&paths, encoding, read, |console, path, frames| {
            let Some(mut job) = waiting.next() else { return };
            let Some(frames) = console.attempt(path, frames) else { return };
            placer.place_frames(&mut job, &frames, console);
            if !job.edits.is_empty() {
                placed.push(job);
            }
        });
        placer.advise(console);
        if placed.is_empty() { None } else { Some(placed) }
    }

    fn matching(&self, console: &mut Console) -> Option<Matching> {
        let zone = self.camera_zone.as_deref().unwrap_or_default();
        let clock_error = self.clock_error.as_deref().unwrap_or_default();
        Matching::parse(zone, clock_error, &self.max_gap).inspect_err(|fault| console.usage(&fault.to_string())).ok()
    }

    fn read_tracks(&self, console: &mut Console) -> Option<Track> {
        let mut tracks = Vec::new();
        for path in &self.track {
            let TrackFile { track, notices } = console.attempt(path, track::read(path))?;
            for notice in &notices {
                console.note_on(path, notice);
            }
            tracks.push(track);
        }
        Some(Track::joined(&tracks))
    }
}

struct StoredFrame {
    capture: Capture,
    fields: Fields,
}

/// The frames that have fields of their own.
fn stored_frames(photo: &Photo, only_frame: Option<usize>) -> Result<Vec<StoredFrame>> {
    photo.frame(only_frame.unwrap_or(0))?;
    let own = photo.frames.iter().filter(|frame| !frame.is_companion);
    Ok(own.map(|frame| StoredFrame { capture: Capture::of(photo, frame), fields: frame.fields.clone() }).collect())
}

struct Placer {
    matching: Matching,
    track: Track,
    replaces: bool,
    only_frame: Option<usize>,
    seen: Vec<Sighting>,
    has_missed: bool,
}

impl Placer {
    fn place_frames(&mut self, job: &mut Job, frames: &[StoredFrame], console: &mut Console) {
        let wanted = match self.only_frame {
            Some(index) if index < frames.len() => index..index + 1,
            // Further pictures of a HEIF share the first one's fields, and a sidecar holds no others.
            Some(_) => 0..1,
            None if job.destination == Destination::Sidecar => 0..1,
            None => 0..frames.len(),
        };
        for (index, frame) in frames.iter().enumerate().filter(|(index, _)| wanted.contains(index)) {
            let sighting = Sighting::after(&job.edits, index, &frame.capture, &frame.fields);
            self.seen.push(sighting);

            let which = if frames.len() > 1 { format!("frame {} ", index + 1) } else { String::new() };
            match self.matching.place(&self.track, &sighting) {
                Ok(position) if sighting.is_elsewhere_than(position) && !self.replaces => {
                    let text = "keeps the position that it has. --replace-position gives it the track's";
                    console.note_on(&job.path, &format!("{which}{text}, {position}"));
                    console.raise(Status::NeedsConsent);
                }
                Ok(position) => job.edits.push(FrameEdit { frame: Some(index), edit: placing::edit_for(position) }),
                Err(why) => {
                    self.has_missed |= why != Unplaced::NoTime;
                    console.fail(&job.path, &Fault::refused(format!("{which}not placed: {why}{}", remedy(why))));
                }
            }
        }
    }

    fn advise(&self, console: &Console) {
        if !self.has_missed {
            return;
        }
        if let Some(span) = self.track.span() {
            console.note(&format!("the track runs from {span}"));
        }
        if let Some(zones) = placing::name_zones(&self.matching.better_zones(&self.track, &self.seen)) {
            console.note(&format!("more photos would lie on it if the camera was set to {zones}"));
        }
    }
}

fn remedy(why: Unplaced) -> &'static str {
    match why {
        Unplaced::NoZone => "; give that with --camera-zone",
        Unplaced::OffTrack(Miss::InGap { .. }) => "; a longer --max-gap bridges it",
        Unplaced::NoTime | Unplaced::OffTrack(_) => "",
    }
}
