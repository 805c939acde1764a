//! One save as the journal keeps it. docs/stored-files.md gives the layout.

use super::Method;
use crate::container::{ByteOrder, Phase, Source, Splice};
use crate::error::{Fault, Result};
use crate::store::StoredPath;
use serde::{Deserialize, Serialize};
use std::hash::Hasher;
use std::io;
use twox_hash::XxHash3_64;

const MAGIC: &[u8; 8] = b"CutlineJ";
const VERSION: u32 = 1;
/// Where the file's modification time after the save is kept. It is known last, so it is outside the checksum.
pub(super) const MODIFIED_AT: u64 = 12;
const BODY_AT: usize = 20;

/// A larger file is known by its two ends and its modification time, so that a save need not read it all.
pub(super) const HASHED_WHOLE: u64 = 64 << 20;
const HASHED_END: u64 = 1 << 20;

pub(super) fn fingerprint(source: &Source) -> io::Result<u64> {
    let len = source.len();
    let hashed = if len <= HASHED_WHOLE {
        source.clone()
    } else {
        Source::join([source.slice(0, HASHED_END), source.tail(len - HASHED_END)])
    };
    let mut hasher = XxHash3_64::with_seed(len);
    hashed.stream(|_, piece| {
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
    pub undoes: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct Header {
    #[serde(flatten)]
    facts: Facts,
    /// Each splice's offset, old length, new length and phase. Their bytes follow the header.
    splices: Vec<(u64, usize, usize, Phase)>,
}

#[derive(Clone, Debug)]
pub(super) struct Record {
    pub facts: Facts,
    pub splices: Vec<Splice>,
    pub modified_after: i64,
}

impl Record {
    pub(super) fn encode(facts: &Facts, splices: &[Splice]) -> io::Result<Vec<u8>> {
        let index =
            splices.iter().map(|splice| (splice.at, splice.old.len(), splice.new.len(), splice.phase)).collect();
        let mut bytes = [&MAGIC[..], &VERSION.to_be_bytes(), &[0; 8]].concat();
        serde_json::to_writer(&mut bytes, &Header { facts: facts.clone(), splices: index })?;
        bytes.push(b'\n');
        splices.iter().for_each(|splice| bytes.extend(splice.old.iter().chain(&splice.new)));
        bytes.extend(XxHash3_64::oneshot(&bytes[BODY_AT..]).to_be_bytes());
        Ok(bytes)
    }

    pub(super) fn decode(bytes: &[u8]) -> Result<Self> {
        if let Some(version) =
            ByteOrder::Big.uint_at(bytes, 8, 4).filter(|&version| bytes.starts_with(MAGIC) && version > VERSION.into())
        {
            return Err(Fault::refused(format!("a newer Cutline wrote its journal record (format {version})")));
        }
        let decode = || {
            let (body, checksum) = bytes.strip_prefix(MAGIC)?.get(BODY_AT - MAGIC.len()..)?.split_last_chunk()?;
            let body = Some(body).filter(|body| XxHash3_64::oneshot(body) == u64::from_be_bytes(*checksum))?;
            let (header, mut data) = body.split_at(memchr::memchr(b'\n', body)? + 1);
            let Header { facts, splices } = serde_json::from_slice(header).ok()?;
            let splice = |(at, old, new, phase)| {
                Some(Splice { at, old: data.split_off(..old)?.to_vec(), new: data.split_off(..new)?.to_vec(), phase })
            };
            let splices = splices.into_iter().map(splice).collect::<Option<_>>()?;
            Some(Self {
                facts,
                splices,
                modified_after: ByteOrder::Big.uint_at(bytes, MODIFIED_AT as usize, 8)? as i64,
            })
        };
        decode().ok_or_else(|| Fault::malformed("its journal record is damaged"))
    }

    /// Whether `file` is what this save left.
    pub(super) fn is_after(&self, file: &Source) -> bool {
        holds(file, &Splice::invert(&self.splices)) && fingerprint(file).ok() == Some(self.facts.fingerprint_after)
    }

    /// Whether `file` is what this save started from.
    pub(super) fn is_before(&self, file: &Source) -> bool {
        holds(file, &self.splices) && self.is_after(&file.spliced(&self.splices))
    }
}

/// Whether `file` has the bytes that `splices` would replace.
pub(super) fn holds(file: &Source, splices: &[Splice]) -> bool {
    splices.iter().all(|splice| file.read(splice.at, splice.old.len() as u64).is_ok_and(|bytes| *bytes == *splice.old))
}
