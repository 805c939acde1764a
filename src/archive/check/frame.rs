//! One frame under check, and which rules apply to which of its IFDs.

use crate::archive::check::picture::{Picture, compression, photometric};
use crate::container::{IfdId, Role, Tiff, id};
use crate::photo::{Frame, Photo};
use crate::tags::rules::{Place, Rule, When};

pub(super) struct CheckedFrame<'a> {
    pub photo: &'a Photo,
    pub tiff: &'a Tiff,
    pub frame: &'a Frame,
}

impl<'a> CheckedFrame<'a> {
    pub(super) fn role(&self, ifd: IfdId) -> Role {
        self.tiff.ifds[ifd].role
    }

    pub(super) fn image_ifds(&self) -> impl Iterator<Item = IfdId> {
        self.frame.ifds.iter().copied().filter(|&ifd| self.role(ifd).is_image())
    }

    /// The pictures that are stored as their tags say.
    pub(super) fn rasters(&self) -> impl Iterator<Item = Picture<'a>> {
        self.image_ifds().filter(|&ifd| self.is_raster(ifd)).map(|ifd| Picture::of(self.tiff, ifd))
    }

    /// In a JPEG that can only be an uncompressed thumbnail.
    fn is_raster(&self, ifd: IfdId) -> bool {
        if !self.photo.policy().embeds_exif {
            return true;
        }
        self.is_thumbnail(ifd) && self.is_stored_as(ifd, compression::NONE) && !self.tiff.has(ifd, id::JPEG_OFFSET)
    }

    fn is_stored_as(&self, ifd: IfdId, compression: u64) -> bool {
        self.tiff.uint(ifd, id::COMPRESSION) == Some(compression)
    }

    fn has_colours(&self, ifd: IfdId, photometric: u64) -> bool {
        self.tiff.uint(ifd, id::PHOTOMETRIC) == Some(photometric) && self.is_raster(ifd)
    }

    pub(super) fn is_thumbnail(&self, ifd: IfdId) -> bool {
        if self.photo.policy().embeds_exif {
            self.role(ifd) == Role::Chain(1)
        } else {
            self.tiff.uint(ifd, id::NEW_SUBFILE_TYPE).is_some_and(|flags| flags & 1 == 1)
        }
    }

    /// 232 for version 2.32.
    pub(super) fn exif_version(&self) -> Option<u16> {
        let value = self.photo.value(self.frame, id::EXIF_VERSION)?;
        std::str::from_utf8(value.bytes.get(..4)?).ok()?.parse().ok()
    }

    pub(super) fn tag_name(&self, ifd: IfdId, tag: u16) -> String {
        match self.photo.space(self.role(ifd)).find(tag) {
            Some(def) => def.name.into(),
            None => format!("Tag 0x{tag:04X}"),
        }
    }

    pub(super) fn applies(&self, rule: &Rule, ifd: IfdId) -> bool {
        let is_there = match rule.place {
            Place::Top => Some(ifd) == self.frame.top(),
            Place::Thumbnail => self.role(ifd).is_image() && self.is_thumbnail(ifd),
            place => holds_tags_of(self.role(ifd), place),
        };
        is_there && self.meets(rule.when, ifd)
    }

    fn meets(&self, when: When, ifd: IfdId) -> bool {
        let is_tiled =
            || [id::TILE_WIDTH, id::TILE_LENGTH, id::TILE_OFFSETS].iter().any(|&tag| self.tiff.has(ifd, tag));
        match when {
            When::Always => true,
            When::Strips => !is_tiled(),
            When::Tiles => is_tiled(),
            When::YCbCr => self.has_colours(ifd, photometric::YCBCR),
            When::Cfa => self.has_colours(ifd, photometric::CFA),
            When::Palette => self.has_colours(ifd, photometric::PALETTE),
            When::Colour => self.tiff.uint(ifd, id::SAMPLES_PER_PIXEL) > Some(1),
            When::OldJpeg => self.is_stored_as(ifd, compression::OLD_JPEG),
            When::PlainSamples => self.is_stored_as(ifd, compression::NONE) && self.is_raster(ifd),
            When::Uncompressed => self.image_ifds().all(|ifd| self.is_stored_as(ifd, compression::NONE)),
            When::InJpeg => self.photo.policy().embeds_exif,
            When::InTiff => !self.photo.policy().embeds_exif,
            When::ExifSince(version) => self.exif_version() >= Some(version),
        }
    }
}

/// Whether an IFD of this role has the kind of tags that `place` has.
pub(super) fn holds_tags_of(role: Role, place: Place) -> bool {
    match place {
        Place::Top | Place::Pictures | Place::Thumbnail => role.is_image(),
        Place::Exif => role == Role::Exif,
        Place::Gps => role == Role::Gps,
        Place::Interop => role == Role::Interop,
    }
}
