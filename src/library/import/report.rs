//! What came of an import, and whether the card may now be formatted.

use crate::library::import::card::{CardFile, Kind};
use crate::library::import::recognition::{KnownShot, Standing};
use crate::metadata::text::counted;
use crate::tags::display::byte_count;
use std::fmt;
use std::path::{Path, PathBuf};

/// The gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Trouble {
    /// Its name is taken, so nothing at all is copied.
    Clash,
    NotCopied,
    NotBackedUp,
    /// It was imported before, and its copy has since been removed.
    Gone,
    /// It is copied as it was.
    NoTemplate,
    Remark,
}

/// Something to tell about a file on the card.
#[derive(Clone, Debug)]
pub(crate) struct Note {
    pub path: PathBuf,
    pub trouble: Trouble,
    pub why: String,
}

impl Note {
    pub(super) fn new(path: &Path, trouble: Trouble, cause: &dyn fmt::Display) -> Self {
        let why = match trouble {
            Trouble::NotCopied => format!("not copied: {cause}"),
            Trouble::NotBackedUp => format!("not backed up: {cause}"),
            Trouble::NoTemplate => format!("copied without the template: {cause}"),
            Trouble::Clash | Trouble::Gone | Trouble::Remark => cause.to_string(),
        };
        Self { path: path.to_owned(), trouble, why }
    }
}

impl Trouble {
    pub(crate) fn count_in(self, notes: &[Note]) -> usize {
        notes.iter().filter(|note| note.trouble == self).count()
    }
}

/// A raw file with its JPEG and sidecars counts as one photo.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub photos: usize,
    pub other_files: usize,
    pub bytes: u64,
}

impl Tally {
    pub(super) fn add_shot<'a>(&mut self, files: impl Iterator<Item = &'a CardFile>) {
        let mut has_photo = false;
        for file in files {
            self.bytes = self.bytes.saturating_add(file.len);
            match file.kind {
                Kind::Photo => has_photo = true,
                Kind::Sidecar if has_photo => {}
                _ => self.other_files += 1,
            }
        }
        self.photos += usize::from(has_photo);
    }

    /// Counts a shot if all of it is in the destination.
    pub(super) fn add_present(&mut self, shot: &KnownShot) {
        if shot.files.iter().all(|file| matches!(file.standing, Standing::Present(_))) {
            self.add_shot(shot.source.files.iter());
        }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.photos == 0 && self.other_files == 0
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let photos = counted(self.photos, "photo");
        let others = counted(self.other_files, "other file");
        let size = byte_count(self.bytes);
        match (self.photos, self.other_files) {
            (_, 0) => write!(out, "{photos} ({size})"),
            (0, _) => write!(out, "{others} ({size})"),
            _ => write!(out, "{photos} and {others} ({size})"),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Report {
    pub copied: Tally,
    /// What was in the destination already.
    pub present: Tally,
    pub notes: Vec<Note>,
    pub has_backup: bool,
    pub was_stopped: bool,
}

impl Report {
    /// Whether each file of the source is in the destination, and in the backup if there is one.
    pub(crate) fn is_all_safe(&self) -> bool {
        !self.was_stopped && self.notes.iter().all(|note| note.trouble >= Trouble::NoTemplate)
    }

    pub(crate) fn summary(&self) -> String {
        let mut text =
            if self.copied.is_empty() { "Nothing was imported.".into() } else { format!("Imported {}.", self.copied) };
        if !self.present.is_empty() {
            text += &format!(" Already there: {}.", self.present);
        }
        let bare = Trouble::NoTemplate.count_in(&self.notes);
        if bare > 0 {
            text += &format!(" {} did not take the template.", counted(bare, "file"));
        }
        text
    }

    /// `source` names it for the user.
    pub(crate) fn verdict(&self, source: &str) -> String {
        if self.is_all_safe() {
            let backup = if self.has_backup { " and backed up" } else { "" };
            return format!("Everything in {source} is safely imported{backup}.");
        }

        let mut reasons = Vec::new();
        if self.was_stopped {
            reasons.push("the import was stopped, and goes on when you start it again".to_owned());
        }
        for (trouble, words) in [
            (Trouble::Clash, "would take another's name"),
            (Trouble::NotCopied, "could not be copied"),
            (Trouble::NotBackedUp, "could not be backed up"),
            (Trouble::Gone, "imported before can no longer be found"),
        ] {
            let count = trouble.count_in(&self.notes);
            if count > 0 {
                reasons.push(format!("{} {words}", counted(count, "file")));
            }
        }
        format!("NOT everything in {source} is safe: {}.", reasons.join("; "))
    }
}
