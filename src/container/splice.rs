//! The bytes of a save: what is replaced where, in a form that can be turned round.

use serde::{Deserialize, Serialize};
use std::ops::Range;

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

impl Phase {
    /// The phase in which a splice of this phase is undone.
    fn undoing(self) -> Self {
        match self {
            Self::Prepare => Self::Scrub,
            Self::Switch => Self::Switch,
            Self::Scrub => Self::Prepare,
        }
    }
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
        if old == new {
            return None;
        }
        let front = old.iter().zip(new).take_while(|(a, b)| a == b).count();
        let old = &old[front..];
        let new = &new[front..];

        let back = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
        Some(Self::new(at + front as u64, &old[..old.len() - back], &new[..new.len() - back]))
    }

    /// The offset just past the bytes that it replaces.
    pub(crate) fn end(&self) -> u64 {
        self.at + self.old.len() as u64
    }

    pub(crate) fn growth(&self) -> i64 {
        self.new.len() as i64 - self.old.len() as i64
    }

    /// How far `splices` move the byte at `at`.
    pub(crate) fn shift(splices: &[Self], at: u64) -> i64 {
        splices.iter().filter(|splice| splice.end() <= at).map(Self::growth).sum()
    }

    /// The splices that undo `splices`. What was scrubbed comes back first, and what was prepared goes last.
    pub(crate) fn invert(splices: &[Self]) -> Vec<Self> {
        let mut inverse = Vec::new();
        let mut shift = 0;
        for splice in splices {
            inverse.push(Self {
                at: splice.at.saturating_add_signed(shift),
                old: splice.new.clone(),
                new: splice.old.clone(),
                phase: splice.phase.undoing(),
            });
            shift += splice.growth();
        }
        inverse
    }

    /// One list that does to a file what `first` does and then `second` does to the result.
    ///
    /// Each list is in order and without overlaps, and no splice of `first` changes a length. Bytes that both lists
    /// replace are written in the phase that `second` gives them.
    pub(crate) fn compose(first: &[Self], second: &[Self]) -> Vec<Self> {
        debug_assert!(first.iter().all(|splice| splice.growth() == 0));
        let mut composed = Vec::new();
        let mut gap_start = 0;
        for later in second {
            composed.extend(Self::within(first, gap_start..later.at));

            let mut later = later.clone();
            for part in Self::within(first, later.at..later.end()) {
                let start = (part.at - later.at) as usize;
                later.old[start..start + part.old.len()].copy_from_slice(&part.old);
            }
            gap_start = later.end();
            composed.push(later);
        }
        composed.extend(Self::within(first, gap_start..u64::MAX));
        composed
    }

    /// As [`Self::compose`], where `first` too may change lengths. That is only for a file which is written anew, since
    /// the phases are then lost.
    pub(crate) fn chain(first: &[Self], second: &[Self]) -> Vec<Self> {
        if first.iter().all(|splice| splice.growth() == 0) {
            return Self::compose(first, second);
        }

        // Both lists now count in the file between the two steps: one leads back from it, and the other on.
        let inverse = Self::invert(first);
        let mut back = &inverse[..];
        let mut on = second;
        let mut chained = Vec::new();
        let mut shift = 0;
        while let Some(start) = back.first().into_iter().chain(on.first()).map(|splice| splice.at).min() {
            let run = TouchingRun::take(start, &mut back, &mut on);
            chained.extend(Self::trimmed(start.saturating_add_signed(shift), &run.after(run.back), &run.after(run.on)));
            shift += run.back.iter().map(Self::growth).sum::<i64>();
        }
        chained
    }

    /// What `splices`, none of which changes a length, do within `range`.
    pub(crate) fn within(splices: &[Self], range: Range<u64>) -> Vec<Self> {
        let mut parts = Vec::new();
        let first = splices.partition_point(|splice| splice.end() <= range.start);
        for splice in splices[first..].iter().take_while(|splice| splice.at < range.end) {
            let at = splice.at.max(range.start);
            let end = splice.end().min(range.end);
            if at < end {
                let kept = (at - splice.at) as usize..(end - splice.at) as usize;
                let old = splice.old[kept.clone()].to_vec();
                let new = splice.new[kept].to_vec();
                parts.push(Self { at, old, new, phase: splice.phase });
            }
        }
        parts
    }
}

/// Splices of two lists that overlap or touch, and so become one.
struct TouchingRun<'a> {
    range: Range<u64>,
    back: &'a [Splice],
    on: &'a [Splice],
}

impl<'a> TouchingRun<'a> {
    /// Takes the run that begins at `start` off the fronts of both lists.
    fn take(start: u64, back: &mut &'a [Splice], on: &mut &'a [Splice]) -> Self {
        let mut end = start;
        let mut back_count = 0;
        let mut on_count = 0;
        loop {
            if let Some(next) = back.get(back_count).filter(|next| next.at <= end) {
                end = end.max(next.end());
                back_count += 1;
            } else if let Some(next) = on.get(on_count).filter(|next| next.at <= end) {
                end = end.max(next.end());
                on_count += 1;
            } else {
                break;
            }
        }

        let run = Self { range: start..end, back: &back[..back_count], on: &on[..on_count] };
        *back = &back[back_count..];
        *on = &on[on_count..];
        run
    }

    /// The run's bytes after the splices of one of its lists.
    fn after(&self, splices: &[Splice]) -> Vec<u8> {
        let place =
            |splice: &Splice| (splice.at - self.range.start) as usize..(splice.end() - self.range.start) as usize;
        let mut bytes = vec![0; (self.range.end - self.range.start) as usize];
        for splice in self.back.iter().chain(self.on) {
            bytes[place(splice)].copy_from_slice(&splice.old);
        }
        for splice in splices.iter().rev() {
            bytes.splice(place(splice), splice.new.iter().copied());
        }
        bytes
    }
}

#[cfg(test)]
mod tests {
    use crate::container::{Phase, Source, Splice};
    use crate::testing::fixtures::{bytes, check_property};

    const FILE: &[u8] = b"0123456789abcdef";

    #[test]
    fn composed_splices_do_what_both_lists_do_and_can_be_undone() {
        check_property(256, (0..8usize, 0..8usize, 0..8usize, 0..8usize, 0..4usize), |(at, len, from, cut, added)| {
            let file = Source::from(FILE.to_vec());
            let first = [Splice::new(at as u64, &FILE[at..at + len], &b"--------"[..len])];
            let between = bytes(&file.spliced(&first));
            let second = [Splice::new(from as u64, &between[from..from + cut], &b"++++"[..added])];

            let composed = Splice::compose(&first, &second);
            let result = file.spliced(&composed);
            assert_eq!(bytes(&result), bytes(&file.spliced(&first).spliced(&second)));
            assert_eq!(bytes(&result.spliced(&Splice::invert(&composed))), FILE);
        });
    }

    #[test]
    fn chained_splices_that_change_lengths_do_what_both_lists_do_and_can_be_undone() {
        let steps = || proptest::collection::vec((0..4usize, 0..4usize, 0..4usize), 0..4);
        check_property(512, (steps(), steps()), |(first, second)| {
            let file = Source::from(FILE.to_vec());
            let first = splices_of(FILE, &first, b"---");
            let between = file.spliced(&first);
            let second = splices_of(&bytes(&between), &second, b"+*#");

            let chained = Splice::chain(&first, &second);
            let result = file.spliced(&chained);
            assert_eq!(bytes(&result), bytes(&between.spliced(&second)));
            assert_eq!(bytes(&result.spliced(&Splice::invert(&chained))), FILE);
        });
    }

    /// Each step passes some bytes, cuts some and adds some.
    fn splices_of(file: &[u8], steps: &[(usize, usize, usize)], filler: &[u8]) -> Vec<Splice> {
        let mut splices = Vec::new();
        let mut at = 0;
        for &(passed, cut, added) in steps {
            let Some(old) = file.get(at + passed..at + passed + cut) else { break };
            splices.push(Splice::new((at + passed) as u64, old, &filler[..added]));
            at += passed + cut;
        }
        splices
    }

    #[test]
    fn bytes_that_both_lists_replace_take_the_later_phase() {
        let first = [Splice { phase: Phase::Scrub, ..Splice::new(0, b"012", b"---") }];
        let second = [Splice { phase: Phase::Switch, ..Splice::new(1, b"-", b"+") }];
        let phases: Vec<Phase> = Splice::compose(&first, &second).iter().map(|splice| splice.phase).collect();
        assert_eq!(phases, [Phase::Scrub, Phase::Switch, Phase::Scrub]);
    }
}
