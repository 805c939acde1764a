//! The XMP file beside a photo. What it says overrules the photo.
//!
//! Any photo's sidecar may be `name.ext.xmp`. A raw file's may also be `name.xmp`, as Adobe's programs have it, unless
//! that belongs to another file of the same stem. Where it has both, both are read and written.

use crate::container::{Source, limits};
use crate::error::{Fault, Result};
use crate::format::{Format, Writing};
use crate::metadata::xmp::{self, Property, Xmp};
use crate::photo::{Photo, Stamp};
use crate::platform;
use std::io;
use std::path::{Path, PathBuf};

/// Says whose a sidecar is.
const FOR_EXTENSION: Property = Property::simple(xmp::PHOTOSHOP, "SidecarForExtension");
const ENDINGS: [&str; 2] = ["xmp", "XMP"];

/// The files to which programs give a `name.xmp`.
#[rustfmt::skip]
pub(crate) const RAW_ENDINGS: &[&str] = &[
    "3fr", "arw", "cr2", "cr3", "crw", "dcr", "erf", "fff", "iiq", "kdc", "mef", "mos", "mrw", "nef", "nrw", "orf",
    "pef", "raf", "raw", "rw2", "rwl", "sr2", "srf", "srw", "x3f",
];

#[derive(Clone, Debug)]
pub(crate) struct Sidecar {
    pub path: PathBuf,
    pub stamp: Stamp,
    pub contents: Contents,
    /// The photo's other sidecar, if it has two and both can be read.
    pub second: Option<Box<Sidecar>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Contents {
    Read(Vec<u8>),
    TooLarge,
    /// With the cause.
    ReadFailed(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    ThisPhoto,
    AnotherPhoto,
    Unstated,
}

impl Sidecar {
    /// The one that a photo is read with. The photo itself need not exist.
    pub(crate) fn find(photo: &Path, format: Format) -> Option<Self> {
        let by_name = Self::read_any(&named_paths(photo));
        let Some(by_stem) = Self::read_any(&stem_paths(photo, format)) else { return by_name };

        match (by_stem.owner(photo), by_name) {
            (Owner::AnotherPhoto, by_name) => by_name,
            (_, None) => Some(by_stem),
            (Owner::Unstated, Some(by_name)) if has_rival(photo) => Some(by_name),
            (Owner::Unstated, Some(by_name)) if by_name.owner(photo) == Owner::ThisPhoto => {
                Some(by_name.followed_by(by_stem))
            }
            (_, Some(by_name)) => Some(by_stem.followed_by(by_name)),
        }
    }

    fn followed_by(mut self, second: Self) -> Self {
        if self.bytes().and_then(Xmp::parse).is_ok() && second.bytes().and_then(Xmp::parse).is_ok() {
            self.second = Some(Box::new(second));
        }
        self
    }

    /// It, and then the second if there is one.
    pub(crate) fn both(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(self.second.as_deref())
    }

    /// The photo's other sidecar, if that is damaged.
    pub(crate) fn unreadable_second(&self, photo: &Photo) -> Option<PathBuf> {
        let found =
            [stem_paths(&photo.path, photo.format), named_paths(&photo.path)].map(|paths| Self::read_any(&paths));
        let other = found.into_iter().flatten().find(|other| other.path != self.path)?;
        if other.bytes().and_then(Xmp::parse).is_ok() { None } else { Some(other.path) }
    }

    pub(crate) fn stamp_of_both(&self) -> Stamp {
        match &self.second {
            Some(second) => self.stamp.together_with(second.stamp),
            None => self.stamp,
        }
    }

    /// Where a photo gets a sidecar that is its alone.
    pub(crate) fn new_path(photo: &Path, format: Format) -> PathBuf {
        let by_stem = stem_paths(photo, format);
        // One that another Cutline has just made for this photo must be met, not sidestepped.
        let is_anothers = Self::read_any(&by_stem).is_some_and(|found| found.owner(photo) == Owner::AnotherPhoto);
        match by_stem.into_iter().next() {
            Some(path) if !is_anothers && !has_rival(photo) => path,
            _ => photo.with_added_extension(ENDINGS[0]),
        }
    }

    /// Whether another photo is read with it too, so that it must not be written for this one.
    pub(crate) fn is_shared(&self, photo: &Path) -> bool {
        !named_paths(photo).contains(&self.path) && self.owner(photo) != Owner::ThisPhoto && has_rival(photo)
    }

    /// Every file that is there under a name which the photo's sidecar could have.
    pub(crate) fn candidates(photo: &Path, format: Format) -> Vec<PathBuf> {
        let mut paths = stem_paths(photo, format);
        paths.extend(named_paths(photo));
        paths.retain(|path| is_taken(path));
        paths
    }

    /// Makes a packet say which photo it is for.
    pub(crate) fn mark_owner(packet: &mut Xmp, photo: &Path) -> Result<()> {
        match photo.extension() {
            Some(ending) => packet.set(FOR_EXTENSION, &[ending.to_string_lossy().to_uppercase()]),
            None => packet.remove(FOR_EXTENSION),
        }
    }

    pub(crate) fn bytes(&self) -> Result<&[u8]> {
        match &self.contents {
            Contents::Read(bytes) => Ok(bytes),
            Contents::TooLarge => Err(Fault::malformed("it is too large")),
            Contents::ReadFailed(cause) => Err(Fault::malformed(cause)),
        }
    }

    /// Fails if the disk could not give the sidecar, which may then hold anything.
    pub(crate) fn check_read(&self) -> io::Result<()> {
        match &self.contents {
            Contents::ReadFailed(cause) => {
                Err(io::Error::other(format!("its sidecar {} cannot be read: {cause}", self.path.display())))
            }
            _ => Ok(()),
        }
    }

    fn read_any(paths: &[PathBuf]) -> Option<Self> {
        for path in paths {
            match Self::read(path) {
                Ok(None) => {}
                Ok(found) => return found,
                Err(fault) => {
                    let contents = Contents::ReadFailed(fault.to_string());
                    return Some(Self { path: path.clone(), stamp: Stamp::default(), contents, second: None });
                }
            }
        }
        None
    }

    fn read(path: &Path) -> Result<Option<Self>> {
        match path.metadata() {
            Ok(metadata) if metadata.is_file() => {}
            Ok(_) => return Ok(None),
            Err(error) if means_absent(&error) => return Ok(None),
            Err(error) => return Err(error.into()),
        }

        let file = platform::open(path)?;
        let stamp = Stamp::of(&file.metadata()?);
        let contents = if stamp.len > limits::VALUE_BYTES {
            Contents::TooLarge
        } else {
            Contents::Read(Source::from_file(file, stamp.len)?.all()?.into_owned())
        };
        Ok(Some(Self { path: path.to_owned(), stamp, contents, second: None }))
    }

    /// The ending of the photo that the sidecar at `path` says it is for.
    pub(crate) fn stated_ending(path: &Path) -> Option<String> {
        let stated = Self::read(path).ok()??.for_extension();
        if stated.is_empty() { None } else { Some(stated) }
    }

    fn for_extension(&self) -> String {
        let packet = self.bytes().and_then(Xmp::parse);
        packet.ok().and_then(|packet| packet.get(FOR_EXTENSION)).unwrap_or_default().concat()
    }

    fn owner(&self, photo: &Path) -> Owner {
        let stated = self.for_extension();
        if stated.is_empty() {
            Owner::Unstated
        } else if photo.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(&stated)) {
            Owner::ThisPhoto
        } else {
            Owner::AnotherPhoto
        }
    }
}

/// `name.ext.xmp`.
fn named_paths(photo: &Path) -> Vec<PathBuf> {
    ENDINGS.iter().map(|ending| photo.with_added_extension(ending)).collect()
}

/// `name.xmp`, for a raw file that does not have that name itself.
fn stem_paths(photo: &Path, format: Format) -> Vec<PathBuf> {
    let is_named_xmp = photo.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(ENDINGS[0]));
    if format.policy().writing != Writing::Sidecar || is_named_xmp {
        return Vec::new();
    }
    ENDINGS.iter().map(|ending| photo.with_extension(ending)).collect()
}

/// Whether another raw file has the same stem.
fn has_rival(photo: &Path) -> bool {
    let own = photo.extension().unwrap_or_default();
    let mut others = RAW_ENDINGS.iter().filter(|ending| !own.eq_ignore_ascii_case(ending));
    others
        .any(|ending| is_taken(&photo.with_extension(ending)) || is_taken(&photo.with_extension(ending.to_uppercase())))
}

/// A name that cannot be looked up counts as taken.
fn is_taken(path: &Path) -> bool {
    match path.symlink_metadata() {
        Ok(_) => true,
        Err(error) => !means_absent(&error),
    }
}

/// A photo's name may leave no room for a longer one.
fn means_absent(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::InvalidFilename)
}
