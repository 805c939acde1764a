//! Takes one frame out of a burst as a file of its own: an Exif JPEG if its data is one, and otherwise a TIFF.

use crate::archive::check::{Finding, Profile, check};
use crate::archive::convert::baseline::Baseline;
use crate::archive::convert::dialect::Dialect;
use crate::archive::convert::metadata::{Metadata, Wanted, history_after};
use crate::archive::convert::original::Original;
use crate::archive::convert::picture::{COSITED, OLD_JPEG, Picture, STRIP_BYTES, Storage, UNCOMPRESSED};
use crate::archive::convert::pipeline::{self, Target, Verified, Way};
use crate::archive::convert::{Conversion, raster, verify};
use crate::container::build::{Item, NewIfd, build};
use crate::container::photoshop::{self, Resources};
use crate::container::{ByteOrder, Kind, Source, Value, id, jpeg};
use crate::error::{Fault, Result};
use crate::format;
use crate::photo::{Format, Frame, Photo, taken};

pub(super) const FLASHPIX_VERSION: u16 = 0xA000;
const LAST_WINDOWS_TAG: u16 = 0x9C9F;
/// From here up, tags are neither Exif's nor TIFF/EP's.
const FIRST_FOREIGN_TAG: u16 = 0xC000;
pub(super) const SRGB: u16 = 1;
pub(super) const UNCALIBRATED: u16 = 0xFFFF;
const EXIF_HEADER: &[u8] = b"Exif\0\0";

pub(crate) fn extract(photo: &Photo, frame: &Frame) -> Result<Conversion> {
    let Verified { photo: new, losses } = photo.if_fully_read(convert(photo, frame))?;
    let extension = if new.policy().embeds_exif { "jpg" } else { "tif" };
    Ok(Conversion { bytes: new.source, extension, losses })
}

fn convert(photo: &Photo, frame: &Frame) -> Result<Verified> {
    let order = photo.tiff().map_or(ByteOrder::Little, |tiff| tiff.order);
    let storage = Storage { order, strip_bytes: STRIP_BYTES, must_turn: false, most_bits: 16 };
    let decoded = Original::decoded(photo, frame);

    // Data that Cutline cannot decode is still worth more than its preview.
    if !decoded.as_ref().is_ok_and(Original::is_first_choice)
        && !depends_on_its_file(photo)
        && let Some(original) = Original::unseen(photo, frame)
    {
        let copied = pipeline::convert(&original, &Extract { original: &original, storage });
        if matches!(copied, Ok(_) | Err(Fault::Io(_))) {
            return copied;
        }
    }
    let original = decoded?;
    pipeline::convert(&original, &Extract { original: &original, storage })
}

/// Sensor data means little without tags that no other file can hold.
fn depends_on_its_file(photo: &Photo) -> bool {
    matches!(photo.format, Format::Raw | Format::Dng)
}

struct Extract<'a> {
    original: &'a Original<'a>,
    storage: Storage,
}

impl Target for Extract<'_> {
    fn label(&self) -> &'static str {
        "JPEG or TIFF"
    }

    fn ways(&self) -> Vec<Way> {
        vec![Way::Stream, Way::Segments, Way::Unpacked, Way::OwnProfile, Way::Srgb]
    }

    fn picture(&self, way: Way) -> Result<Option<Picture>> {
        let original = self.original;
        match way {
            Way::Stream => {
                let Some(baseline) = Baseline::of_original(original)? else { return Ok(None) };
                Ok(Some(Picture { stream: Some(baseline), ..Picture::copied(NewIfd::default(), original) }))
            }
            Way::Segments if original.raster().is_none() => Ok(None),
            Way::Segments if raster::number(original, id::COMPRESSION, UNCOMPRESSED) == OLD_JPEG => {
                Err(Fault::refused("Cutline copies old-style JPEG data only as one baseline YCbCr stream."))
            }
            Way::Segments => Ok(raster::copy(original, |_| true)),
            Way::Unpacked => Picture::unpacked(original, self.storage),
            Way::OwnProfile => Picture::in_own_profile(original, self.storage),
            Way::Srgb | Way::NewJpeg => Picture::in_srgb(original, self.storage).map(Some),
        }
    }

    fn metadata(&self, picture: &Picture) -> Result<Metadata> {
        let wanted = Wanted { dialect: Dialect::Exif, order: self.storage.order, has_place: |_| true };
        let mut metadata = Metadata::carried(self.original, picture, &wanted);
        metadata.carry_iim(self.original)?;
        if let Some(zone) = taken::zone(self.original.photo, self.original.frame) {
            metadata.tags.set(id::OFFSET_TIME_ORIGINAL, Value::ascii(&zone.to_string()));
        }
        Ok(metadata)
    }

    fn file(&self, picture: &Picture, metadata: &Metadata) -> Result<Source> {
        let mut top = picture.ifd.clone();
        top.set(id::ORIENTATION, Value::shorts(&[self.original.orientation().into()]));
        top.set(id::IMAGE_HISTORY, history_after(self.original, "extracted"));
        let mut exif = NewIfd::default()
            .with(id::EXIF_VERSION, Value::of_bytes(Kind::UNDEFINED, *b"0232"))
            .with_short(id::COLOR_SPACE, self.colour_space(picture));
        for (&tag, item) in &metadata.tags.0 {
            let home = if belongs_in_exif_ifd(tag) { &mut exif } else { &mut top };
            home.0.insert(tag, item.clone());
        }
        top = metadata.with_gps(top, Format::Tiff.policy().gps_version);

        if let Some(baseline) = &picture.stream {
            let block = self.exif_block(baseline, top, exif)?;
            return exif_jpeg(&baseline.bytes, &block.all()?, picture.profile.as_deref(), metadata);
        }
        if let Some(profile) = &picture.profile {
            top.set(id::ICC_PROFILE, Value::of_bytes(Kind::UNDEFINED, profile.clone()));
        }
        if let Some(block) = metadata.iim_as_longs(self.storage.order) {
            top.set(id::IPTC, block);
        }
        build(self.storage.order, &[top.with_child(id::EXIF_IFD, exif)])
    }

    /// A fault that the source's picture has as a TIFF is no reason to store it anew.
    fn errors(&self, new: &Photo) -> Result<Vec<Finding>> {
        if new.policy().embeds_exif {
            return verify::errors(new, Profile::Exif);
        }
        let mut errors = verify::errors(new, Profile::Tiff)?;
        if !errors.is_empty() && self.original.raster().is_some() {
            let old = check(self.original.photo, Some(Profile::Tiff)).findings;
            errors.retain(|error| !old.iter().any(|old| old.tag == error.tag && old.message == error.message));
        }
        Ok(errors)
    }
}

impl Extract<'_> {
    /// The source's own code holds as long as its colours are unchanged.
    fn colour_space(&self, picture: &Picture) -> u16 {
        let stated = self.original.photo.value(self.original.frame, id::COLOR_SPACE).and_then(|code| code.uint(0));
        let has_own_colours = picture.new_form.is_none() || picture.profile.is_some();
        match stated.and_then(|code| u16::try_from(code).ok()) {
            Some(code @ (SRGB | UNCALIBRATED)) if has_own_colours => code,
            _ if picture.profile.is_some() => UNCALIBRATED,
            _ => SRGB,
        }
    }

    /// With the tags that Exif requires of a JPEG.
    fn exif_block(&self, baseline: &Baseline, mut top: NewIfd, mut exif: NewIfd) -> Result<Source> {
        if raster::number(self.original, id::YCBCR_POSITIONING, 1) == COSITED {
            top.set(id::YCBCR_POSITIONING, Value::shorts(&[COSITED]));
        }
        let mandatory = format::read(&baseline.bytes)?.mandatory_tags();
        for (tag, value) in mandatory.first_ifd {
            top.0.entry(tag).or_insert(Item::Value(value));
        }
        for (tag, value) in mandatory.exif_ifd {
            exif.set(tag, value);
        }
        exif.set(FLASHPIX_VERSION, Value::of_bytes(Kind::UNDEFINED, *b"0100"));
        build(self.storage.order, &[top.with_child(id::EXIF_IFD, exif)])
    }
}

fn belongs_in_exif_ifd(tag: u16) -> bool {
    (id::EXPOSURE_TIME..FIRST_FOREIGN_TAG).contains(&tag) && !(id::XP_TITLE..=LAST_WINDOWS_TAG).contains(&tag)
}

/// `stream` has no metadata.
pub(super) fn exif_jpeg(stream: &Source, exif: &[u8], profile: Option<&[u8]>, metadata: &Metadata) -> Result<Source> {
    if EXIF_HEADER.len() + exif.len() > jpeg::MAX_PAYLOAD {
        return Err(Fault::refused("Its tags do not fit in a JPEG's 64 KB of Exif."));
    }
    let mut head = vec![0xFF, jpeg::SOI];
    head.extend(jpeg::segment(jpeg::APP1, &[EXIF_HEADER, exif]));

    // ICC.1, B.4: each piece has its number and the number of pieces.
    let pieces = profile.unwrap_or_default().chunks(jpeg::MAX_PAYLOAD - jpeg::ICC.1.len() - 2);
    let count =
        u8::try_from(pieces.len()).map_err(|_| Fault::refused("Its colour profile is too large for a JPEG."))?;
    for (piece, number) in pieces.zip(1..=count) {
        head.extend(jpeg::segment(jpeg::APP2, &[jpeg::ICC.1, &[number, count], piece]));
    }

    if let Some(block) = &metadata.iim {
        let mut resources = Resources(Vec::new());
        resources.add(photoshop::IIM, &block.to_bytes());
        head.extend(jpeg::segments(jpeg::APP13, jpeg::PHOTOSHOP.1, &resources.0));
    }
    Ok(Source::join([head.into(), stream.tail(2)]))
}
