//! What a delivered or exported picture says of itself: its source's fields, and the camera's facts.
//!
//! Only what is known to stay true is taken along. So maker notes, thumbnails, histories and Content Credentials never
//! are, and a position or a serial number has nowhere to hide.

mod properties;
mod tags;

use crate::archive::convert::fields::values_to_write;
use crate::archive::convert::frames::{FLASHPIX_VERSION, exif_jpeg};
use crate::archive::convert::metadata::Metadata;
use crate::container::build::{Item, NewIfd, build};
use crate::container::{ByteOrder, Kind, Source, Value, id, jpeg};
use crate::decode::icc;
use crate::edit::{Destination, Edit, FrameEdit, PLACE, Plan};
use crate::error::Result;
use crate::format::{self, Format};
use crate::metadata::time::{CaptureTime, Zone};
use crate::metadata::xmp::Xmp;
use crate::metadata::{Field, Values};
use crate::photo::blocks::Home;
use crate::photo::translations::Translations;
use crate::photo::{Frame, Photo, taken};
use crate::privacy::Secret;
use std::collections::BTreeMap;

const ORDER: ByteOrder = ByteOrder::Little;

/// The picture that is to be described.
#[derive(Clone, Copy)]
pub(crate) struct NewPicture {
    pub width: u32,
    pub height: u32,
    /// Whether it is turned or mirrored against the picture as its source stores it.
    pub is_turned: bool,
    pub is_srgb: bool,
}

pub(crate) struct Handover<'a> {
    photo: &'a Photo,
    frame: &'a Frame,
    left_out: &'a [Secret],
    fields: BTreeMap<Field, Values>,
    zone: Option<Zone>,
    translations: Translations,
    /// What the user should know, each as a clause.
    pub remarks: Vec<String>,
}

impl<'a> Handover<'a> {
    pub(crate) fn of(photo: &'a Photo, frame: &'a Frame, left_out: &'a [Secret]) -> Result<Self> {
        if let Some(sidecar) = &photo.sidecar {
            sidecar.check_read()?;
        }
        let mut handover = Self {
            photo,
            frame,
            left_out,
            fields: BTreeMap::new(),
            zone: taken::zone(photo, frame),
            translations: Translations::read(&frame.blocks),
            remarks: Vec::new(),
        };

        for field in handover.wanted_fields() {
            let values = values_to_write(frame, field);
            if values.is_none() && !frame.fields.get(field).is_empty() {
                handover.remarks.push(format!("its {} is not valid, and is left out", field.name()));
            }
            handover.fields.insert(field, values.unwrap_or_default());
        }
        for block in &frame.blocks.unreadable {
            handover.remarks.push(format!("its {} cannot be read, so fields may be missing", block.kind.label()));
        }
        if photo.container.has_unreadable_exif() {
            handover.remarks.push("its Exif cannot be read, so fields may be missing".into());
        }
        Ok(handover)
    }

    fn wanted_fields(&self) -> Vec<Field> {
        let hides_place = self.left_out.contains(&Secret::Location);
        Field::all().filter(|field| *field != Field::Orientation && !(hides_place && PLACE.contains(field))).collect()
    }

    /// Takes what it lacks from another file of the same shot, and remarks on what that file says differently.
    pub(crate) fn complete_from(&mut self, companion: &Photo) {
        let Some(frame) = companion.frames.first() else { return };
        let mut differing = Vec::new();
        for field in self.wanted_fields() {
            // A place may have been removed from one file on purpose, so only one that somebody entered comes across.
            if PLACE.contains(&field) && !is_in_sidecar(frame, field) {
                continue;
            }
            let Some(theirs) = values_to_write(frame, field).filter(|values| !is_unset(field, values)) else {
                continue;
            };
            let own = self.fields.entry(field).or_default();
            if is_unset(field, own) {
                *own = theirs;
            } else if *own != theirs && field != Field::Taken {
                differing.push(field.name());
            }
        }
        for (language, texts) in Translations::read(&frame.blocks).by_language {
            let own = self.translations.by_language.entry(language).or_default();
            for (field, text) in texts {
                own.entry(field).or_insert(text);
            }
        }

        if !differing.is_empty() {
            let name = companion.path.file_name().unwrap_or_default().display();
            self.remarks.push(format!("its own {} went out, and not that of {name}", differing.join(" and ")));
        }
    }

    /// Gives an sRGB stream, which has no metadata, its profile and all that is handed over.
    pub(crate) fn jpeg(&self, stream: &Source, picture: NewPicture) -> Result<Source> {
        let metadata = self.metadata();
        let mandatory = format::read(stream)?.mandatory_tags();
        let mut exif = tags::exif_ifd(&metadata, picture);
        exif.set(FLASHPIX_VERSION, Value::of_bytes(Kind::UNDEFINED, *b"0100"));
        for (tag, value) in mandatory.exif_ifd {
            exif.set(tag, value);
        }
        let mut top = self.first_ifd(&metadata, exif, Format::Jpeg);
        for (tag, value) in mandatory.first_ifd {
            top.0.entry(tag).or_insert(Item::Value(value));
        }

        let block = build(ORDER, &[top])?;
        let block = block.all()?;
        let file = exif_jpeg(stream, &block, icc::srgb_profile().as_deref(), &metadata)?;

        let room = jpeg::MAX_PAYLOAD - jpeg::XMP.1.len();
        let mut packet = self.packet(picture)?;
        if packet.as_bytes().len() > room {
            packet = Xmp::empty()?;
        }
        let segment = jpeg::segment(jpeg::XMP.0, &[jpeg::XMP.1, packet.as_bytes()]);
        let after_exif = jpeg::Jpeg::parse(file.clone())?.segments.first().map_or(2, |exif| exif.end());
        self.with_fields(Source::join([file.slice(0, after_exif), segment.into(), file.tail(after_exif)]))
    }

    /// The Exif block of a file that is no JPEG and no TIFF. The file then needs [`Self::with_fields`].
    pub(crate) fn exif_block(&self, picture: NewPicture) -> Result<Source> {
        let metadata = self.metadata();
        let exif = tags::with_size(tags::exif_ifd(&metadata, picture), picture);
        build(ORDER, &[self.first_ifd(&metadata, exif, Format::Png)])
    }

    /// A TIFF of the picture that `layout` holds. Its samples are little-endian.
    pub(crate) fn tiff(&self, mut layout: NewIfd, picture: NewPicture) -> Result<Source> {
        let metadata = self.metadata();
        let exif =
            tags::exif_ifd(&metadata, picture).with(FLASHPIX_VERSION, Value::of_bytes(Kind::UNDEFINED, *b"0100"));
        layout.0.extend(self.first_ifd(&metadata, exif, Format::Tiff).0);
        layout.set(id::XMP, Value::of_bytes(Kind::BYTE, self.packet(picture)?.as_bytes().to_vec()));
        if let Some(block) = metadata.iim_as_longs(ORDER) {
            layout.set(id::IPTC, block);
        }
        self.with_fields(build(ORDER, &[layout])?)
    }

    /// The source's XMP that is no field, and stays true.
    pub(crate) fn packet(&self, picture: NewPicture) -> Result<Xmp> {
        let has_same_size =
            self.frame.main().is_some_and(|main| main.width == picture.width && main.height == picture.height);
        let mut packet = properties::carried(self.frame, has_same_size && !picture.is_turned)?;
        packet.purge(&|name| self.left_out.iter().any(|secret| secret.is_property(name)))?;

        // Paths that came by an edit would make keywords of their last steps.
        if let Some(paths) = self.fields.get(&Field::KeywordPaths).filter(|paths| !paths.is_empty()) {
            packet.set(Field::KeywordPaths.homes().property, paths)?;
        }
        Ok(packet)
    }

    /// Writes the fields by an ordinary plan, so that each goes to every home that the file's format has.
    pub(crate) fn with_fields(&self, file: Source) -> Result<Source> {
        let new = Photo::from_source(file)?;
        let mut edits = Vec::new();
        for (&field, values) in &self.fields {
            edits.push(Edit::Set { field, values: values.clone() });
        }
        let taken = self.fields.get(&Field::Taken).and_then(|values| CaptureTime::parse(&values.concat()));
        if self.zone.is_some() && taken.is_some_and(|time| time.has_clock()) {
            edits.push(Edit::SetZone { zone: self.zone });
        }
        for (language, texts) in &self.translations.by_language {
            for (&field, text) in texts {
                edits.push(Edit::Translate { field, language: language.clone(), values: vec![text.clone()] });
            }
        }
        if self.fields.iter().any(|(field, values)| field.homes().dataset.is_some() && !values.is_empty()) {
            edits.push(Edit::AddIptc);
        }

        let edits: Vec<FrameEdit> = edits.into_iter().map(FrameEdit::everywhere).collect();
        let plan = Plan::to(Destination::NewFile, &new, &edits)?;
        self.photo.if_fully_read(Ok(plan.photo_bytes(&new)))
    }

    fn metadata(&self) -> Metadata {
        let mut metadata = Metadata {
            tags: tags::camera_facts(self.photo, self.frame),
            iim: tags::other_datasets(self.frame, self.left_out),
            ..Metadata::default()
        };
        // Times and bearings belong to the file's own position, which a sidecar's replaces.
        if !self.left_out.contains(&Secret::Location) && !is_in_sidecar(self.frame, Field::Gps) {
            metadata.carry_gps(self.photo, self.frame);
        }
        for &tag in self.left_out.iter().flat_map(|secret| secret.tags()) {
            metadata.leave_out_tag(tag);
        }
        metadata
    }

    fn first_ifd(&self, metadata: &Metadata, exif: NewIfd, format: Format) -> NewIfd {
        let top = tags::first_ifd(self.photo, self.frame).with_child(id::EXIF_IFD, exif);
        metadata.with_gps(top, format.policy().gps_version)
    }
}

/// Cameras write a rating of 0 for none.
fn is_unset(field: Field, values: &[String]) -> bool {
    values.is_empty() || (field == Field::Rating && values == ["0"])
}

fn is_in_sidecar(frame: &Frame, field: Field) -> bool {
    frame.blocks.xmp.iter().any(|block| block.home == Home::Sidecar && block.content.has(field.homes().property))
}
