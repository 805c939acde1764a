//! What a source holds beside its tags and its picture: other pictures, profiles, comments and foreign blocks.

use crate::archive::convert::baseline::Scans;
use crate::archive::convert::damage;
use crate::archive::convert::losses::{Comparison, Fate};
use crate::container::jpeg::{self, Jpeg, Signature};
use crate::container::{Source, photoshop};
use crate::format::BlockKind;
use crate::photo::{Pixels, Purpose, credentials};

/// Segments whose contents are compared apart, or that only say how the picture is coded.
const KNOWN_SEGMENTS: [Signature; 9] = [
    jpeg::EXIF,
    jpeg::XMP,
    jpeg::EXTENDED_XMP,
    jpeg::JFIF,
    jpeg::ICC,
    jpeg::MPF,
    jpeg::PHOTOSHOP,
    jpeg::COMMENT,
    jpeg::ADOBE,
];

impl Comparison<'_> {
    pub(super) fn compare_attachments(&mut self) {
        let mut lost = self.lost_blocks();
        let has_thumbnail = self.new_frame.thumbnail().is_some();
        for rendition in self.original.other_renditions() {
            if rendition.purpose != Purpose::Thumbnail || !has_thumbnail {
                lost.push(format!("the {}", rendition.purpose.label()));
            }
        }
        if let Pixels::Jpeg(stream) = &self.original.rendition.pixels {
            lost.extend(foreign_segments(stream));
            // What follows a frame of several is the next.
            if self.original.photo.frames.len() == 1 && self.original.is_first_choice() && self.has_trailer(stream) {
                lost.push("the data after the JPEG's end".into());
            }
        }
        for name in lost {
            self.record("Other data", name, Fate::Lost);
        }
    }

    fn lost_blocks(&self) -> Vec<String> {
        let blocks = &self.original.frame.blocks;
        let mut lost = Vec::new();
        if self.original.profile().is_some() && self.new.icc_profile(self.new_frame).is_none() {
            lost.push("the colour profile".into());
        }
        if credentials::are_present(self.original.photo) {
            lost.push(BlockKind::Credentials.label().into());
        }
        if blocks.comments.iter().any(|comment| !comment.content.trim().is_empty()) {
            lost.push("comments".into());
        }
        if !blocks.texts.is_empty() {
            lost.push("PNG text".into());
        }
        if blocks.resources.iter().any(|block| holds_more_than_iim(&block.content)) {
            lost.push(BlockKind::Resources.label().into());
        }
        for block in &blocks.unreadable {
            lost.push(format!("unreadable {}", block.kind.label()));
        }
        if !self.original.photo.warnings.is_empty() && !damage::is_cut_short(self.original.photo) {
            lost.push("whatever the source's damage hides".into());
        }
        lost
    }

    fn has_trailer(&self, stream: &Source) -> bool {
        let is_whole_file = stream.len() == self.original.photo.source.len();
        let scan = Jpeg::parse(stream.clone()).ok().and_then(|jpeg| jpeg.scan());
        let Some(scan) = scan else { return false };
        if !is_whole_file {
            return false;
        }

        let rest = stream.peek(scan.end(), u64::MAX);
        let is_padding = |byte: &u8| matches!(byte, 0 | 0xFF);
        Scans::find(&rest).is_some_and(|scans| !rest[scans.end..].iter().all(is_padding))
    }
}

fn holds_more_than_iim(resources: &photoshop::Resources) -> bool {
    // A resource's signature, id, empty name and size, and a byte of padding.
    const FRAMING_BYTES: usize = 13;
    let known = resources.all(photoshop::IIM).chain(resources.all(photoshop::IIM_DIGEST));
    resources.0.len() > known.map(|data| data.len() + FRAMING_BYTES).sum()
}

fn foreign_segments(stream: &Source) -> Vec<String> {
    let Ok(jpeg) = Jpeg::parse(stream.clone()) else { return Vec::new() };
    let known = Vec::from_iter(KNOWN_SEGMENTS.iter().flat_map(|&kind| jpeg.find(kind)).map(|(segment, _)| segment));
    let foreign = jpeg.segments.iter().filter(|segment| segment.is_metadata() && !known.contains(segment));
    foreign.map(|segment| format!("an APP{} segment", segment.marker - jpeg::APP0)).collect()
}
