//! Makes one copy in memory: chooses the picture, and compresses it anew only if it must.

use crate::archive::convert::{Handover, NewPicture, bare_colour_jpeg};
use crate::container::Source;
use crate::container::jpeg::Jpeg;
use crate::decode::{self, Bitmap, Progress, Request, Soundness, icc};
use crate::error::{Fault, Result};
use crate::library::deliver::plan::Item;
use crate::library::deliver::{Options, ReadyCopy, Written, fit};
use crate::library::export::is_turn;
use crate::photo::{Format, Frame, Photo, Pixels, Purpose, Rendition};
use std::cmp::Reverse;

/// A picture whose side is this share of another's is as good. A preview lacks the sensor's borders.
const AS_GOOD: f64 = 0.9;
/// A preview with a shorter side is small, even where the file does not say how large its sensor is.
const SMALL_SIDE: u32 = 1600;

pub(super) fn make(item: &Item, options: &Options) -> Result<ReadyCopy> {
    let photos = item.files.iter().map(|file| file.open()).collect::<Result<Vec<Photo>>>()?;
    let (shown, companions) = photos.split_first().ok_or_else(|| Fault::refused("there is no photo"))?;

    let left_out = options.left_out();
    let mut handover = Handover::of(shown, shown.frame(item.frame)?, &left_out)?;
    // Only a file's first frame has companions.
    let companions = if item.frame == 0 { companions } else { &[] };
    let mut candidates = vec![shown];
    for companion in companions {
        handover.complete_from(companion);
        candidates.push(companion);
    }
    candidates.sort_by_key(|photo| Reverse(merit(photo, options)));

    let mut first_failure: Option<Fault> = None;
    for photo in candidates {
        let maker = Maker { photo, frame: photo.frame(item.frame)?, options, handover: &handover };
        match photo.if_fully_read(maker.make()) {
            Ok(mut copy) => {
                let mut remarks = [&item.remarks[..], &handover.remarks, &copy.written.remarks].concat();
                if let Some(fault) = first_failure {
                    let name = photo.path.file_name().unwrap_or_default().display();
                    remarks.push(format!("the picture is that of {name}, since the better one failed: {fault}"));
                }
                copy.written.remarks = remarks;
                return Ok(copy);
            }
            Err(fault) => first_failure = first_failure.or(Some(fault)),
        }
    }
    Err(first_failure.unwrap_or_else(|| Fault::refused("there is no photo")))
}

fn is_raw(photo: &Photo) -> bool {
    matches!(photo.format, Format::Raw | Format::Dng)
}

fn longer_side(rendition: &Rendition) -> u32 {
    rendition.width.max(rendition.height)
}

/// The size that a file can give, as far as it is wanted. A raw file counts by its preview, since the camera's JPEG
/// is better than Cutline's plain development of sensor data, and it must be clearly larger to win.
fn merit(photo: &Photo, options: &Options) -> u32 {
    let Some(frame) = photo.frames.first() else { return 0 };
    let side = if is_raw(photo) {
        let previews = frame.renditions.iter().filter(|rendition| rendition.purpose == Purpose::Preview);
        (f64::from(previews.map(longer_side).max().unwrap_or(0)) * AS_GOOD) as u32
    } else {
        frame.main().map_or(0, longer_side)
    };
    options.max_size.map_or(side, |most| side.min(most.get()))
}

struct Maker<'a> {
    photo: &'a Photo,
    frame: &'a Frame,
    options: &'a Options,
    handover: &'a Handover<'a>,
}

impl Maker<'_> {
    fn make(&self) -> Result<ReadyCopy> {
        if let Some(copied) = self.copied()? {
            return Ok(copied);
        }

        let request = Request { max_side: self.options.max_size.map(Into::into), unturned: true, ..Request::default() };
        let picture = decode::decode(self.photo, self.frame, &request, &Progress::default())?;
        let rendition = &self.frame.renditions[picture.rendition];
        self.check_sound(&picture)?;

        let mut remarks = picture.notices;
        if self.photo.format == Format::Raw {
            // That a raw file gives its preview is no news, unless that is small.
            remarks.retain(|notice| !notice.starts_with(decode::FALLBACK_NOTICE));
        }
        remarks.extend(self.remark_on_size(rendition));

        let bitmap = with_square_pixels(picture.bitmap, decode::pixel_aspect(self.photo, rendition))?;
        let describe = |stream: &Source, width: u32, height: u32| self.describe(stream, width, height);
        let mut copy = fit::compress(bitmap.turned(self.frame.orientation()), self.options, &describe)?;
        copy.written.remarks.extend(remarks);
        Ok(copy)
    }

    /// The source's own JPEG data with new metadata, if it will do as it is.
    fn copied(&self) -> Result<Option<ReadyCopy>> {
        let is_decodable = |rendition: &Rendition| !matches!(rendition.pixels, Pixels::Sensor(_));
        let Some(index) = self.frame.renditions.iter().position(is_decodable) else { return Ok(None) };
        let rendition = &self.frame.renditions[index];
        let Pixels::Jpeg(stream) = &rendition.pixels else { return Ok(None) };
        if !self.needs_no_change(rendition, stream) {
            return Ok(None);
        }
        let Some(stream) = bare_colour_jpeg(stream) else { return Ok(None) };

        let file = self.describe(&stream, rendition.width, rendition.height)?;
        if self.options.max_bytes.is_some_and(|most| file.len() > most.get())
            || decode::verify(self.photo, self.frame, index, &Progress::default())? != Soundness::Sound
        {
            return Ok(None);
        }
        let remarks = Vec::from_iter(self.remark_on_size(rendition));
        let written =
            Written { bytes: file.len(), width: rendition.width, height: rendition.height, quality: None, remarks };
        Ok(Some(ReadyCopy { file, written }))
    }

    fn needs_no_change(&self, rendition: &Rendition, stream: &Source) -> bool {
        let is_srgb = match Jpeg::parse(stream.clone()).ok().and_then(|jpeg| jpeg.icc_profile()) {
            Some(profile) => icc::is_like_srgb(&profile),
            None => !icc::is_adobe_rgb(self.photo, self.frame),
        };
        is_srgb
            && self.options.quality.is_none()
            && (rendition.is_main() || is_raw(self.photo))
            && !is_turn(self.frame.orientation())
            && decode::pixel_aspect(self.photo, rendition) == 1.0
            && self.options.max_size.is_none_or(|most| longer_side(rendition) <= most.get())
    }

    fn describe(&self, stream: &Source, width: u32, height: u32) -> Result<Source> {
        let is_turned = is_turn(self.frame.orientation());
        self.handover.jpeg(stream, NewPicture { width, height, is_turned, is_srgb: true })
    }

    fn check_sound(&self, picture: &decode::Picture) -> Result<()> {
        let damaged = |why: &str| Err(Fault::refused(format!("its picture is damaged: {why}")));
        if picture.is_damaged {
            return damaged("part of its data is missing or unreadable");
        }
        let rendition = &self.frame.renditions[picture.rendition];
        if rendition.purpose == Purpose::Thumbnail && !is_raw(self.photo) && picture.rendition > 0 {
            let why = picture.notices.last().map_or("", String::as_str);
            let why = why.split_once(": ").map_or(why, |(_, cause)| cause);
            return Err(Fault::refused(format!("only its thumbnail can be decoded: {why}")));
        }
        // Decoding strips stops at their last row, and so misses damage that only their checksums tell.
        if matches!(rendition.pixels, Pixels::Raster(_))
            && let Soundness::Damaged(why) =
                decode::verify(self.photo, self.frame, picture.rendition, &Progress::default())?
        {
            return damaged(&why);
        }
        Ok(())
    }

    fn remark_on_size(&self, rendition: &Rendition) -> Option<String> {
        let full = self.frame.main().map_or(0, longer_side).max(SMALL_SIDE);
        let wanted = self.options.max_size.map_or(full, |most| full.min(most.get()));
        if rendition.is_main() || f64::from(longer_side(rendition)) >= f64::from(wanted) * AS_GOOD {
            return None;
        }
        Some(format!("it gives only a small preview, of {} × {} pixels", rendition.width, rendition.height))
    }
}

/// Few programs heed unequal resolutions. The finer side is shrunk, so that nothing is enlarged.
fn with_square_pixels(bitmap: Bitmap, aspect: f32) -> Result<Bitmap> {
    let shrunk = |side: u32, factor: f32| ((side as f32 * factor.min(1.0)).round() as u32).max(1);
    let width = shrunk(bitmap.width, aspect);
    let height = shrunk(bitmap.height, 1.0 / aspect);
    bitmap.resized(width, height)
}
