//! Where each file of each shot would go, and why some cannot.

use crate::edit::save::disk::if_found;
use crate::error::{Fault, Result};
use crate::library::companions::{self, Companions};
use crate::library::transfer::clashes;
use crate::platform::{self, folder_of};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    #[cfg_attr(not(any(feature = "gui", test)), expect(dead_code, reason = "only the window copies"))]
    Copy,
    #[cfg_attr(not(any(feature = "gui", test)), expect(dead_code, reason = "only the window moves"))]
    Move,
    Rename,
    /// Of the move or rename whose record has this number.
    Undo {
        record: u64,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FileMove {
    pub from: PathBuf,
    pub to: PathBuf,
    pub is_sidecar: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct PlannedShot {
    /// Never empty. The photo on show comes first.
    pub files: Vec<FileMove>,
    /// Why it stays where it is.
    pub obstacle: Option<String>,
    /// It is where it should go already.
    pub is_in_place: bool,
    /// The shots that must leave before it can have its names. It may be one of them itself.
    pub(super) waits_for: Vec<usize>,
}

impl PlannedShot {
    pub(super) fn new(files: Vec<FileMove>) -> Self {
        Self { files, obstacle: None, is_in_place: false, waits_for: Vec::new() }
    }

    fn of(shot: &Companions, destination: impl Fn(&Path) -> PathBuf) -> Self {
        let mut files = Vec::new();
        for (index, from) in shot.files().enumerate() {
            files.push(FileMove {
                from: from.to_owned(),
                to: destination(from),
                is_sidecar: index >= shot.photos.len(),
            });
        }
        Self::new(files)
    }

    /// The file that stands for the shot.
    pub(crate) fn lead(&self) -> &FileMove {
        &self.files[0]
    }

    /// Whether it has somewhere to go, and nothing in its way.
    pub(crate) fn goes(&self) -> bool {
        self.obstacle.is_none() && !self.is_in_place
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub kind: Kind,
    pub shots: Vec<PlannedShot>,
    /// The photos that an undo leaves out, since they are no longer where they were taken.
    pub gone: Vec<PathBuf>,
}

impl Plan {
    /// A copy or a move. The folder need not exist yet.
    pub(crate) fn into_folder(kind: Kind, shots: &[Companions], folder: &Path) -> Self {
        let destination = |file: &Path| folder.join(file.file_name().unwrap_or_default());
        Self::checked(kind, shots.iter().map(|shot| PlannedShot::of(shot, destination)).collect())
    }

    /// `stems` has each shot's new name without its ending, or why it has none.
    pub(crate) fn renaming(shots: &[Companions], stems: Vec<Result<String>>) -> Self {
        let mut planned = Vec::new();
        for (shot, stem) in shots.iter().zip(stems) {
            let old_stem = shot.photos[0].file_stem().unwrap_or_default();
            planned.push(match stem {
                Ok(stem) => {
                    PlannedShot::of(shot, |file| file.with_file_name(companions::renamed(file, old_stem, &stem)))
                }
                Err(fault) => {
                    PlannedShot { obstacle: Some(fault.to_string()), ..PlannedShot::of(shot, Path::to_owned) }
                }
            });
        }
        Self::checked(Kind::Rename, planned)
    }

    /// Finds what stands in each shot's way.
    pub(super) fn checked(kind: Kind, mut shots: Vec<PlannedShot>) -> Self {
        let mut folders = FolderChecks::default();
        for shot in shots.iter_mut().filter(|shot| shot.obstacle.is_none()) {
            shot.is_in_place = kind != Kind::Copy && shot.files.iter().all(is_in_place);
            let checked = if shot.is_in_place { check_sources(shot, kind) } else { folders.check(shot, kind) };
            shot.obstacle = checked.err().map(|fault| fault.to_string());
        }
        clashes::find(kind, &mut shots);
        Self { kind, shots, gone: Vec::new() }
    }

    pub(crate) fn going(&self) -> impl Iterator<Item = &PlannedShot> {
        self.shots.iter().filter(|shot| shot.goes())
    }

    pub(crate) fn count_blocked(&self) -> usize {
        self.shots.iter().filter(|shot| shot.obstacle.is_some()).count()
    }
}

fn is_in_place(file: &FileMove) -> bool {
    file.from.file_name() == file.to.file_name()
        && platform::same_file(folder_of(&file.from), folder_of(&file.to)).unwrap_or(false)
}

fn check_sources(shot: &PlannedShot, kind: Kind) -> Result<()> {
    for FileMove { from, to, .. } in &shot.files {
        if !from.metadata()?.is_file() {
            return Err(Fault::refused("this is not an ordinary file"));
        }
        // In another folder a link may lead elsewhere, and on another volume it may not be possible at all.
        if kind == Kind::Move && !shot.is_in_place && from.is_symlink() {
            let name = to.file_name().unwrap_or_default().display();
            return Err(Fault::refused(format!(
                "{name} is a symbolic link, which a move could break; copy it instead"
            )));
        }
    }
    Ok(())
}

/// What is amiss with each folder that has been looked at.
#[derive(Default)]
struct FolderChecks {
    problems: HashMap<PathBuf, Option<String>>,
}

impl FolderChecks {
    fn check(&mut self, shot: &PlannedShot, kind: Kind) -> Result<()> {
        check_sources(shot, kind)?;
        for file in &shot.files {
            self.check_folder(folder_of(&file.to))?;
            if kind != Kind::Copy {
                self.check_folder(folder_of(&file.from))?;
            }
        }
        Ok(())
    }

    fn check_folder(&mut self, folder: &Path) -> Result<()> {
        let look = || check_writable(folder).err().map(|fault| fault.to_string());
        match self.problems.entry(folder.to_owned()).or_insert_with(look) {
            Some(problem) => Err(Fault::refused(problem.as_str())),
            None => Ok(()),
        }
    }
}

/// A folder that is missing would be made within the nearest that is there.
fn check_writable(folder: &Path) -> Result<()> {
    for place in std::path::absolute(folder)?.ancestors() {
        let Some(metadata) = if_found(place.metadata())? else { continue };
        if !metadata.is_dir() {
            return Err(Fault::refused(format!("{} is a file, not a folder", place.display())));
        }
        if !platform::can_write_in(place) {
            return Err(Fault::refused(format!("the folder {} is read-only", place.display())));
        }
        return Ok(());
    }
    Err(Fault::refused(format!("the disk of {} is not there", folder.display())))
}
