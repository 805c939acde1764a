//! Appends a save's entry to ImageHistory.

use crate::container::{IfdId, Kind, Value, id};
use crate::edit::plan::builder::PlanBuilder;
use crate::format::EditedStream;
use crate::metadata::text;
use crate::photo::history;

impl PlanBuilder<'_> {
    /// The streams, with an entry appended to the history of each edited frame.
    pub(super) fn streams_with_history(&self) -> Vec<EditedStream> {
        let mut streams = self.streams.clone();
        if !self.writes_history {
            return streams;
        }
        let main = &mut streams[0];
        for (&index, actions) in &self.log.actions {
            let Some(ifd) = self.history_ifd(index) else { continue };
            let old = main.edits.get(&main.tiff, ifd, id::IMAGE_HISTORY);
            let new = appended(old, &history::entry(self.now, &actions.text()));
            main.put(ifd, id::IMAGE_HISTORY, Some(new));
        }
        streams
    }

    pub(super) fn tell_of_unreadable_history(&mut self) {
        if self.log.actions.keys().any(|&index| self.history_ifd(index).is_none()) {
            self.log
                .notice("The file's ImageHistory cannot be read. It is left as it is, without an entry for this save.");
        }
    }

    /// Where a frame's history goes: nowhere, if it has one that cannot be read.
    fn history_ifd(&self, index: usize) -> Option<IfdId> {
        let frame = &self.photo.frames[index];
        match self.photo.holder(frame, id::IMAGE_HISTORY) {
            Some(ifd) if self.tiff().get(ifd, id::IMAGE_HISTORY).is_none() => None,
            Some(ifd) => Some(ifd),
            None => Some(frame.top().unwrap_or(0)),
        }
    }
}

fn appended(old: Option<Value>, entry: &str) -> Value {
    let mut kind = Kind::ASCII;
    let mut bytes = Vec::new();
    if let Some(old) = old {
        if old.kind.is_text() {
            kind = old.kind;
        }
        bytes.extend(text::trim_nuls(&old.bytes));
    }
    if !bytes.is_empty() {
        bytes.push(b' ');
    }
    bytes.extend(entry.bytes());
    bytes.push(0);
    Value::of_bytes(kind, bytes)
}
