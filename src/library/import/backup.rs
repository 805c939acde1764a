//! Keeps untouched originals under their own names. It needs no record, since they can be compared byte for byte.

use crate::decode::Progress;
use crate::edit::save::Disk;
use crate::error::{Fault, Result};
use crate::library::import::card::{CardFile, CardShot};
use crate::library::import::marks::Mark;
use crate::library::import::names::variants;
use crate::library::import::{OTHER_FILES, places};
use crate::library::transfer::copy::{Digest, copy_verified, digest};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

pub(super) struct Backup<'a> {
    pub folder: &'a Path,
    pub disk: &'a Disk,
    pub progress: &'a Progress,
}

pub(super) struct Original<'a> {
    pub file: &'a CardFile,
    /// Where its bytes are best read: a verified copy spares the card.
    pub bytes: &'a Path,
    pub digest: Digest,
}

impl Backup<'_> {
    /// Where another shot has its name, the whole shot takes the next: `a-2.JPG`, `a-2.NEF`. Returns each file's fate.
    pub(super) fn keep(&self, shot: &CardShot, originals: &[Original]) -> Vec<Result<()>> {
        let folder = if shot.is_set_apart() { self.folder.join(OTHER_FILES) } else { self.folder.to_owned() };
        let own_stem = shot.visible_stem();
        let places = variants(&own_stem).find_map(|stem| self.places_under(&stem, &folder, shot, originals));

        let mut fates = Vec::new();
        for (original, place) in originals.iter().zip(places.unwrap_or_default()) {
            fates.push(match place {
                Some(free) => self.copy(original, &folder, &free),
                None => Ok(()),
            });
        }
        fates
    }

    /// For each original, a free path, or none if it is there already. Nothing if one of the names is another file's.
    fn places_under(
        &self,
        stem: &OsStr,
        folder: &Path,
        shot: &CardShot,
        originals: &[Original],
    ) -> Option<Vec<Option<PathBuf>>> {
        let mut places = Vec::new();
        for original in originals {
            let path = folder.join(shot.name_under(original.file, stem));
            match path.symlink_metadata() {
                Err(_) => places.push(Some(path)),
                Ok(metadata) if metadata.is_file() && self.holds(&path, original) => places.push(None),
                Ok(_) => return None,
            }
        }
        Some(places)
    }

    fn holds(&self, path: &Path, original: &Original) -> bool {
        Mark::of_file(path).is_ok_and(|mark| mark == original.file.mark)
            && digest(path, self.progress).is_ok_and(|found| found == original.digest)
    }

    fn copy(&self, original: &Original, folder: &Path, to: &Path) -> Result<()> {
        places::create_folder(self.disk, folder)?;
        if copy_verified(self.disk, original.bytes, to, self.progress)? != original.digest {
            self.disk.remove(to)?;
            return Err(Fault::refused("it read differently the second time; the card or the disk may be failing"));
        }
        Ok(())
    }
}
