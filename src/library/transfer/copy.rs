//! Copies one file so that its new name never holds anything but the whole of it.

use crate::decode::Progress;
use crate::edit::save::Disk;
use crate::edit::save::disk::if_found;
use crate::edit::save::lock;
use crate::error::{Fault, Result};
use crate::photo::Stamp;
use crate::platform;
use std::fs::File;
use std::hash::Hasher;
use std::io;
use std::path::Path;
use std::time::Duration;
use twox_hash::XxHash3_64;

const PIECE: u64 = 4 << 20;
const HEX_DIGITS: usize = 16;

/// Tells one file's bytes from another's. It guards against accidents, not against forgery.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Digest {
    len: u64,
    hash: u64,
}

impl Digest {
    /// The length, then the XXH3 hash.
    pub(crate) fn to_hex(self) -> String {
        format!("{:016x}{:016x}", self.len, self.hash)
    }

    pub(crate) fn from_hex(text: &str) -> Option<Self> {
        if text.len() != 2 * HEX_DIGITS {
            return None;
        }
        let (len, hash) = text.split_at_checked(HEX_DIGITS)?;
        Some(Self { len: u64::from_str_radix(len, 16).ok()?, hash: u64::from_str_radix(hash, 16).ok()? })
    }
}

/// `progress` is only asked whether the user cancelled.
pub(crate) fn digest(path: &Path, progress: &Progress) -> Result<Digest> {
    read_through(&open_plain_file(path)?, progress, |_, _| Ok(()))
}

/// Copies under a hidden temporary name, flushes, reads back past the cache and compares, keeps the modified time, and
/// only then takes the name `to`, which must be free. The copy is durable once this returns, and a failure leaves
/// nothing behind. `progress` is only asked whether the user cancelled.
pub(crate) fn copy_verified(disk: &Disk, from: &Path, to: &Path, progress: &Progress) -> Result<Digest> {
    copy_file(disk, from, to, Attributes::OfNewFile, progress)
}

/// Whose mode, owner and extended attributes a copy has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Attributes {
    OfNewFile,
    /// As far as the volume can hold them.
    OfSource,
}

pub(super) fn copy_file(
    disk: &Disk,
    from: &Path,
    to: &Path,
    attributes: Attributes,
    progress: &Progress,
) -> Result<Digest> {
    if if_found(to.symlink_metadata())?.is_some() {
        return Err(Fault::Exists);
    }
    let source = open_plain_file(from)?;

    // The name is fixed, so that copying again clears what a crash left.
    let temporary = lock::temporary_path(to);
    let copy = lock::claim_temporary(disk, to, attributes == Attributes::OfSource, Duration::ZERO)?;
    let placed = fill(disk, &source, &copy, attributes, progress).and_then(|digest| {
        rename_new(disk, &temporary, to)?;
        Ok(digest)
    });
    if placed.is_err() {
        disk.remove(&temporary).ok();
        return placed;
    }

    if let Err(error) = disk.sync_folder(platform::folder_of(to)) {
        disk.remove(to).ok();
        return Err(error.into());
    }
    placed
}

/// A name that is taken is [`Fault::Exists`].
pub(super) fn rename_new(disk: &Disk, from: &Path, to: &Path) -> Result<()> {
    match disk.rename_new(from, to) {
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Err(Fault::Exists),
        renamed => Ok(renamed?),
    }
}

/// Opening a named pipe would wait for ever.
fn open_plain_file(path: &Path) -> Result<File> {
    if !path.metadata()?.is_file() {
        return Err(Fault::refused("this is not an ordinary file"));
    }
    Ok(platform::open(path)?)
}

fn fill(disk: &Disk, source: &File, copy: &File, attributes: Attributes, progress: &Progress) -> Result<Digest> {
    let before = source.metadata()?;
    let written = read_through(source, progress, |at, piece| disk.write(copy, at, piece))?;
    if !Stamp::of(&before).same_contents(&Stamp::of(&source.metadata()?)) {
        return Err(Fault::Changed);
    }

    // A card or a share may take none of these, and the picture matters more.
    if let Ok(modified) = before.modified() {
        copy.set_modified(modified).ok();
    }
    if attributes == Attributes::OfSource && platform::copy_attributes(source, copy).is_err() {
        copy.set_permissions(before.permissions()).ok();
    }
    disk.sync(copy)?;

    platform::forget_cached(copy);
    if read_through(copy, progress, |_, _| Ok(()))? != written {
        return Err(Fault::refused("the copy did not read back as it was written; the disk may be failing"));
    }
    Ok(written)
}

/// Hands each piece of `file` to `take`, with its offset.
fn read_through(
    file: &File,
    progress: &Progress,
    mut take: impl FnMut(u64, &[u8]) -> io::Result<()>,
) -> Result<Digest> {
    let len = file.metadata()?.len();
    let mut hasher = XxHash3_64::new();
    let mut buffer = vec![0; len.min(PIECE) as usize];
    let mut at = 0;
    while at < len {
        progress.check()?;
        let piece = &mut buffer[..(len - at).min(PIECE) as usize];
        platform::read_exact_at(file, piece, at)?;
        hasher.write(piece);
        take(at, piece)?;
        at += piece.len() as u64;
    }
    Ok(Digest { len, hash: hasher.finish() })
}
