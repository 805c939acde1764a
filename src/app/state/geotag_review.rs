//! Works out what a track would do to each photo, as its files will be once their drafts are saved.

use crate::app::state::State;
use crate::app::state::file::{Shot, Target};
use crate::app::state::geotag::{GeotagDialog, Outcome, Review, Row};
use crate::library::track::placing::{Matching, Sighting};
use crate::library::track::{Span, Track};

pub(crate) fn review(state: &State, dialog: &GeotagDialog) -> Review {
    let files = dialog.tracks.iter().filter_map(|chosen| chosen.reading.as_ref()?.as_ref().ok());
    let track = Track::joined(files.map(|file| &file.track));
    let track_span = track.span();
    let (Ok(matching), Some(_)) = (dialog.form.matching(), track_span) else {
        return Review { track_span, ..Review::default() };
    };

    let mut reviewer = Reviewer {
        state,
        track,
        matching,
        replaces: dialog.form.replaces,
        sightings: Vec::new(),
        review: Review { track_span, ..Review::default() },
    };
    for file in state.paths_in(dialog.form.scope).iter().filter_map(|path| state.folder.find(path)) {
        reviewer.add_photo(file);
    }
    reviewer.finish()
}

struct Reviewer<'a> {
    state: &'a State,
    track: Track,
    matching: Matching,
    replaces: bool,
    /// One for each row that has a time.
    sightings: Vec<Sighting>,
    review: Review,
}

impl Reviewer<'_> {
    /// The files of a photo share a position. Only a file of several frames has a time for each.
    fn add_photo(&mut self, shown: usize) {
        let state = self.state;
        let companions = state.companion_targets(Target::whole_file(shown)).map(|target| target.file);
        let mut together = Vec::new();
        for index in std::iter::once(shown).chain(companions) {
            let file = &state.folder.files[index];
            if file.is_unread() {
                self.review.unread += 1;
            } else if file.editable_frames() == 1 || state.settings.always_use_sidecars {
                // A sidecar holds the fields of the first frame only.
                together.push(Shot::first(index));
            } else {
                for frame in 0..file.editable_frames() {
                    self.add_row(vec![Shot { file: index, frame }]);
                }
            }
        }
        if !together.is_empty() {
            self.add_row(together);
        }
    }

    fn add_row(&mut self, shots: Vec<Shot>) {
        let of_files: Vec<Sighting> = shots.iter().filter_map(|&shot| self.sighting(shot)).collect();
        let time = of_files.iter().find_map(|sighting| sighting.time);
        // Some cameras record their zone in one file of the two.
        let zone = of_files.iter().filter(|sighting| sighting.time.is_some()).find_map(|sighting| sighting.zone);
        let sighting = Sighting { time, zone, position: None };
        if time.is_some() {
            self.sightings.push(sighting);
        }

        let outcome = match self.matching.place(&self.track, &sighting) {
            _ if of_files.is_empty() => Outcome::Unreadable,
            Err(why) => Outcome::Unplaced(why),
            Ok(position) if of_files.iter().any(|file| file.is_elsewhere_than(position)) => {
                if self.replaces {
                    Outcome::Replaced(position)
                } else {
                    Outcome::Kept
                }
            }
            Ok(_) if of_files.iter().all(|file| file.position.is_some()) => Outcome::AlreadyThere,
            Ok(position) => Outcome::Placed(position),
        };
        self.review.rows.push(Row { shots, time, outcome });
    }

    fn sighting(&self, shot: Shot) -> Option<Sighting> {
        let frame = self.state.folder.frame(shot)?;
        let edits = self.state.drafts.edits(&self.state.file(shot).path);
        Some(Sighting::after(edits, shot.frame, &frame.capture, &frame.fields))
    }

    fn finish(mut self) -> Review {
        let times = self.sightings.iter().filter_map(|sighting| self.matching.time_in_utc(sighting).ok());
        self.review.photo_span = Span::of(times);
        if self.review.count(Outcome::is_miss) > 0 {
            self.review.better_zones = self.matching.better_zones(&self.track, &self.sightings);
        }
        self.review.rows.sort_by_key(|row| !row.outcome.is_miss());
        self.review
    }
}
