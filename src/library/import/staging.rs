//! The hidden folder in which a shot is made ready, so that it appears whole and with its template.
//!
//! Each shot has a numbered stage there. Once the record names a stage, its files are only ever moved out to their
//! names, by this run or the next. Any other stage is thrown away.

use crate::edit::save::Disk;
use crate::edit::save::disk::if_found;
use crate::error::Result;
use crate::library::import::card::ending_of;
use crate::library::import::record::ImportRecord;
use crate::library::import::{OTHER_FILES, places};
use std::path::{Path, PathBuf};
use std::{fs, io};

const NAME: &str = ".cutline-importing";

pub(super) struct StagingFolder<'a> {
    pub number: u32,
    pub folder: PathBuf,
    disk: &'a Disk,
}

impl<'a> StagingFolder<'a> {
    pub(super) fn create(disk: &'a Disk, destination: &Path, number: u32) -> Result<Self> {
        let folder = destination.join(NAME).join(number.to_string());
        places::create_folder(disk, &folder)?;
        Ok(Self { number, folder, disk })
    }

    /// Moves its files into `folder`, sidecars first so that a photo is never seen without. Returns the names that
    /// another program has taken meanwhile, whose files are dropped.
    pub(super) fn place(self, folder: &Path) -> Result<Vec<PathBuf>> {
        let mut files = files_in(&self.folder)?;
        files.retain(|path| !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".")));
        files.sort_by_key(|path| (ending_of(path) != "xmp", path.clone()));

        places::create_folder(self.disk, folder)?;
        let mut taken = Vec::new();
        for file in files {
            let to = folder.join(file.file_name().unwrap_or_default());
            match self.disk.rename_new(&file, &to) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => taken.push(to),
                renamed => renamed?,
            }
        }
        self.disk.sync_folder(folder)?;
        // What stays behind is cleared by the next run.
        self.discard().ok();
        Ok(taken)
    }

    pub(super) fn discard(self) -> Result<()> {
        for file in files_in(&self.folder)? {
            self.disk.remove(&file)?;
        }
        Ok(fs::remove_dir(&self.folder)?)
    }
}

/// Finishes or clears what an interrupted import left.
pub(super) fn recover(disk: &Disk, destination: &Path, record: &ImportRecord) -> Result<()> {
    for (number, folder) in stages(destination)? {
        let stage = StagingFolder { number, folder, disk };
        let Some(copy) = record.stages.get(&number) else {
            stage.discard()?;
            continue;
        };
        let folder = if copy.starts_with(OTHER_FILES) { destination.join(OTHER_FILES) } else { destination.to_owned() };
        stage.place(&folder)?;
    }
    tidy(destination);
    Ok(())
}

/// Removes the hidden folder, if it is empty.
pub(super) fn tidy(destination: &Path) {
    fs::remove_dir(destination.join(NAME)).ok();
}

/// Whether the next import will find a whole file for `path`, and give it that name.
pub(super) fn is_waiting(destination: &Path, record: &ImportRecord, path: &Path) -> bool {
    if path.exists() {
        return false;
    }
    let name = path.file_name().unwrap_or_default();
    let stages = stages(destination).unwrap_or_default();
    stages.iter().any(|(number, folder)| record.stages.contains_key(number) && folder.join(name).is_file())
}

fn stages(destination: &Path) -> io::Result<Vec<(u32, PathBuf)>> {
    let mut stages = Vec::new();
    for folder in files_in(&destination.join(NAME))? {
        if let Some(number) = folder.file_name().and_then(|name| name.to_str()?.parse().ok())
            && folder.symlink_metadata()?.is_dir()
        {
            stages.push((number, folder));
        }
    }
    Ok(stages)
}

fn files_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    if_found(fs::read_dir(folder))?.into_iter().flatten().map(|item| Ok(item?.path())).collect()
}
