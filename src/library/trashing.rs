//! Which files go to the trash with some photos, and putting them there shot by shot.

use crate::edit::FrameEdit;
use crate::error::{Fault, Result};
use crate::library::companions::{self, Companions, Reach};
use crate::metadata::Field;
use crate::metadata::text::counted;
use crate::photo::{Photo, Stamp};
use crate::platform::trash::Trash;
use std::collections::HashMap;
use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

/// Each file's unsaved edits.
pub(crate) type UnsavedEdits = HashMap<PathBuf, Vec<FrameEdit>>;

/// A file as it was when the user was asked about it.
pub(crate) struct ListedFile {
    pub path: PathBuf,
    stamp: Option<Stamp>,
}

pub(crate) struct ListedShot {
    /// The photos come first, so that one which cannot go keeps its sidecars.
    pub files: Vec<ListedFile>,
}

/// A shot that is rejected only in part.
pub(crate) struct Spared {
    /// The file that speaks for keeping it.
    pub path: PathBuf,
    /// What is said of that file, such as "has 3 stars".
    pub why: String,
}

#[derive(Default)]
pub(crate) struct Survey {
    pub shots: Vec<ListedShot>,
    pub spared: Vec<Spared>,
}

impl Survey {
    pub(crate) fn of(photos: &[PathBuf], reach: Reach) -> Self {
        Self { shots: companions::gather(photos, reach).iter().map(ListedShot::of).collect(), spared: Vec::new() }
    }

    /// The shots of `rejected` that nothing speaks for keeping, by what their files hold now and by `unsaved`.
    pub(crate) fn of_rejects(rejected: &[PathBuf], reach: Reach, unsaved: &UnsavedEdits) -> Self {
        let mut survey = Self::default();
        for shot in companions::gather(rejected, reach) {
            // Listed first, so that a rating which is given from now on makes the file count as changed.
            let listed = ListedShot::of(&shot);
            match reason_to_spare(&shot, unsaved) {
                Some(spared) => survey.spared.push(spared),
                None => survey.shots.push(listed),
            }
        }
        survey
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.shots.iter().flat_map(|shot| &shot.files).map(|file| file.path.as_path())
    }
}

fn reason_to_spare(shot: &Companions, unsaved: &UnsavedEdits) -> Option<Spared> {
    for (index, path) in shot.photos.iter().enumerate() {
        let edits = unsaved.get(path).map_or(&[][..], Vec::as_slice);
        let spared = |why: String| Some(Spared { path: path.clone(), why });
        let ratings = match ratings_of_frames(path, edits) {
            Ok(ratings) => ratings,
            Err(fault) => return spared(format!("cannot be read ({fault})")),
        };

        let best = ratings.iter().copied().max().unwrap_or(0);
        let is_on_show = index == 0;
        if best > 0 {
            return spared(format!("has {}", counted(best.unsigned_abs().into(), "star")));
        } else if best == 0 && ratings.len() > 1 {
            return spared("has frames that are not rejected".into());
        } else if best == 0 && is_on_show {
            return spared("is not rejected".into());
        }
    }
    None
}

fn ratings_of_frames(path: &Path, edits: &[FrameEdit]) -> Result<Vec<i8>> {
    let photo = Photo::open_as(path, None)?;
    let mut ratings = Vec::new();
    for (index, frame) in photo.frames.iter().enumerate().filter(|(_, frame)| !frame.is_companion) {
        let mut rating = frame.fields.get(Field::Rating).to_vec();
        for FrameEdit { edit, .. } in edits.iter().filter(|edit| edit.applies_to(index)) {
            rating = edit.outcome(Field::Rating, &rating).unwrap_or(rating);
        }
        ratings.push(rating.concat().parse().unwrap_or(0));
    }
    Ok(ratings)
}

/// The file at which a shot stopped. Those before it have gone.
pub(crate) struct Stuck {
    pub gone_count: usize,
    pub path: PathBuf,
    pub fault: Fault,
}

impl ListedShot {
    fn of(shot: &Companions) -> Self {
        let listed = |path: &PathBuf| ListedFile { path: path.clone(), stamp: Stamp::read(path) };
        Self { files: shot.photos.iter().chain(&shot.sidecars).map(listed).collect() }
    }

    /// Takes no file unless all seem able to go.
    pub(crate) fn move_to(&self, trash: &dyn Trash) -> Result<(), Stuck> {
        for file in &self.files {
            file.check().map_err(|fault| Stuck { gone_count: 0, path: file.path.clone(), fault })?;
        }
        for (gone_count, file) in self.files.iter().enumerate() {
            trash.take(&file.path).map_err(|fault| Stuck { gone_count, path: file.path.clone(), fault })?;
        }
        Ok(())
    }
}

impl ListedFile {
    fn check(&self) -> Result<()> {
        self.path.symlink_metadata()?;
        // The times of other changes move when another name of the same file is trashed.
        let contents = |stamp: Stamp| (stamp.len, stamp.modified, stamp.identity);
        if Stamp::read(&self.path).map(contents) != self.stamp.map(contents) {
            return Err(Fault::refused("another program changed it after you were asked"));
        }
        // A save holds this lock. A file that cannot be opened can still be thrown away.
        match File::open(&self.path).map(|file| crate::platform::try_lock_shared(&file)) {
            Ok(Err(TryLockError::WouldBlock)) => Err(Fault::Busy),
            _ => Ok(()),
        }
    }
}
