//! Random access to bytes, whether in a file, in memory, or in a file as a save would leave it.

use super::{Splice, limits};
use crate::error::{Fault, Result};
use crate::platform;
use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::sync::Arc;

/// Read with the first call, since it holds all the metadata of most JPEG files.
const HEAD_BYTES: u64 = 72 << 10;

/// A cheaply cloned view of a range of bytes.
#[derive(Clone)]
pub(crate) struct Source {
    store: Arc<Store>,
    start: u64,
    len: u64,
}

enum Store {
    Memory(Vec<u8>),
    File {
        file: File,
        head: Vec<u8>,
    },
    /// Parts, each with its offset in the whole.
    Joined(Vec<(u64, Source)>),
}

impl From<Vec<u8>> for Source {
    fn from(bytes: Vec<u8>) -> Self {
        Self { start: 0, len: bytes.len() as u64, store: Arc::new(Store::Memory(bytes)) }
    }
}

impl Source {
    pub(crate) fn open(path: &std::path::Path) -> io::Result<Self> {
        let file = File::open(path)?;
        let len = file.metadata()?.len();
        Self::from_file(file, len)
    }

    pub(crate) fn from_file(file: File, len: u64) -> io::Result<Self> {
        let mut head = vec![0; len.min(HEAD_BYTES) as usize];
        platform::read_exact_at(&file, &mut head, 0)?;
        Ok(Self { store: Arc::new(Store::File { file, head }), start: 0, len })
    }

    pub(crate) fn join(parts: impl IntoIterator<Item = Source>) -> Self {
        let mut len = 0;
        let mut placed = Vec::new();
        for part in parts.into_iter().filter(|part| part.len > 0) {
            len += part.len;
            placed.push((len - part.len, part));
        }
        Self { store: Arc::new(Store::Joined(placed)), start: 0, len }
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
        Ok(match self.all()? {
            Cow::Borrowed(_) => self.clone(),
            Cow::Owned(bytes) => bytes.into(),
        })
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

    /// As many of the `len` bytes at `at` as exist and can be read.
    pub(crate) fn peek(&self, at: u64, len: u64) -> Cow<'_, [u8]> {
        self.read(at, len.min(self.len.saturating_sub(at))).unwrap_or_default()
    }

    fn in_memory(&self, at: u64, len: u64) -> Option<&[u8]> {
        let at = self.start + at;
        match &*self.store {
            Store::Memory(bytes) | Store::File { head: bytes, .. } => {
                bytes.get(usize::try_from(at).ok()?..usize::try_from(at + len).ok()?)
            }
            Store::Joined(parts) => {
                let (start, part) = &parts[parts.partition_point(|(start, _)| *start <= at).checked_sub(1)?];
                part.holds(at - start, len).then(|| part.in_memory(at - start, len))?
            }
        }
    }

    pub(crate) fn read_into(&self, at: u64, mut buffer: &mut [u8]) -> io::Result<()> {
        if !self.holds(at, buffer.len() as u64) {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        if let Some(bytes) = self.in_memory(at, buffer.len() as u64) {
            buffer.copy_from_slice(bytes);
            return Ok(());
        }
        let mut at = self.start + at;
        match &*self.store {
            Store::Memory(_) => Err(io::ErrorKind::UnexpectedEof.into()),
            Store::File { file, .. } => platform::read_exact_at(file, buffer, at),
            Store::Joined(parts) => {
                let first = parts.partition_point(|(start, _)| *start <= at).saturating_sub(1);
                for (start, part) in &parts[first..] {
                    if buffer.is_empty() {
                        break;
                    }
                    let count = (start + part.len - at).min(buffer.len() as u64);
                    let (filled, rest) = buffer.split_at_mut(count as usize);
                    part.read_into(at - start, filled)?;
                    (buffer, at) = (rest, at + count);
                }
                Ok(())
            }
        }
    }

    /// Hands every byte to `take`, a piece at a time, with the piece's offset.
    pub(crate) fn stream(&self, mut take: impl FnMut(u64, &[u8]) -> io::Result<()>) -> io::Result<()> {
        const PIECE: u64 = 256 << 10;
        let mut buffer = vec![0; self.len.min(PIECE) as usize];
        for at in (0..self.len).step_by(PIECE as usize) {
            let piece = &mut buffer[..(self.len - at).min(PIECE) as usize];
            self.read_into(at, piece)?;
            take(at, piece)?;
        }
        Ok(())
    }
}

/// Reads a source from front to back.
pub(crate) struct Reader(Source);

impl Source {
    pub(crate) fn into_reader(self) -> Reader {
        Reader(self)
    }
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let rest = &mut self.0;
        let count = (buffer.len() as u64).min(rest.len);
        rest.read_into(0, &mut buffer[..count as usize])?;
        (rest.start, rest.len) = (rest.start + count, rest.len - count);
        Ok(count as usize)
    }
}

impl std::fmt::Debug for Source {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} bytes", self.len())
    }
}
