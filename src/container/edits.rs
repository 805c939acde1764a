//! Changes to the entries of a TIFF stream, collected before any byte is laid out.

use super::{IfdId, Role, Tiff, Value};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, Default)]
pub(crate) struct TiffEdits {
    /// New values by IFD and tag; none removes the tag, and any IFD behind it.
    pub values: BTreeMap<IfdId, BTreeMap<u16, Option<Value>>>,
    /// Owner and pointer tag of IFDs to create. Their ids follow those of the stream.
    pub created: Vec<(IfdId, u16)>,
    /// IFDs whose entries are to be put in tag order.
    pub sorted: BTreeSet<IfdId>,
    /// Drop the chain after IFD0, with its pictures: an Exif thumbnail.
    pub drop_thumbnail: bool,
}

impl TiffEdits {
    pub(crate) fn is_empty(&self) -> bool {
        self.values.values().all(BTreeMap::is_empty) && self.sorted.is_empty() && !self.drop_thumbnail
    }

    /// Sets or removes a tag. Returns whether that differs from what the stream holds.
    pub(crate) fn put(&mut self, tiff: &Tiff, ifd: IfdId, tag: u16, value: Option<Value>) -> bool {
        let mut stored = tiff.ifds.get(ifd).into_iter().flat_map(|ifd| &ifd.entries).filter(|entry| entry.tag == tag);
        let same = match &value {
            Some(new) => tiff.has(ifd, tag) && stored.all(|entry| tiff.value(entry).as_ref() == Some(new)),
            None => stored.next().is_none(),
        };
        if !same {
            self.values.entry(ifd).or_default().insert(tag, value);
        } else if let Some(values) = self.values.get_mut(&ifd) {
            values.remove(&tag);
        }
        !same
    }

    /// The value that a tag will have.
    pub(crate) fn get(&self, tiff: &Tiff, ifd: IfdId, tag: u16) -> Option<Value> {
        self.values.get(&ifd).and_then(|values| values.get(&tag)).cloned().unwrap_or_else(|| tiff.get(ifd, tag))
    }

    pub(crate) fn removes(&self, ifd: IfdId, tag: u16) -> bool {
        self.values.get(&ifd).and_then(|values| values.get(&tag)).is_some_and(Option::is_none)
    }

    /// The IFD behind pointer `tag` of `owner`, and whether it had to be created.
    pub(crate) fn child(&mut self, tiff: &Tiff, owner: IfdId, tag: u16) -> (IfdId, bool) {
        let existing = Role::behind(tag).and_then(|role| tiff.child(owner, role)).filter(|_| !self.removes(owner, tag));
        let earlier = self.created.iter().position(|&place| place == (owner, tag)).map(|index| tiff.ifds.len() + index);
        existing.or(earlier).map(|ifd| (ifd, false)).unwrap_or_else(|| {
            self.created.push((owner, tag));
            (tiff.ifds.len() + self.created.len() - 1, true)
        })
    }
}
