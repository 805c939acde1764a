//! An opened file: its frames, each with its renditions, orientation and fields. Opening reads no pixels.

pub(crate) mod blocks;
pub(crate) mod capture;
pub(crate) mod copies;
pub(crate) mod credentials;
mod frame;
pub(crate) mod history;
pub(crate) mod listing;
pub(crate) mod reading;
pub(crate) mod sidecar;
mod stamp;
pub(crate) mod standards;
pub(crate) mod subject;
pub(crate) mod taken;
pub(crate) mod translations;

pub(crate) use crate::format::{Format, Pixels, Purpose, Rendition};
pub(crate) use frame::Frame;
pub(crate) use stamp::Stamp;

use crate::container::{Entry, IfdId, Role, Source, Tiff, Value, id};
use crate::error::{Fault, Result};
use crate::format::{self, BlockKind, Container, Policy, Writing};
use crate::metadata::text::{self, Charset};
use crate::platform;
use crate::tags::Space;
use crate::tags::maker::Note;
use blocks::BlockFinder;
use sidecar::Sidecar;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const MOST_WARNINGS: usize = 100;

#[derive(Clone)]
pub(crate) struct Photo {
    pub path: PathBuf,
    pub stamp: Stamp,
    pub source: Source,
    pub format: Format,
    pub container: Arc<dyn Container>,
    pub frames: Vec<Frame>,
    pub sidecar: Option<Sidecar>,
    /// The user's choice of encoding for text that declares none.
    pub charset: Option<Charset>,
    pub warnings: Vec<String>,
}

impl Photo {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        Self::open_as(path, None)
    }

    pub(crate) fn open_as(path: &Path, charset: Option<Charset>) -> Result<Self> {
        // Opening a pipe would wait for a writer.
        let kind = path.metadata()?.file_type();
        if kind.is_dir() {
            return Err(io::Error::from(io::ErrorKind::IsADirectory).into());
        } else if !kind.is_file() {
            return Err(Fault::refused("this is not a regular file"));
        }

        let file = platform::open(path)?;
        let stamp = Stamp::of(&file.metadata()?);
        let source = Source::from_file(file, stamp.len)?;

        let photo = Self::read(path, stamp, source.clone(), charset);
        // What a failed read hid would look absent, or damaged.
        source.check_reads()?;
        photo
    }

    fn read(path: &Path, stamp: Stamp, source: Source, charset: Option<Charset>) -> Result<Self> {
        let mut photo = Self { path: path.to_owned(), stamp, charset, ..Self::without_frames(source)? };
        photo.sidecar = Sidecar::find(path, photo.format);
        photo.with_frames()
    }

    /// A photo that exists only as bytes.
    pub(crate) fn from_source(source: Source) -> Result<Self> {
        Self::without_frames(source)?.with_frames()
    }

    /// This photo as it would read with other contents.
    pub(crate) fn reparse(&self, source: Source, sidecar: Option<Sidecar>) -> Result<Self> {
        let path = self.path.clone();
        Self { path, stamp: self.stamp, charset: self.charset, sidecar, ..Self::without_frames(source)? }.with_frames()
    }

    fn without_frames(source: Source) -> Result<Self> {
        let container = format::read(&source)?;
        Ok(Self {
            path: PathBuf::new(),
            stamp: Stamp::default(),
            source,
            format: container.format(),
            warnings: container.warnings(),
            container,
            frames: Vec::new(),
            sidecar: None,
            charset: None,
        })
    }

    fn with_frames(mut self) -> Result<Self> {
        let mut finder = BlockFinder::new(&self);
        let mut frames = Vec::new();
        for layout in self.container.frames()? {
            // Other programs know of no frame but the first, so that is the one which a sidecar describes.
            let sidecar = if frames.is_empty() || layout.is_companion { self.sidecar.as_ref() } else { None };
            let blocks = finder.blocks_of(&layout.ifds, sidecar);
            let mut frame = Frame::new(layout, blocks);
            frame.fields = reading::read(&self, &frame);
            frames.push(frame);
        }

        self.warnings.extend(finder.into_warnings());
        self.warnings.truncate(MOST_WARNINGS);
        self.frames = frames;
        Ok(self)
    }

    /// Gives the `outcome` of work on this photo, unless a read failed meanwhile: then it rests on missing bytes.
    pub(crate) fn if_fully_read<T>(&self, outcome: Result<T>) -> Result<T> {
        self.source.check_reads()?;
        outcome
    }

    pub(crate) fn policy(&self) -> Policy {
        self.format.policy()
    }

    /// Whether any text tag may hold several strings. In Exif and raw files, what follows a NUL is left-over memory.
    pub(crate) fn has_several_strings_in_tags(&self) -> bool {
        self.policy().writing == Writing::Patch
    }

    /// One stamp for the files that an edit would write, which changes when any of them does.
    pub(crate) fn edit_stamp(&self) -> Stamp {
        match &self.sidecar {
            None => self.stamp,
            Some(sidecar) if self.policy().writing == Writing::Sidecar => sidecar.stamp_of_both(),
            Some(sidecar) => self.stamp.together_with(sidecar.stamp_of_both()),
        }
    }

    /// The TIFF stream that its tags are read from.
    pub(crate) fn tiff(&self) -> Option<&Tiff> {
        self.container.streams().first()
    }

    /// The frame with this index, counted from 0, or an error that counts from 1 as people do.
    pub(crate) fn frame(&self, index: usize) -> Result<&Frame> {
        self.frames.get(index).ok_or_else(|| {
            let count = text::counted(self.frames.len(), "frame");
            Fault::refused(format!("there is no frame {}; the file has {count}", index + 1))
        })
    }

    /// The table that names the tags of an IFD of this role.
    pub(crate) fn space(&self, role: Role) -> Space {
        if role == Role::Exif && self.tiff().is_some_and(claims_exif_before_2_2) {
            return Space::OldExif;
        }
        let claims_tiff_ep = self.tiff().is_some_and(|tiff| tiff.has(0, id::TIFF_EP_STANDARD_ID));
        Space::of(role, claims_tiff_ep && !self.policy().embeds_exif)
    }

    /// The first of the frame's own image and Exif IFDs that has this tag.
    pub(crate) fn holder(&self, frame: &Frame, tag: u16) -> Option<IfdId> {
        let tiff = self.tiff()?;
        frame.own_ifds().iter().copied().find(|&ifd| describes_picture(tiff, ifd) && tiff.has(ifd, tag))
    }

    /// The entry in the tag's [holder](Self::holder), or else in a raw file's preview, with its stream.
    fn find_tag(&self, frame: &Frame, tag: u16) -> Option<(&Tiff, &Entry)> {
        if let Some(ifd) = self.holder(frame, tag) {
            let tiff = self.tiff()?;
            return Some((tiff, tiff.entry(ifd, tag)?));
        }
        let preview = self.container.preview_stream()?;
        let entry = preview.entry(preview.child(0, Role::Exif)?, tag)?;
        Some((preview, entry))
    }

    pub(crate) fn value(&self, frame: &Frame, tag: u16) -> Option<Value> {
        let (tiff, entry) = self.find_tag(frame, tag)?;
        tiff.value(entry)
    }

    /// A text tag, unless it is blank.
    pub(crate) fn text(&self, frame: &Frame, tag: u16) -> Option<String> {
        let text = text::string(&self.value(frame, tag)?, self.charset);
        if text.is_empty() { None } else { Some(text) }
    }

    /// The frame's IFD of this role.
    pub(crate) fn ifd(&self, frame: &Frame, role: Role) -> Option<IfdId> {
        let tiff = self.tiff()?;
        frame.own_ifds().iter().copied().find(|&ifd| tiff.ifds[ifd].role == role)
    }

    pub(crate) fn maker_note(&self, frame: &Frame) -> Option<Note> {
        let (tiff, entry) = self.find_tag(frame, id::MAKER_NOTE)?;
        let text = |tag: u16| self.text(frame, tag).unwrap_or_default();
        Note::parse(tiff, entry, &text(id::MAKE), &text(id::MODEL))
    }

    /// The colour profile that the container holds, or else the frame's tags.
    pub(crate) fn icc_profile(&self, frame: &Frame) -> Option<Vec<u8>> {
        match self.container.blocks().iter().find(|block| block.kind == BlockKind::Icc) {
            Some(block) => Some(block.bytes.all().ok()?.into_owned()),
            None => Some(self.value(frame, id::ICC_PROFILE)?.bytes),
        }
    }
}

fn claims_exif_before_2_2(tiff: &Tiff) -> bool {
    let exif = tiff.ifds.iter().position(|ifd| ifd.role == Role::Exif);
    let version = exif.and_then(|ifd| tiff.get(ifd, id::EXIF_VERSION));
    version.is_some_and(|version| (&b"0100"[..]..&b"0220"[..]).contains(&version.first_string()))
}

/// GPS and Interoperability IFDs number their tags apart from the others.
fn describes_picture(tiff: &Tiff, ifd: IfdId) -> bool {
    let role = tiff.ifds[ifd].role;
    role.is_image() || role == Role::Exif
}
