//! An opened file: its frames, each with its renditions, orientation and fields. Opening reads no pixels.

pub(crate) mod blocks;
pub(crate) mod capture;
mod format;
mod frames;
pub(crate) mod history;
pub(crate) mod listing;
pub(crate) mod reading;
pub(crate) mod sidecar;
mod stamp;
pub(crate) mod standards;

pub(crate) use format::Format;
pub(crate) use frames::{Frame, Pixels, Purpose, Rendition};
pub(crate) use stamp::Stamp;

use crate::container::jpeg::{self, Jpeg, Segment};
use crate::container::{IfdId, Role, Source, Tiff, Value, id};
use crate::error::{Fault, Result};
use crate::metadata::text::{self, Charset};
use crate::tags::Space;
use crate::tags::maker::MakerNote;
use sidecar::Sidecar;
use std::fs::File;
use std::path::{Path, PathBuf};

/// A TIFF stream: a whole TIFF file, or an Exif block in a JPEG.
#[derive(Clone)]
pub(crate) struct Stream {
    pub tiff: Tiff,
    /// The JPEG segments that hold it.
    pub segments: Vec<Segment>,
}

#[derive(Clone)]
pub(crate) struct Photo {
    pub path: PathBuf,
    pub stamp: Stamp,
    pub source: Source,
    pub format: Format,
    pub jpeg: Option<Jpeg>,
    /// The first is the one that is read. A JPEG may have none, or stray further ones.
    pub streams: Vec<Stream>,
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
        match path.metadata()?.file_type() {
            kind if kind.is_dir() => return Err(std::io::Error::from(std::io::ErrorKind::IsADirectory).into()),
            kind if !kind.is_file() => return Err(Fault::refused("this is not a regular file")),
            _ => {}
        }
        let file = File::open(path)?;
        let stamp = Stamp::of(&file.metadata()?);
        let source = Source::from_file(file, stamp.len)?;
        Self::parse(path, stamp, source, charset, &|| Sidecar::find(path))
    }

    /// A photo that exists only as bytes.
    pub(crate) fn from_source(source: Source) -> Result<Self> {
        Self::parse(Path::new(""), Stamp::default(), source, None, &|| None)
    }

    /// This photo as it would read with other contents.
    pub(crate) fn reparse(&self, source: Source, sidecar: Option<Sidecar>) -> Result<Self> {
        Self::parse(&self.path, self.stamp, source, self.charset, &|| sidecar.clone())
    }

    fn parse(
        path: &Path,
        stamp: Stamp,
        source: Source,
        charset: Option<Charset>,
        find_sidecar: &dyn Fn() -> Option<Sidecar>,
    ) -> Result<Self> {
        let mut warnings = Vec::new();
        let head = source.peek(0, 16).into_owned();
        let (jpeg, streams) = if Jpeg::starts(&head) {
            let jpeg = Jpeg::parse(source.clone())?;
            let streams = exif_streams(&jpeg, &mut warnings);
            (Some(jpeg), streams)
        } else if Tiff::starts(&head) {
            (None, vec![Stream { tiff: Tiff::parse(source.clone())?, segments: Vec::new() }])
        } else {
            return Err(format::unrecognised(&head));
        };
        warnings.extend(streams.iter().flat_map(|stream| stream.tiff.warnings()));
        let format = if jpeg.is_some() { Format::Jpeg } else { Format::of(&streams[0].tiff) };
        let sidecar = if format == Format::Raw { find_sidecar() } else { None };
        let (path, frames) = (path.to_owned(), Vec::new());
        let mut photo = Self { path, stamp, source, format, jpeg, streams, frames, sidecar, charset, warnings };
        (photo.frames, warnings) = frames::find(&photo)?;
        photo.warnings.extend(warnings);
        photo.warnings.truncate(100);
        Ok(photo)
    }

    /// The stamp of the file that an edit would write: the sidecar's, where there is one.
    pub(crate) fn edit_stamp(&self) -> Stamp {
        self.sidecar.as_ref().map_or(self.stamp, |sidecar| sidecar.stamp)
    }

    pub(crate) fn tiff(&self) -> Option<&Tiff> {
        self.streams.first().map(|stream| &stream.tiff)
    }

    /// The frame with this index, counted from 0, or an error that counts from 1 as people do.
    pub(crate) fn frame(&self, index: usize) -> Result<&Frame> {
        self.frames.get(index).ok_or_else(|| {
            let count = self.frames.len();
            Fault::refused(format!(
                "there is no frame {}; the file has {}",
                index + 1,
                crate::metadata::text::counted(count, "frame")
            ))
        })
    }

    pub(crate) fn space(&self, role: Role) -> Space {
        Space::of(role, self.jpeg.is_none() && self.tiff().is_some_and(|tiff| tiff.has(0, id::TIFF_EP_STANDARD_ID)))
    }

    /// The first of the frame's own image and Exif IFDs that has this tag.
    pub(crate) fn holder(&self, frame: &Frame, tag: u16) -> Option<IfdId> {
        let tiff = self.tiff()?;
        let describes = |ifd: &IfdId| tiff.ifds[*ifd].role.is_image() || tiff.ifds[*ifd].role == Role::Exif;
        frame.own_ifds().iter().copied().filter(describes).find(|&ifd| tiff.has(ifd, tag))
    }

    pub(crate) fn value(&self, frame: &Frame, tag: u16) -> Option<Value> {
        self.tiff()?.get(self.holder(frame, tag)?, tag)
    }

    /// A text tag, unless it is blank.
    pub(crate) fn text(&self, frame: &Frame, tag: u16) -> Option<String> {
        Some(text::string(&self.value(frame, tag)?, self.charset)).filter(|text| !text.is_empty())
    }

    /// The frame's IFD of this role.
    pub(crate) fn ifd(&self, frame: &Frame, role: Role) -> Option<IfdId> {
        let tiff = self.tiff()?;
        frame.own_ifds().iter().copied().find(|&ifd| tiff.ifds[ifd].role == role)
    }

    pub(crate) fn maker_note(&self, frame: &Frame) -> Option<MakerNote> {
        let tiff = self.tiff()?;
        let entry = tiff.entry(self.holder(frame, id::MAKER_NOTE)?, id::MAKER_NOTE)?;
        MakerNote::parse(tiff, entry, &self.text(frame, id::MAKE).unwrap_or_default())
    }
}

/// An Exif segment that does not start a TIFF stream continues the one before it.
fn exif_streams(jpeg: &Jpeg, warnings: &mut Vec<String>) -> Vec<Stream> {
    let mut runs: Vec<(Vec<Segment>, Vec<Source>)> = Vec::new();
    for (segment, body) in jpeg.find(jpeg::EXIF) {
        let body = body.tail(1);
        let continues = |segments: &[Segment]| segments.last().is_some_and(|last| last.end() == segment.at);
        match runs.last_mut() {
            Some((segments, bodies)) if continues(segments) && !Tiff::starts(&body.peek(0, 4)) => {
                segments.push(segment);
                bodies.push(body);
            }
            _ => runs.push((vec![segment], vec![body])),
        }
    }
    let mut streams = Vec::new();
    for (segments, bodies) in runs {
        match Source::join(bodies).loaded().and_then(Tiff::parse) {
            Ok(tiff) => streams.push(Stream { tiff, segments }),
            Err(fault) => warnings.push(format!("an Exif block cannot be read: {fault}")),
        }
    }
    streams
}
