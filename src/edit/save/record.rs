//! What the journal keeps about one written file. docs/stored-files.md gives the layout.

use crate::container::{ByteOrder, Phase, Source, Splice};
use crate::edit::save::Method;
use crate::error::{Fault, Result};
use crate::store::StoredPath;
use serde::{Deserialize, Serialize};
use std::hash::Hasher;
use std::io;
use twox_hash::XxHash3_64;

const MAGIC: &[u8; 8] = b"CutlineJ";
const VERSION: u32 = 2;
/// Where the file's modification time after the save is kept. It is known last, so it is outside the checksum.
pub(super) const MODIFIED_AT: u64 = 12;
const BODY_AT: usize = 20;

/// A larger file is known by its two ends and its modification time, so that a save need not read it all.
pub(super) const HASHED_WHOLE: u64 = 64 << 20;
const HASHED_END: u64 = 1 << 20;
const HASHED_HEAD: u64 = 64 << 10;

pub(super) fn fingerprint(source: &Source) -> io::Result<u64> {
    let len = source.len();
    if len <= HASHED_WHOLE {
        return hash(source, len);
    }
    hash(&Source::join([source.slice(0, HASHED_END), source.tail(len - HASHED_END)]), len)
}

/// Enough to tell one shot from another, since a file's head holds its capture time.
pub(crate) fn head_fingerprint(source: &Source) -> io::Result<u64> {
    hash(&source.slice(0, HASHED_HEAD), source.len())
}

fn hash(source: &Source, seed: u64) -> io::Result<u64> {
    let mut hasher = XxHash3_64::with_seed(seed);
    source.stream(|_, piece| {
        hasher.write(piece);
        Ok(())
    })?;
    Ok(hasher.finish())
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) struct Facts {
    pub photo: StoredPath,
    pub target: StoredPath,
    pub method: Method,
    pub action: String,
    /// Nanoseconds since 1970.
    pub modified_before: i64,
    pub fingerprint_after: u64,
    /// In a revert, the name of the record that it undoes.
    pub undoes: Option<String>,
    /// In a save that stays out of the journal, the names of the photo's earlier records.
    pub forgets: Option<Vec<String>>,
    /// Where only a sidecar is saved, the [`head_fingerprint`] of its photo. Two photos' sidecars can be identical.
    pub photo_head: Option<u64>,
}

impl Facts {
    /// The records that go once this one's save is whole, if it is to go with them.
    pub(super) fn takes_along(&self) -> Option<&[String]> {
        match &self.undoes {
            Some(undone) => Some(std::slice::from_ref(undone)),
            None => self.forgets.as_deref(),
        }
    }
}

/// A splice's offset, old length, new length and phase.
#[derive(Serialize, Deserialize)]
struct SpliceHead(u64, usize, usize, Phase);

#[derive(Serialize, Deserialize)]
struct Header {
    #[serde(flatten)]
    facts: Facts,
    /// Their bytes follow the header.
    splices: Vec<SpliceHead>,
}

#[derive(Clone, Debug)]
pub(super) struct Record {
    pub facts: Facts,
    pub splices: Vec<Splice>,
    pub modified_after: i64,
}

impl Record {
    pub(super) fn encode(facts: &Facts, splices: &[Splice]) -> io::Result<Vec<u8>> {
        let head = |splice: &Splice| SpliceHead(splice.at, splice.old.len(), splice.new.len(), splice.phase);
        let header = Header { facts: facts.clone(), splices: splices.iter().map(head).collect() };

        let mut bytes = [&MAGIC[..], &VERSION.to_be_bytes(), &[0; 8]].concat();
        serde_json::to_writer(&mut bytes, &header)?;
        bytes.push(b'\n');
        for splice in splices {
            bytes.extend(&splice.old);
            bytes.extend(&splice.new);
        }
        bytes.extend(XxHash3_64::oneshot(&bytes[BODY_AT..]).to_be_bytes());
        Ok(bytes)
    }

    pub(super) fn decode(bytes: &[u8]) -> Result<Self> {
        let version = ByteOrder::Big.uint_at(bytes, MAGIC.len(), 4).unwrap_or(0);
        if bytes.starts_with(MAGIC) && version > VERSION.into() {
            return Err(Fault::refused(format!("a newer Cutline wrote its journal record (format {version})")));
        }
        Self::parse(bytes).ok_or_else(|| Fault::malformed("its journal record is damaged"))
    }

    fn parse(bytes: &[u8]) -> Option<Self> {
        let (body, checksum) = bytes.get(BODY_AT..)?.split_last_chunk()?;
        if !bytes.starts_with(MAGIC) || XxHash3_64::oneshot(body) != u64::from_be_bytes(*checksum) {
            return None;
        }

        let (header, mut data) = body.split_at(memchr::memchr(b'\n', body)? + 1);
        let header: Header = serde_json::from_slice(header).ok()?;
        let mut splices = Vec::new();
        for SpliceHead(at, old_len, new_len, phase) in header.splices {
            let old = data.split_off(..old_len)?.to_vec();
            let new = data.split_off(..new_len)?.to_vec();
            splices.push(Splice { at, old, new, phase });
        }

        let modified_after = ByteOrder::Big.uint_at(bytes, MODIFIED_AT as usize, 8)? as i64;
        Some(Self { facts: header.facts, splices, modified_after })
    }

    /// Whether `file` is what this save left.
    pub(super) fn is_after(&self, file: &Source) -> Result<bool> {
        Ok(holds(file, &Splice::invert(&self.splices))? && fingerprint(file)? == self.facts.fingerprint_after)
    }

    /// Whether `file` is what this save started from.
    pub(super) fn is_before(&self, file: &Source) -> Result<bool> {
        Ok(holds(file, &self.splices)? && self.is_after(&file.spliced(&self.splices))?)
    }
}

/// Whether `file` has the bytes that `splices` would replace.
pub(super) fn holds(file: &Source, splices: &[Splice]) -> Result<bool> {
    for splice in splices {
        let len = splice.old.len() as u64;
        if !file.holds(splice.at, len) || *file.read(splice.at, len)? != *splice.old {
            return Ok(false);
        }
    }
    Ok(true)
}
