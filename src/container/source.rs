//! Random access to bytes, whether in a file, in memory, or in a file as a save would leave it.

use crate::container::{Splice, limits};
use crate::error::{Fault, Result};
use crate::platform;
use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

/// Read with the first call, since it holds all the metadata of most JPEG files.
const HEAD_BYTES: u64 = 72 << 10;
const STREAMED_PIECE: u64 = 256 << 10;

/// A cheaply cloned view of a range of bytes.
#[derive(Clone)]
pub(crate) struct Source {
    store: Arc<Store>,
    start: u64,
    len: u64,
}

enum Store {
    Memory(Vec<u8>),
    File(OpenFile),
    Joined(Vec<Part>),
    /// Every read fails, for this reason.
    Unreadable(String),
}

struct OpenFile {
    file: File,
    head: Vec<u8>,
    /// The first read that failed since [`Source::check_reads`] last asked.
    failure: Mutex<Option<io::Error>>,
}

struct Part {
    /// Its offset in the whole.
    start: u64,
    source: Source,
}

impl From<Vec<u8>> for Source {
    fn from(bytes: Vec<u8>) -> Self {
        Self { start: 0, len: bytes.len() as u64, store: Arc::new(Store::Memory(bytes)) }
    }
}

impl Source {
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        let file = platform::open(path)?;
        let len = file.metadata()?.len();
        Self::from_file(file, len)
    }

    pub(crate) fn from_file(file: File, len: u64) -> io::Result<Self> {
        let mut head = vec![0; len.min(HEAD_BYTES) as usize];
        read_file(&file, &mut head, 0)?;
        let file = OpenFile { file, head, failure: Mutex::new(None) };
        Ok(Self { store: Arc::new(Store::File(file)), start: 0, len })
    }

    /// Stands for bytes that are in a file but cannot be had, such as a block that does not decompress.
    pub(crate) fn unreadable(why: &Fault) -> Self {
        Self { store: Arc::new(Store::Unreadable(why.to_string())), start: 0, len: 0 }
    }

    pub(crate) fn join(sources: impl IntoIterator<Item = Source>) -> Self {
        let mut len = 0;
        let mut parts = Vec::new();
        for source in sources {
            if source.len > 0 {
                let start = len;
                len += source.len;
                parts.push(Part { start, source });
            }
        }
        Self { store: Arc::new(Store::Joined(parts)), start: 0, len }
    }

    /// These bytes as they would be after `splices`, which are in order and do not overlap.
    pub(crate) fn spliced(&self, splices: &[Splice]) -> Self {
        let mut parts = Vec::new();
        let mut at = 0;
        for splice in splices {
            parts.push(self.slice(at, splice.at.saturating_sub(at)));
            parts.push(splice.new.clone().into());
            at = splice.at + splice.old.len() as u64;
        }
        parts.push(self.tail(at));
        Self::join(parts)
    }

    pub(crate) fn len(&self) -> u64 {
        self.len
    }

    pub(crate) fn holds(&self, at: u64, len: u64) -> bool {
        at.checked_add(len).is_some_and(|end| end <= self.len)
    }

    /// The part of this range that exists.
    pub(crate) fn slice(&self, at: u64, len: u64) -> Self {
        let at = at.min(self.len);
        Self { store: self.store.clone(), start: self.start + at, len: len.min(self.len - at) }
    }

    pub(crate) fn tail(&self, at: u64) -> Self {
        self.slice(at, u64::MAX)
    }

    /// The same bytes, certain to be in memory.
    pub(crate) fn loaded(&self) -> Result<Self> {
        match self.all()? {
            Cow::Borrowed(_) => Ok(self.clone()),
            Cow::Owned(bytes) => Ok(bytes.into()),
        }
    }

    pub(crate) fn all(&self) -> Result<Cow<'_, [u8]>> {
        self.read(0, self.len)
    }

    pub(crate) fn read(&self, at: u64, len: u64) -> Result<Cow<'_, [u8]>> {
        if !self.holds(at, len) {
            return Err(io::Error::from(io::ErrorKind::UnexpectedEof).into());
        }
        if let Some(bytes) = self.in_memory(at, len) {
            return Ok(Cow::Borrowed(bytes));
        }
        if len > limits::DECODE_BYTES {
            return Err(Fault::OverLimit(format!("a block of {len} bytes")));
        }
        let mut bytes = vec![0; len as usize];
        self.read_into(at, &mut bytes)?;
        Ok(Cow::Owned(bytes))
    }

    /// As many of the `len` bytes at `at` as exist. A read that fails gives none, so whoever acts on what was peeked
    /// calls [`Self::check_reads`] first.
    pub(crate) fn peek(&self, at: u64, len: u64) -> Cow<'_, [u8]> {
        let existing = len.min(self.len.saturating_sub(at));
        self.read(at, existing).unwrap_or_default()
    }

    /// Fails if any read of the file behind these bytes has failed since the last call, through whichever view.
    ///
    /// Parsers treat bytes that are missing and bytes that cannot be read alike. This tells the two apart afterwards.
    pub(crate) fn check_reads(&self) -> io::Result<()> {
        match &*self.store {
            Store::Memory(_) | Store::Unreadable(_) => Ok(()),
            Store::File(file) => match file.failure.lock().unwrap_or_else(PoisonError::into_inner).take() {
                Some(error) => Err(error),
                None => Ok(()),
            },
            Store::Joined(parts) => parts.iter().try_for_each(|part| part.source.check_reads()),
        }
    }

    fn in_memory(&self, at: u64, len: u64) -> Option<&[u8]> {
        let at = self.start + at;
        match &*self.store {
            Store::Memory(bytes) | Store::File(OpenFile { head: bytes, .. }) => {
                bytes.get(usize::try_from(at).ok()?..usize::try_from(at + len).ok()?)
            }
            Store::Unreadable(_) => None,
            Store::Joined(parts) => {
                let part = parts.get(index_of_part(parts, at))?;
                if !part.source.holds(at - part.start, len) {
                    return None;
                }
                part.source.in_memory(at - part.start, len)
            }
        }
    }

    pub(crate) fn read_into(&self, at: u64, buffer: &mut [u8]) -> io::Result<()> {
        if !self.holds(at, buffer.len() as u64) {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        if let Some(bytes) = self.in_memory(at, buffer.len() as u64) {
            buffer.copy_from_slice(bytes);
            return Ok(());
        }
        match &*self.store {
            Store::Memory(_) => Err(io::ErrorKind::UnexpectedEof.into()),
            Store::File(file) => file.read_into(self.start + at, buffer),
            Store::Unreadable(why) => Err(io::Error::other(why.clone())),
            Store::Joined(parts) => read_parts(parts, self.start + at, buffer),
        }
    }

    /// Hands every byte to `take`, a piece at a time, with the piece's offset.
    pub(crate) fn stream(&self, mut take: impl FnMut(u64, &[u8]) -> io::Result<()>) -> io::Result<()> {
        let mut buffer = vec![0; self.len.min(STREAMED_PIECE) as usize];
        for at in (0..self.len).step_by(STREAMED_PIECE as usize) {
            let piece = &mut buffer[..(self.len - at).min(STREAMED_PIECE) as usize];
            self.read_into(at, piece)?;
            take(at, piece)?;
        }
        Ok(())
    }

    pub(crate) fn into_reader(self) -> Reader {
        Reader { rest: self }
    }
}

impl OpenFile {
    fn read_into(&self, at: u64, buffer: &mut [u8]) -> io::Result<()> {
        let outcome = read_file(&self.file, buffer, at);
        if let Err(error) = &outcome {
            let mut failure = self.failure.lock().unwrap_or_else(PoisonError::into_inner);
            failure.get_or_insert_with(|| io::Error::new(error.kind(), error.to_string()));
        }
        outcome
    }
}

fn read_file(file: &File, buffer: &mut [u8], at: u64) -> io::Result<()> {
    #[cfg(test)]
    crate::container::failing_reads::count_one()?;
    platform::read_exact_at(file, buffer, at)
}

fn index_of_part(parts: &[Part], at: u64) -> usize {
    parts.partition_point(|part| part.start <= at).saturating_sub(1)
}

fn read_parts(parts: &[Part], mut at: u64, mut buffer: &mut [u8]) -> io::Result<()> {
    for part in &parts[index_of_part(parts, at)..] {
        if buffer.is_empty() {
            break;
        }
        let count = (part.start + part.source.len - at).min(buffer.len() as u64);
        let (filled, rest) = buffer.split_at_mut(count as usize);
        part.source.read_into(at - part.start, filled)?;
        buffer = rest;
        at += count;
    }
    Ok(())
}

/// Reads a source from front to back.
pub(crate) struct Reader {
    rest: Source,
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = (buffer.len() as u64).min(self.rest.len);
        self.rest.read_into(0, &mut buffer[..count as usize])?;
        self.rest.start += count;
        self.rest.len -= count;
        Ok(count as usize)
    }
}

impl std::fmt::Debug for Source {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} bytes", self.len())
    }
}
