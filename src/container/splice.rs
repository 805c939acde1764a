//! The bytes of a save: what is replaced where, in a form that can be turned round.

use serde::{Deserialize, Serialize};

/// When a splice is written, in a file that is changed where it lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Phase {
    /// Into bytes that nothing refers to yet.
    Prepare,
    /// The one pointer that turns the old file into the new.
    Switch,
    /// Over bytes that nothing refers to any more.
    Scrub,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Splice {
    /// The offset in the file before any splice is applied.
    pub at: u64,
    pub old: Vec<u8>,
    pub new: Vec<u8>,
    pub phase: Phase,
}

impl Splice {
    pub(crate) fn new(at: u64, old: &[u8], new: &[u8]) -> Self {
        Self { at, old: old.to_vec(), new: new.to_vec(), phase: Phase::Prepare }
    }

    /// Replaces `old` with `new`, leaving out what they share at both ends.
    pub(crate) fn trimmed(at: u64, old: &[u8], new: &[u8]) -> Option<Self> {
        let front = old.iter().zip(new).take_while(|(a, b)| a == b).count();
        let (old, new) = (&old[front..], &new[front..]);
        let back = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
        (old != new).then(|| Self::new(at + front as u64, &old[..old.len() - back], &new[..new.len() - back]))
    }

    pub(crate) fn growth(&self) -> i64 {
        self.new.len() as i64 - self.old.len() as i64
    }

    /// How far `splices` move the byte at `at`.
    pub(crate) fn shift(splices: &[Self], at: u64) -> i64 {
        splices.iter().filter(|splice| splice.at + splice.old.len() as u64 <= at).map(Self::growth).sum()
    }

    /// The splices that undo `splices`. What was scrubbed comes back first, and what was prepared goes last.
    pub(crate) fn invert(splices: &[Self]) -> Vec<Self> {
        let mut shift = 0;
        let invert = |splice: &Self| {
            let at = splice.at.saturating_add_signed(shift);
            shift += splice.growth();
            let phase = match splice.phase {
                Phase::Prepare => Phase::Scrub,
                Phase::Switch => Phase::Switch,
                Phase::Scrub => Phase::Prepare,
            };
            Self { at, old: splice.new.clone(), new: splice.old.clone(), phase }
        };
        splices.iter().map(invert).collect()
    }
}
