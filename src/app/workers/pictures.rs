//! Decodes pictures, and reads what is kept only for the frames on show. Unlike tasks, these jobs are not the state's:
//! the interface lists what it lacks each frame, and that list replaces the queue.

use crate::app::state::file::FrameVersion;
use crate::app::workers::environment::Waker;
use crate::app::workers::tiles::{Shape, Tiled};
use crate::archive::check::{self, Profile, Verdict};
use crate::decode::{self, Bitmap, Output, Picture, Progress, Rect, Request};
use crate::edit::save::Journal;
use crate::error::{Fault, Result};
use crate::library::inspection::Inspection;
use crate::library::measure;
use crate::library::pool::Pool;
use crate::library::summary::Details;
use crate::photo::{Format, Frame, Photo, Purpose, Stamp};
use eframe::egui::{ColorImage, vec2};
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The longer side of a thumbnail that is made in passing.
pub(crate) const THUMBNAIL_SIDE: u32 = 256;
/// The longer side at which sharpness is measured.
const SCORE_SIDE: u32 = 1400;
/// A larger picture takes too long to decode for a thumbnail alone, so its embedded one is trusted.
const MOST_PIXELS_FOR_THUMBNAIL: u64 = 128 << 20;
const OPEN_PHOTOS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Want {
    /// With `quick`, an embedded thumbnail of any size will do.
    Thumbnail {
        side: u32,
        quick: bool,
    },
    /// From a few of its rows, to show while a long decode runs.
    Coarse,
    /// To fit this many pixels.
    Screen {
        room: [u32; 2],
        rendition: Option<usize>,
    },
    /// Part of a rendition, shrunk by a power of two.
    CloseUp {
        rendition: usize,
        region: Rect,
        shrink: u32,
    },
    /// All of one, likewise.
    Whole {
        rendition: usize,
        shrink: u32,
    },
    Score,
    Details,
    Inspection(Option<Profile>),
    DeepCheck(Option<Profile>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PictureJob {
    pub version: FrameVersion,
    pub want: Want,
    pub output: Output,
}

pub(crate) enum Fetched {
    /// With a thumbnail made from it, for a frame that has none of its own.
    Picture {
        picture: Tiled<ColorImage>,
        thumbnail: Option<Tiled<ColorImage>>,
    },
    Score(f32),
    Details(Box<Details>),
    Inspection(Inspection),
    DeepCheck(Verdict),
    Failure(String),
}

pub(crate) type PicturePool = Pool<PictureJob, Fetched>;

pub(crate) fn start_pool(waker: Waker, journal: Option<Journal>) -> PicturePool {
    let fetcher = Fetcher { journal, open: Mutex::default() };
    let threads = std::thread::available_parallelism().map_or(2, |count| count.get().clamp(2, 6));
    Pool::new(threads, move |job, progress| fetcher.answer(job, progress), move || waker.wake())
}

struct Fetcher {
    journal: Option<Journal>,
    /// A burst of a thousand frames must not be parsed again for each.
    open: Mutex<VecDeque<Arc<Photo>>>,
}

impl Fetcher {
    /// None if it was cancelled.
    fn answer(&self, job: &PictureJob, progress: &Progress) -> Option<Fetched> {
        match catch_unwind(AssertUnwindSafe(|| self.fetch(job, progress))) {
            Ok(Ok(fetched)) => Some(fetched),
            Ok(Err(Fault::Cancelled)) => None,
            Ok(Err(fault)) => Some(Fetched::Failure(fault.to_string())),
            Err(_) => Some(Fetched::Failure("Cutline met an internal error in this file".into())),
        }
    }

    fn fetch(&self, job: &PictureJob, progress: &Progress) -> Result<Fetched> {
        let photo = self.photo(&job.version)?;
        progress.check()?;
        let decoder =
            FrameDecoder { photo: &photo, frame: photo.frame(job.version.frame)?, output: &job.output, progress };
        match job.want {
            Want::Thumbnail { side, quick } => decoder.thumbnail(side, quick),
            Want::Coarse => decoder.coarse(),
            Want::Screen { room, rendition } => decoder.screen(room, rendition),
            Want::CloseUp { rendition, region, shrink } => decoder.close_up(rendition, Some(region), shrink),
            Want::Whole { rendition, shrink } => decoder.close_up(rendition, None, shrink),
            Want::Score => Ok(Fetched::Score(measure::sharpness(&decoder.decode(None, SCORE_SIDE, None)?.bitmap))),
            Want::Details => Ok(Fetched::Details(Box::new(Details::of(&photo, job.version.frame)?))),
            Want::DeepCheck(profile) => Ok(Fetched::DeepCheck(check::check_deeply(&photo, profile, progress)?)),
            Want::Inspection(profile) => {
                Ok(Fetched::Inspection(Inspection::of(&photo, profile, self.journal.as_ref())))
            }
        }
    }

    fn open_photos(&self) -> MutexGuard<'_, VecDeque<Arc<Photo>>> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn photo(&self, version: &FrameVersion) -> Result<Arc<Photo>> {
        let stamp = Stamp::read(&version.path);
        for photo in self.open_photos().iter() {
            let is_same = photo.path == *version.path && Some(photo.stamp) == stamp && photo.charset == version.charset;
            if is_same && photo.format != Format::Raw {
                return Ok(photo.clone());
            }
        }

        let photo = Arc::new(Photo::open_as(&version.path, version.charset)?);
        // An open file would keep a memory card from being ejected, so only those worth it are kept.
        if photo.frames.len() > 1 {
            let mut open = self.open_photos();
            open.push_front(photo.clone());
            open.truncate(OPEN_PHOTOS);
        }
        Ok(photo)
    }
}

struct FrameDecoder<'a> {
    photo: &'a Photo,
    frame: &'a Frame,
    output: &'a Output,
    progress: &'a Progress,
}

impl FrameDecoder<'_> {
    fn shape(&self, index: usize) -> Result<Shape> {
        let rendition =
            self.frame.renditions.get(index).ok_or_else(|| Fault::malformed("the file describes no picture"))?;
        Ok(Shape {
            size: [rendition.width, rendition.height],
            aspect: decode::pixel_aspect(self.photo, rendition),
            orientation: self.frame.orientation(),
        })
    }

    fn decode(&self, rendition: Option<usize>, max_side: u32, region: Option<Rect>) -> Result<Picture> {
        let request =
            Request { rendition, max_side: Some(max_side), region, unturned: true, output: self.output.clone() };
        decode::decode(self.photo, self.frame, &request, self.progress)
    }

    fn thumbnail(&self, side: u32, quick: bool) -> Result<Fetched> {
        let decoded = if self.may_have_stale_thumbnail()? {
            self.true_thumbnail(side, quick)?
        } else {
            self.embedded_thumbnail(side, quick)?
        };

        // A thumbnail that is not turned like its picture cannot stand in for it.
        let main = self.shape(0)?;
        let picture = if is_turned_alike(&decoded.bitmap, main) {
            Tiled { shape_rendition: 0, ..Tiled::whole(&without_bars(decoded.bitmap, main), main, decoded.rendition) }
        } else {
            Tiled::whole(&decoded.bitmap, self.shape(decoded.rendition)?, decoded.rendition)
        };
        Ok(Fetched::Picture { picture, thumbnail: None })
    }

    /// Editors turn, crop and replace a picture and leave its thumbnail. They do not rewrite a sensor's data, and
    /// one that writes a HEIF makes all of its items anew.
    fn may_have_stale_thumbnail(&self) -> Result<bool> {
        let [width, height] = self.shape(0)?.size;
        let is_trusted = matches!(self.photo.format, Format::Raw | Format::Dng | Format::Heif | Format::Avif);
        Ok(!is_trusted && u64::from(width) * u64::from(height) <= MOST_PIXELS_FOR_THUMBNAIL)
    }

    /// Made from the picture itself, unless there is a hurry and the embedded one is not plainly wrong.
    fn true_thumbnail(&self, side: u32, quick: bool) -> Result<Picture> {
        if quick
            && let Some(index) = small_rendition(self.frame, 0)
            && let Ok(embedded) = self.decode(Some(index), side, None)
            && is_turned_alike(&embedded.bitmap, self.shape(0)?)
        {
            return Ok(embedded);
        }
        match self.decode(Some(0), side, None) {
            Err(Fault::Cancelled) => Err(Fault::Cancelled),
            Err(_) => self.embedded_thumbnail(side, quick),
            decoded => decoded,
        }
    }

    fn embedded_thumbnail(&self, side: u32, quick: bool) -> Result<Picture> {
        let embedded = small_rendition(self.frame, if quick { 0 } else { side });
        match embedded.map(|index| self.decode(Some(index), side, None)) {
            Some(Ok(decoded)) => Ok(decoded),
            _ => self.decode(None, side, None),
        }
    }

    fn coarse(&self) -> Result<Fetched> {
        let bitmap = decode::coarse(self.photo, self.frame, self.output, self.progress)?;
        Ok(Fetched::Picture { picture: Tiled::whole(&bitmap, self.shape(0)?, 0), thumbnail: None })
    }

    fn screen(&self, room: [u32; 2], rendition: Option<usize>) -> Result<Fetched> {
        let wanted = self.shape(rendition.unwrap_or(0))?;
        let scale = wanted.fit(vec2(room[0] as f32, room[1] as f32)) * wanted.aspect.max(1.0 / wanted.aspect);
        let decoded = self.decode(rendition, (wanted.longer_side() as f32 * scale).ceil() as u32, None)?;
        let shape = self.shape(decoded.rendition)?;

        let mut picture = Tiled::whole(&decoded.bitmap, shape, decoded.rendition);
        picture.histogram = Some(Box::new(measure::histogram(&decoded.bitmap)));
        picture.notices = decoded.notices;

        let thumbnail = match self.frame.thumbnail() {
            Some(_) => None,
            None => Some(Tiled::whole(&shrunk(decoded.bitmap, THUMBNAIL_SIDE)?, shape, decoded.rendition)),
        };
        Ok(Fetched::Picture { picture, thumbnail })
    }

    fn close_up(&self, rendition: usize, region: Option<Rect>, shrink: u32) -> Result<Fetched> {
        let shape = self.shape(rendition)?;
        let region = region.unwrap_or(Rect::whole(shape.size[0], shape.size[1]));
        let decoded = self.decode(Some(rendition), shape.longer_side().div_ceil(shrink), Some(region))?;
        self.progress.check()?;
        Ok(Fetched::Picture { picture: Tiled::part(&decoded.bitmap, shape, rendition, region), thumbnail: None })
    }
}

/// The smallest rendition of at least `side` pixels, unless that is the best one.
fn small_rendition(frame: &Frame, side: u32) -> Option<usize> {
    let index = frame.renditions.iter().rposition(|rendition| {
        !matches!(rendition.purpose, Purpose::Mask | Purpose::Main) && rendition.width.max(rendition.height) >= side
    })?;
    (index > 0).then_some(index)
}

fn is_turned_alike(thumbnail: &Bitmap, main: Shape) -> bool {
    (thumbnail.width >= thumbnail.height) == (main.size[0] >= main.size[1])
}

fn shrunk(bitmap: Bitmap, side: u32) -> Result<Bitmap> {
    let longer = bitmap.width.max(bitmap.height).max(side);
    let width = (bitmap.width * side / longer).max(1);
    let height = (bitmap.height * side / longer).max(1);
    bitmap.resized(width, height)
}

/// Cameras pad a 3:2 picture with black to fill a 160 × 120 thumbnail.
fn without_bars(bitmap: Bitmap, main: Shape) -> Bitmap {
    let [main_width, main_height] = main.size;
    let width = scaled(bitmap.height, main_width, main_height).min(bitmap.width);
    let height = scaled(bitmap.width, main_height, main_width).min(bitmap.height);
    let spare_width = bitmap.width - width;
    let spare_height = bitmap.height - height;
    if spare_width + spare_height < 4 {
        return bitmap;
    }
    bitmap.cropped(Rect { x: spare_width / 2, y: spare_height / 2, width, height })
}

fn scaled(side: u32, over: u32, under: u32) -> u32 {
    (u64::from(side) * u64::from(over) / u64::from(under.max(1))).clamp(1, u32::MAX.into()) as u32
}
