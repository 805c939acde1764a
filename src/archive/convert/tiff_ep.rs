//! Packs photos into one TIFF/EP file: a chain of thumbnails that carry the tags, each with its main image below it.

use crate::archive::check::{Finding, Profile};
use crate::archive::convert::baseline::Baseline;
use crate::archive::convert::dialect::{Dialect, SENSING_METHOD};
use crate::archive::convert::metadata::{Metadata, Wanted, history_after};
use crate::archive::convert::original::Original;
use crate::archive::convert::picture::{self, COSITED, NEW_JPEG, Picture, STRIP_BYTES, Storage, UNCOMPRESSED, YCBCR};
use crate::archive::convert::pipeline::{self, Target, Way};
use crate::archive::convert::raster::{self, SegmentTags};
use crate::archive::convert::{Conversion, verify};
use crate::container::build::{Item, NewIfd, build};
use crate::container::{ByteOrder, IfdId, Kind, Role, Source, Tiff, Value, id};
use crate::decode::{Bitmap, Output};
use crate::error::{Fault, Result};
use crate::photo::{Format, Frame, Photo, taken};
use crate::tags::rules::{self, Place};
use crate::tags::{self, Space};
use std::collections::BTreeSet;

const THUMBNAIL_SIDE: u32 = 256;
const MANDATORY_TEXTS: [u16; 7] =
    [id::IMAGE_DESCRIPTION, id::MAKE, id::MODEL, id::SOFTWARE, id::DATE_TIME, id::COPYRIGHT, id::DATE_TIME_ORIGINAL];

/// Photos are added one at a time, so that only one is open at once.
#[derive(Default)]
pub(crate) struct Packer {
    /// The first photo's.
    order: Option<ByteOrder>,
    chain: Vec<NewIfd>,
    losses: BTreeSet<String>,
    bytes: u64,
}

impl Packer {
    pub(crate) fn add(&mut self, photo: &Photo) -> Result<()> {
        photo.if_fully_read(photo.frames.iter().try_for_each(|frame| self.add_frame(photo, frame)))
    }

    pub(crate) fn finish(self) -> Result<Conversion> {
        let bytes = build(self.order.unwrap_or(ByteOrder::Little), &self.chain)?;
        let burst = Photo::from_source(bytes.clone())?;
        if let Some(error) = verify::errors(&burst, Profile::TiffEp)?.first() {
            return Err(verify::breach(error));
        }
        if burst.frames.len() != self.chain.len() {
            return Err(Fault::refused("the burst would not read back with all its frames"));
        }
        Ok(Conversion { bytes, extension: "tif", losses: self.losses })
    }

    /// Each frame is made and verified as a file of its own, and then joins the chain.
    fn add_frame(&mut self, photo: &Photo, frame: &Frame) -> Result<()> {
        let order = *self.order.get_or_insert(photo.tiff().map_or(ByteOrder::Little, |tiff| tiff.order));
        let original = Original::decoded(photo, frame)?;
        let is_mirrored = matches!(original.orientation(), 2 | 4 | 5 | 7);
        let storage = Storage { order, strip_bytes: STRIP_BYTES, must_turn: is_mirrored, most_bits: 16 };
        let srgb = original.bitmap(Output::Srgb, Some(THUMBNAIL_SIDE))?;
        let has_profile = original.profile().is_some();
        let own_colours =
            if has_profile { original.bitmap(Output::Plain, Some(THUMBNAIL_SIDE))? } else { srgb.clone() };
        let target = TiffEp { original: &original, storage, number: self.chain.len() as u32 + 1, srgb, own_colours };
        let verified = pipeline::convert(&original, &target)?;

        self.bytes += verified.photo.source.len();
        if self.bytes > u32::MAX.into() {
            return Err(Fault::refused("the burst would pass the 4 GB that a TIFF/EP file can hold"));
        }
        let tiff = verified.photo.tiff().ok_or_else(|| Fault::malformed("the new frame cannot be read back"))?;
        self.chain.push(in_memory(tiff, 0)?);
        self.losses.extend(verified.losses);
        Ok(())
    }
}

/// An IFD of a new file with all that is below it, no longer tied to the source.
fn in_memory(tiff: &Tiff, ifd: IfdId) -> Result<NewIfd> {
    let unreadable = || Fault::malformed("the new frame cannot be read back");
    let segment_tags = SegmentTags::of(tiff, ifd);
    let mut copy = NewIfd::default();
    for entry in &tiff.ifds[ifd].entries {
        let item = if let Some(role) = Role::behind(entry.tag) {
            Item::Children(vec![in_memory(tiff, tiff.child(ifd, role).ok_or_else(unreadable)?)?])
        } else if entry.tag == segment_tags.offsets {
            let load = |segment: Source| Ok(segment.all()?.into_owned().into());
            Item::Data(segment_tags.segments(tiff, ifd).into_iter().map(load).collect::<Result<_>>()?)
        } else {
            Item::Value(tiff.value(entry).ok_or_else(unreadable)?)
        };
        copy.0.insert(entry.tag, item);
    }
    Ok(copy)
}

struct TiffEp<'a> {
    original: &'a Original<'a>,
    storage: Storage,
    /// The frame's place in the burst.
    number: u32,
    /// The thumbnail's pixels in sRGB, and in the source's profile.
    srgb: Bitmap,
    own_colours: Bitmap,
}

impl Target for TiffEp<'_> {
    fn label(&self) -> &'static str {
        Profile::TiffEp.label()
    }

    fn ways(&self) -> Vec<Way> {
        vec![Way::Segments, Way::Stream, Way::Unpacked, Way::OwnProfile, Way::Srgb]
    }

    fn picture(&self, way: Way) -> Result<Option<Picture>> {
        match way {
            Way::Segments | Way::Stream if self.storage.must_turn => {
                Err(Fault::refused("TIFF/EP has no mirrored orientations (5.2.12)."))
            }
            Way::Segments => self.copied_segments(),
            Way::Stream => self.copied_stream(),
            Way::Unpacked => Picture::unpacked(self.original, self.storage),
            Way::OwnProfile => Picture::in_own_profile(self.original, self.storage),
            Way::Srgb | Way::NewJpeg => Picture::in_srgb(self.original, self.storage).map(Some),
        }
    }

    fn metadata(&self, picture: &Picture) -> Result<Metadata> {
        let has_place = |tag: u16| rules::TIFF_EP.iter().any(|rule| rule.tag == tag && rule.place == Place::Top);
        let wanted = Wanted { dialect: Dialect::TiffEp, order: self.storage.order, has_place };
        let mut metadata = Metadata::carried(self.original, picture, &wanted);
        metadata.carry_iim(self.original)?;

        let zone = taken::zone(self.original.photo, self.original.frame);
        if let Some(hours) = zone.and_then(|zone| zone.whole_hours()) {
            let offset = Value::of_words(Kind::SSHORT, [hours]);
            metadata.tags.0.entry(id::TIME_ZONE_OFFSET).or_insert(Item::Value(offset));
        }
        if let Some(profile) = &picture.profile {
            metadata.tags.set(id::ICC_PROFILE, Value::of_bytes(Kind::UNDEFINED, profile.clone()));
        }
        Ok(metadata)
    }

    fn file(&self, picture: &Picture, metadata: &Metadata) -> Result<Source> {
        let orientation = if picture.is_turned { 1 } else { self.original.frame.orientation().into() };
        // Annex A.2.5 repeats the orientation in the main image's IFD, which is where other readers look.
        let main = picture.ifd.clone().with_short(id::ORIENTATION, orientation);
        let mut top = self
            .thumbnail(picture)
            .with_short(id::ORIENTATION, orientation)
            .with(id::IMAGE_NUMBER, Value::long(self.number))
            .with(id::IMAGE_HISTORY, history_after(self.original, "converted"))
            .with(id::TIFF_EP_STANDARD_ID, Value::of_bytes(Kind::BYTE, [1, 0, 0, 0]))
            .with_short(SENSING_METHOD, 0)
            .with_child(id::SUB_IFDS, main);
        for tag in MANDATORY_TEXTS {
            top.set(tag, rules::unknown_text(tag));
        }
        top.0.extend(metadata.tags.0.clone());
        if let Some(block) = metadata.iim_as_longs(self.storage.order) {
            top.set(id::IPTC, block);
        }
        build(self.storage.order, &[metadata.with_gps(top, Format::TiffEp.policy().gps_version)])
    }

    fn errors(&self, new: &Photo) -> Result<Vec<Finding>> {
        verify::errors(new, Profile::TiffEp)
    }
}

impl TiffEp<'_> {
    fn copied_segments(&self) -> Result<Option<Picture>> {
        let original = self.original;
        let Some((tiff, ifd)) = original.raster() else { return Ok(None) };
        let compression = raster::number(original, id::COMPRESSION, UNCOMPRESSED);

        // A vendor's scheme conforms (4.6.5), but is no gain to a file that does not have it already.
        let is_tiff_ep = original.photo.space(tiff.ifds[ifd].role) == Space::TiffEp;
        if !is_tiff_ep && ![UNCOMPRESSED, NEW_JPEG].contains(&compression) {
            let name = tags::choice(tags::tiff::COMPRESSION, compression.into()).unwrap_or("its");
            return Err(Fault::refused(format!("TIFF/EP's readers need not know {name} compression (4.6).")));
        }
        let has_words = tiff.uints(ifd, id::BITS_PER_SAMPLE).iter().any(|&bits| bits > 8 && bits % 8 == 0);
        if has_words && compression != NEW_JPEG && tiff.order != self.storage.order {
            return Err(Fault::refused("Its samples are in another byte order than the burst's first frame."));
        }

        let Some(mut picture) = raster::copy(original, |tag| raster::is_listed(rules::TIFF_EP, tag)) else {
            return Ok(None);
        };
        if tiff.uint(ifd, id::PHOTOMETRIC) == Some(YCBCR.into()) {
            picture.ifd = picture::with_ycbcr_tags(picture.ifd);
            self.note_chroma_position(&mut picture);
        }
        Ok(Some(picture))
    }

    fn copied_stream(&self) -> Result<Option<Picture>> {
        let Some(baseline) = Baseline::of_original(self.original)? else { return Ok(None) };
        let Some(ifd) = baseline.for_tiff_ep() else {
            return Err(Fault::refused("TIFF/EP does not allow its chroma subsampling at this size (5.2.31)."));
        };
        let mut picture = Picture::copied(ifd, self.original);
        self.note_chroma_position(&mut picture);
        Ok(Some(picture))
    }

    fn note_chroma_position(&self, picture: &mut Picture) {
        let Some(Item::Value(factors)) = picture.ifd.0.get(&id::YCBCR_SUBSAMPLING) else { return };
        let is_subsampled = factors.uints() != [1, 1];
        if is_subsampled && raster::number(self.original, id::YCBCR_POSITIONING, 1) != COSITED {
            picture.notes.push("TIFF/EP allows only cosited chroma. The data is unchanged, and labelled so.".into());
        }
    }

    /// In the main image's colours, since one profile serves both.
    fn thumbnail(&self, picture: &Picture) -> NewIfd {
        let mut bitmap = if picture.profile.is_some() { self.own_colours.clone() } else { self.srgb.clone() };
        if picture.is_turned {
            bitmap = bitmap.turned(self.original.orientation());
        }
        let ifd = match &picture.profile {
            Some(profile) if picture::describes_rgb(profile) => picture::uncompressed_rgb(&bitmap, STRIP_BYTES),
            _ => picture::uncompressed(&bitmap, STRIP_BYTES),
        };
        ifd.with(id::NEW_SUBFILE_TYPE, Value::long(1))
    }
}
